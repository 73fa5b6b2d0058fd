package org.evo4j.outbox.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.TimeSource;
import org.evo4j.client.settle.Finding;
import org.evo4j.codec.Hashes;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Lane;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.KeyConflictException;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;

/** Reads and writes whole rows with their signed versions. */
final class Rows {
    /** The kind of the placeholder for an intent that cannot be read. It is never stored. */
    private static final String UNREADABLE = "UNREADABLE";

    private final TimeSource time;
    private final Function<byte[], SignedTransition> decoder;

    Rows(TimeSource time, Function<byte[], SignedTransition> decoder) {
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

    /** Stores a changed row, unless the stored one has changed since it was read. */
    boolean update(Sql sql, Row row) throws SQLException {
        Progress progress = row.progress();
        int changed = sql.update(
                "UPDATE evo4j_writes SET revision = ?, phase = ?, nonce = ?, nonce_count = ?, earlier_nonces = ?, document_id = COALESCE(?, document_id), finding = ?,"
                        + " committed_version = ?, height = ?, error_code = ?, error_detail = ?, problem = ?, finished_at = ? WHERE seq = ? AND revision = ?",
                row.revision(),
                row.phase().name(),
                row.nonce(),
                row.attempt().count(),
                row.attempt().earlier().stored(),
                row.documentId().map(Identifier::toString).orElse(null),
                progress.finding().map(Finding::name).orElse(null),
                progress.version(),
                progress.height(),
                progress.error().map(ConsensusError::code).orElse(null),
                progress.error().map(ConsensusError::toBytes).orElse(null),
                progress.problem().orElse(null),
                row.phase().isFinished() ? time.now().toEpochMilli() : null,
                row.seq(),
                row.revision() - 1);
        if (changed == 1 && row.phase() == Phase.SENDING) {
            addVersion(sql, row.seq(), row.versions().size() - 1, row.latest().toBytes());
        }
        if (changed == 1 && !Phase.BLOCKING.contains(row.phase())) {
            sql.update(
                    "UPDATE evo4j_writes SET phase = 'QUEUED', revision = revision + 1 WHERE phase = 'WAITING'"
                            + " AND seq = (SELECT MIN(seq) FROM evo4j_writes WHERE subject = ? AND phase = 'WAITING')",
                    row.subject());
        }
        return changed == 1;
    }

    /** Stores a new write, or checks that its key already stands for the same one. */
    void submit(Sql sql, String key, Intent intent) throws SQLException {
        if (isStored(sql, key, intent)) {
            return;
        }
        Optional<String> shared = subject(sql, intent);
        String subject = shared.orElse("key:" + key);
        boolean waits = shared.isPresent()
                && sql.exists(
                        "SELECT 1 FROM evo4j_writes WHERE subject = ? AND phase IN " + Phase.sql(Phase.BLOCKING),
                        subject);
        long nonce =
                intent.isSigned() ? decoder.apply(intent.payload().toArray()).nonce() : 0;
        String lane = intent.lane().toString();
        // Looking first keeps a caller's transaction from waiting on a worker that is renewing the lane's lease.
        if (!sql.exists("SELECT 1 FROM evo4j_lanes WHERE lane = ?", lane)) {
            sql.update("INSERT INTO evo4j_lanes (lane) VALUES (?) ON CONFLICT DO NOTHING", lane);
        }
        int added = sql.update(
                "INSERT INTO evo4j_writes (write_key, lane, subject, intent, submitted_at, phase, nonce, document_id) VALUES (?, ?, ?, ?, ?, ?, ?, ?)"
                        + " ON CONFLICT (write_key) DO NOTHING",
                key,
                lane,
                subject,
                IntentCodec.encode(intent),
                time.now().toEpochMilli(),
                (waits ? Phase.WAITING : Phase.QUEUED).name(),
                nonce,
                intent.documentId().map(Identifier::toString).orElse(null));
        if (added == 0 && !isStored(sql, key, intent)) {
            throw new SQLException("another transaction is submitting the same key");
        }
    }

    private static boolean isStored(Sql sql, String key, Intent intent) throws SQLException {
        List<Intent> stored = sql.list(
                result -> IntentCodec.decode(result.getBytes(1)),
                "SELECT intent FROM evo4j_writes WHERE write_key = ?",
                key);
        if (!stored.isEmpty() && !IntentCodec.areTheSameWrite(stored.get(0), intent)) {
            throw new KeyConflictException(key);
        }
        return !stored.isEmpty();
    }

    /** A document keeps one subject whether later writes name it by key or by id. A create starts one of its own. */
    private Optional<String> subject(Sql sql, Intent intent) throws SQLException {
        if (intent.earlierKey().isPresent()) {
            String key = intent.earlierKey().get();
            return Optional.of(byKey(sql, key)
                    .filter(earlier -> earlier.intent().typeName().equals(intent.typeName())
                            && earlier.intent()
                                    .lane()
                                    .contractId()
                                    .equals(intent.lane().contractId()))
                    .orElseThrow(() -> new IllegalArgumentException(Json.printable("no write of a " + intent.typeName()
                            + " document has the key '" + key + "'; submit it first")))
                    .subject());
        }
        if (intent.documentId().isPresent()) {
            String id = intent.documentId().get().toString();
            return Optional.of(sql.text("SELECT subject FROM evo4j_writes WHERE document_id = ? LIMIT 1", id)
                    .orElse("id:" + id));
        }
        return intent.lane()
                .contractId()
                .filter(any -> intent.typeName().isEmpty())
                .map(contract -> "contract:" + contract);
    }

    private static void addVersion(Sql sql, long seq, int version, byte[] signed) throws SQLException {
        sql.update(
                "INSERT INTO evo4j_versions (seq, version, hash, signed) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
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
                Optional.ofNullable(result.getString("problem")));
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
                if (finding != null) {
                    Finding.valueOf(finding);
                }
            } catch (Evo4jException | IllegalArgumentException e) {
                damage = Optional.of(Json.printable("what is stored of it cannot be read: " + e.getMessage()));
            }
            return new Row(
                    seq, revision, key, subject, intent, submittedAt, phase, attempt, versions, progress, damage);
        };
    }

    private SignedTransition decode(byte[] bytes) {
        SignedTransition signed = decoder.apply(bytes);
        Kinds.of(signed);
        return signed;
    }
}
