package org.evo4j.outbox.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.TimeSource;
import org.evo4j.client.settle.Finding;
import org.evo4j.codec.Hashes;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Lane;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.jspecify.annotations.Nullable;

/** Reads and writes whole rows with their signed versions. */
final class Rows {
    /** The kind of the placeholder for an intent that cannot be read. It is never stored. */
    private static final String UNREADABLE = "UNREADABLE";

    private final Database database;
    private final TimeSource time;
    private final Function<byte[], SignedTransition> decoder;

    Rows(Database database, TimeSource time, Function<byte[], SignedTransition> decoder) {
        this.database = database;
        this.time = time;
        this.decoder = decoder;
    }

    /** {@code condition} is constant SQL over the alias {@code w}, with any order and limit. */
    List<Row> select(Sql sql, String condition, Object... values) throws SQLException {
        List<Function<Map<Long, List<byte[]>>, Row>> rows = new ArrayList<>();
        List<Long> seqs = sql.list(
                result -> {
                    rows.add(read(result));
                    return result.getLong("seq");
                },
                "SELECT w.* FROM evo4j_writes w WHERE " + condition,
                values);
        Map<Long, List<byte[]>> versions = new HashMap<>();
        if (!seqs.isEmpty()) {
            sql.list(
                    result -> versions.computeIfAbsent(result.getLong(1), seq -> new ArrayList<>())
                            .add(result.getBytes(2)),
                    "SELECT seq, signed FROM evo4j_versions WHERE seq IN " + Sql.marks(seqs) + " ORDER BY seq, version",
                    seqs.toArray());
        }
        return rows.stream().map(row -> row.apply(versions)).toList();
    }

    Optional<Row> byKey(Sql sql, String key) throws SQLException {
        return select(sql, "write_key = ?", key).stream().findFirst();
    }

    /**
     * Stores changed rows, and numbers their results. The counter stays locked until the commit, so results become visible
     * in the order of their numbers.
     *
     * @throws Superseded if a stored row has changed since it was read
     */
    List<Row> update(Sql sql, List<Row> rows, Map<Long, Proofs.Packed> proofs) throws SQLException {
        long results =
                rows.stream().filter(row -> !row.phase().state().isPending()).count();
        long announceAt = results == 0 ? 0 : database.now(sql) + Results.REPEAT_AFTER.toMillis();
        // From here on every other worker's results wait, so what follows takes few round trips.
        long position = results == 0 ? 0 : takePositions(sql, results);
        Proofs.store(sql, proofs.values());
        List<Row> stored = new ArrayList<>();
        Map<Set<String>, List<List<@Nullable Object>>> updates = new LinkedHashMap<>();
        for (Row row : rows) {
            Row numbered = row.phase().state().isPending() ? row : row.stored(row.progress(), ++position);
            Map<String, @Nullable Object> columns = columns(numbered, proofs.get(row.seq()), announceAt);
            List<@Nullable Object> values = new ArrayList<>(columns.values());
            values.addAll(List.of(row.seq(), row.revision() - 1));
            updates.computeIfAbsent(columns.keySet(), any -> new ArrayList<>()).add(values);
            stored.add(numbered);
        }
        for (var each : updates.entrySet()) {
            String assignments = String.join(" = ?, ", each.getKey()) + " = ?";
            if (!sql.updateEach(
                    "UPDATE evo4j_writes SET " + assignments + " WHERE seq = ? AND revision = ?", each.getValue())) {
                throw new Superseded("a row has changed");
            }
        }
        for (Row row : rows) {
            if (row.phase() == Phase.SENDING || row.progress().version() > 0) {
                addVersion(
                        sql, row.seq(), row.versions().size() - 1, row.latest().toBytes());
            }
        }
        // Only now, since the next write of a document may itself be among the rows.
        List<Long> ended = rows.stream()
                .filter(row -> !Phase.BLOCKING.contains(row.phase()))
                .map(Row::seq)
                .toList();
        if (!ended.isEmpty()) {
            promote(sql, nextInLine(sql, ended));
        }
        return stored;
    }

    /** The first row that waits for the subject of each of these. */
    private static List<Long> nextInLine(Sql sql, List<Long> seqs) throws SQLException {
        return sql
                .list(
                        next -> next.getLong(1),
                        "SELECT (SELECT e.seq FROM evo4j_writes e WHERE e.subject = w.subject AND e.phase = 'WAITING'"
                                + " ORDER BY e.subject, e.phase, e.seq LIMIT 1) FROM evo4j_writes w WHERE w.seq IN "
                                + Sql.marks(seqs),
                        seqs.toArray())
                .stream()
                .filter(seq -> seq != 0)
                .distinct()
                .toList();
    }

    /** Gives waiting rows their turn, and returns whether any still waited. */
    static boolean promote(Sql sql, List<Long> seqs) throws SQLException {
        int promoted = 0;
        for (long seq : seqs) {
            promoted += sql.update(
                    "UPDATE evo4j_writes SET phase = 'QUEUED', revision = revision + 1 WHERE seq = ? AND phase = 'WAITING'",
                    seq);
        }
        return promoted > 0;
    }

