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
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.Deflater;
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

    /** A receipt as it is stored. */
    record Packed(String hash, Bytes bytes) {}

    /** Packs the rows' receipts, by their {@code seq}. It takes time, so it is done before the database is locked. */
    static Map<Long, Packed> pack(List<Row> rows) {
        Map<Receipt, Packed> shared = new HashMap<>();
        Map<Long, Packed> bySeq = new LinkedHashMap<>();
        for (Row row : rows) {
            row.progress()
                    .receipt()
                    .ifPresent(receipt ->
                            bySeq.put(row.seq(), shared.computeIfAbsent(receipt.withTransition(null), Proofs::pack)));
        }
        return bySeq;
    }

    static void store(Sql sql, Collection<Packed> proofs) throws SQLException {
        Set<String> stored = new HashSet<>();
        for (Packed proof : proofs) {
            if (stored.add(proof.hash())) {
                sql.insertIfAbsent(
                        "evo4j_proofs (hash, proof) VALUES (?, ?)",
                        proof.hash(),
                        proof.bytes().toArray());
            }
        }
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

    private static Packed pack(Receipt receipt) {
        byte[] json = receipt.toJson().getBytes(UTF_8);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        // Most of a proof is hashes, in which a longer search finds nothing more.
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream out = new DeflaterOutputStream(packed, deflater, json.length)) {
            out.write(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return new Packed(Bytes.of(Hashes.sha256(json)).toHex(), Bytes.of(packed.toByteArray()));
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
