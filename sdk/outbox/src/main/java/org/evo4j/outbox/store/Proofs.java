package org.evo4j.outbox.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.codec.Hashes;
import org.evo4j.value.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The receipts of committed rows, and of paid failures. Writes that one answer proved share it, so it is stored once, without their bytes. */
final class Proofs {
    private static final Logger LOG = LoggerFactory.getLogger(Proofs.class);

    private Proofs() {}

    /** Stores the rows' receipts, and returns the hash for each row that has one, by its {@code seq}. */
    static Map<Long, String> store(Sql sql, List<Row> rows) throws SQLException {
        Map<Receipt, String> stored = new HashMap<>();
        Map<Long, String> hashes = new HashMap<>();
        for (Row row : rows) {
            if (row.progress().receipt().isPresent()) {
                Receipt shared = row.progress().receipt().get().withTransition(null);
                if (!stored.containsKey(shared)) {
                    stored.put(shared, insert(sql, shared.toJson().getBytes(UTF_8)));
                }
                hashes.put(row.seq(), requireNonNull(stored.get(shared)));
            }
        }
        return hashes;
    }

    /** Returns the rows with their receipts. */
    static List<Row> load(Sql sql, List<Row> rows) throws SQLException {
        List<Long> seqs = rows.stream()
                .filter(row -> row.progress().version() >= 0)
                .map(Row::seq)
                .toList();
        if (seqs.isEmpty()) {
            return rows;
        }
        Map<String, Optional<Receipt>> byHash = new HashMap<>();
        Map<Long, Optional<Receipt>> bySeq = new HashMap<>();
        for (Map.Entry<Long, String> each : sql.list(
                result -> Map.entry(result.getLong(1), result.getString(2)),
                "SELECT seq, proof_hash FROM evo4j_writes WHERE proof_hash IS NOT NULL AND seq IN " + Sql.marks(seqs),
                seqs.toArray())) {
            if (!byHash.containsKey(each.getValue())) {
                byHash.put(each.getValue(), select(sql, each.getValue()));
            }
            bySeq.put(each.getKey(), requireNonNull(byHash.get(each.getValue())));
        }
        return rows.stream()
                .map(row -> row.stored(
                        row.progress()
                                .withReceipt(bySeq.getOrDefault(row.seq(), Optional.empty())
                                        .flatMap(shared -> row.shownVersion().map(shared::withTransition))),
                        row.position()))
                .toList();
    }

    /** Deletes those of these proofs that no row refers to any more. */
    static void purge(Sql sql, List<String> hashes) throws SQLException {
        if (!hashes.isEmpty()) {
            sql.update(
                    "DELETE FROM evo4j_proofs WHERE hash IN " + Sql.marks(hashes) + " AND "
                            + sql.dialect.noRowIn("evo4j_writes w WHERE w.proof_hash = evo4j_proofs.hash"),
                    hashes.toArray());
        }
    }

    private static String insert(Sql sql, byte[] json) throws SQLException {
        String hash = Bytes.of(Hashes.sha256(json)).toHex();
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed)) {
            out.write(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        sql.insertIfAbsent("evo4j_proofs (hash, proof) VALUES (?, ?)", hash, packed.toByteArray());
        return hash;
    }

    private static Optional<Receipt> select(Sql sql, String hash) throws SQLException {
        for (byte[] packed :
                sql.list(result -> result.getBytes(1), "SELECT proof FROM evo4j_proofs WHERE hash = ?", hash)) {
            try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
                return Optional.of(Receipt.fromJson(new String(in.readAllBytes(), UTF_8)));
            } catch (IOException | DecodeException e) {
                LOG.warn("The stored proof {} is damaged, so its writes have no receipt", Json.printable(hash));
            }
        }
        return Optional.empty();
    }
}