    /** Returns the position before those taken. */
    private static long takePositions(Sql sql, long count) throws SQLException {
        sql.update("UPDATE evo4j_outbox SET last_result = last_result + ?", count);
        return sql.number("SELECT last_result FROM evo4j_outbox").orElseThrow() - count;
    }

    private Map<String, @Nullable Object> columns(Row row, Proofs.@Nullable Packed proof, long announceAt) {
        Progress progress = row.progress();
        Map<String, @Nullable Object> columns = new LinkedHashMap<>();
        columns.put("revision", row.revision());
        columns.put("phase", row.phase().name());
        columns.put("nonce", row.nonce());
        columns.put("nonce_count", row.attempt().count());
        columns.put("earlier_nonces", row.attempt().earlier().stored());
        columns.put("finding", progress.finding().map(Finding::name).orElse(null));
        columns.put("committed_version", progress.version());
        columns.put("height", progress.height());
        columns.put("error_code", progress.error().map(ConsensusError::code).orElse(null));
        columns.put(
                "error_detail", progress.error().map(ConsensusError::toBytes).orElse(null));
        columns.put("problem", progress.problem().orElse(null));
        columns.put("reports", progress.reports().orElse(null));
        columns.put("proof_hash", proof == null ? null : proof.hash());
        columns.put("result_position", row.position() == 0 ? null : row.position());
        columns.put("announce_at", row.position() == 0 ? null : announceAt);
        columns.put("finished_at", row.phase().isFinished() ? time.now().toEpochMilli() : null);
        // An id was stored with the bytes that gave it, and setting it again would rewrite its index.
        if (row.phase() != Phase.COMMITTED
                || row.versions().size() != 1
                || row.intent().isSigned()) {
            row.documentId().ifPresent(id -> columns.put("document_id", id.toString()));
        }
        return columns;
    }

    private static void addVersion(Sql sql, long seq, int version, byte[] signed) throws SQLException {
        sql.insertIfAbsent(
                "evo4j_versions (seq, version, hash, signed) VALUES (?, ?, ?, ?)",
                seq,
                version,
                Bytes.of(Hashes.sha256(signed)).toHex(),
                signed);
    }

    private Function<Map<Long, List<byte[]>>, Row> read(ResultSet result) throws SQLException {
        long seq = result.getLong("seq");
        long revision = result.getLong("revision");
        String key = result.getString("write_key");
        String subject = result.getString("subject");
        String lane = result.getString("lane");
        byte[] storedIntent = result.getBytes("intent");
        Instant submittedAt = Instant.ofEpochMilli(result.getLong("submitted_at"));
        Phase phase = Phase.valueOf(result.getString("phase"));
        Row.Attempt attempt = new Row.Attempt(
                result.getLong("nonce"),
                result.getInt("nonce_count"),
                new NonceState(result.getLong("earlier_nonces")));
        int code = result.getInt("error_code");
        String finding = result.getString("finding");
        Progress progress = new Progress(
                Stream.of(Finding.values())
                        .filter(known -> known.name().equals(finding))
                        .findFirst(),
                result.getInt("committed_version"),
                result.getLong("height"),
                code == 0
                        ? Optional.empty()
                        : Optional.of(ConsensusError.reported(
                                code, Objects.requireNonNullElse(result.getBytes("error_detail"), new byte[0]), "")),
                Optional.ofNullable(result.getString("problem")),
                Optional.ofNullable(result.getString("reports")),
                Optional.empty());
        long position = result.getLong("result_position");
        return stored -> {
            Intent intent = Intent.of(UNREADABLE, Lane.parse(lane), "", Optional.empty(), 0, Bytes.EMPTY);
            List<SignedTransition> versions = List.of();
            Optional<String> damage = Optional.empty();
            try {
                intent = IntentCodec.decode(storedIntent);
                // Bytes that came signed are their own first version from the start.
                versions =
                        stored
                                .getOrDefault(
                                        seq,
                                        intent.isSigned()
                                                ? List.of(intent.payload().toArray())
                                                : List.of())
                                .stream()
                                .map(this::decode)
                                .toList();
                boolean lacksBytes = attempt.nonce() != 0
                        && versions.stream().noneMatch(version -> version.nonce() == attempt.nonce());
                if (lacksBytes || progress.version() >= versions.size()) {
                    versions = List.of();
                    throw new DecodeException("its signed bytes are missing");
                }
                if (!intent.isSigned()) {
                    // Workers ask this of every row, outside any guard for one write.
                    var unused = Kinds.named(intent.kind()).tokenUse(intent);
                }
                if (finding != null) {
                    Finding.valueOf(finding);
                }
            } catch (Evo4jException | IllegalArgumentException e) {
                damage = Optional.of(Json.printable("what is stored of it cannot be read: " + e.getMessage()));
            }
            return new Row(
                    seq,
                    revision,
                    key,
                    subject,
                    intent,
                    submittedAt,
                    phase,
                    attempt,
                    versions,
                    progress,
                    damage,
                    position);
        };
    }

    SignedTransition decode(byte[] bytes) {
        SignedTransition signed = decoder.apply(bytes);
        Kinds.of(signed);
        return signed;
    }
}
