package org.evo4j.outbox.store;

import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.TimeSource;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Lane;
import org.evo4j.kind.RequestKind;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.KeyConflictException;
import org.evo4j.value.Json;
import org.jspecify.annotations.Nullable;

/**
 * Stores new writes, and puts each in line behind the earlier writes to its document.
 *
 * <p>In the application's transaction a write is only inserted, as {@link Phase#NEW}. Its lane and its place in line come
 * later, in a transaction of the outbox's, so that it touches nothing that an unrelated transaction needs.
 */
final class Submissions {
    private static final int PLACED_AT_ONCE = 200;
    private static final String SERIALIZATION_FAILURE = "40001";

    private static final String INTENT = "SELECT intent FROM evo4j_writes WHERE write_key = ?";

    private final Rows rows;
    private final TimeSource time;

    Submissions(Rows rows, TimeSource time) {
        this.rows = rows;
        this.time = time;
    }

    /** Stores writes in a transaction of the outbox's own. */
    void add(Sql sql, Map<String, Intent> intents) throws SQLException {
        placeNew(sql);
        for (Lane lane : intents.values().stream().map(Intent::lane).distinct().toList()) {
            addLane(sql, lane);
        }
        Set<String> known = storedAmong(sql, List.copyOf(intents.keySet()));
        for (Map.Entry<String, Intent> each : intents.entrySet()) {
            String key = each.getKey();
            Intent intent = each.getValue();
            if (!known.contains(key) || !isStored(sql, key, intent)) {
                requireEarlierWrite(sql, intent);
                Optional<String> shared = sharedSubject(sql, intent);
                insert(
                        sql,
                        key,
                        intent,
                        shared.orElseGet(() -> ownSubject(key, intent)),
                        placeInLine(sql, shared, Long.MAX_VALUE));
            }
        }
    }

    private static Set<String> storedAmong(Sql sql, List<String> keys) throws SQLException {
        Set<String> stored = new HashSet<>();
        for (List<String> some : Sql.inGroups(keys)) {
            stored.addAll(sql.list(
                    row -> row.getString(1),
                    "SELECT write_key FROM evo4j_writes WHERE write_key IN " + Sql.marks(some),
                    some.toArray()));
        }
        return stored;
    }

    /** Stores writes in the application's transaction. It may catch a refusal and commit, which must not leave half a batch. */
    void addJoined(Sql sql, Database.Transaction transaction, Map<String, Intent> intents) throws SQLException {
        boolean undoable = (intents.size() > 1 || transaction.insertsFirst()) && !sql.connection.getAutoCommit();
        Savepoint before = undoable ? sql.connection.setSavepoint() : null;
        try {
            addJoined(sql, intents, !transaction.insertsFirst(), before);
        } catch (SQLException | RuntimeException refused) {
            undo(sql, before);
            throw refused;
        }
        if (before != null) {
            sql.connection.releaseSavepoint(before);
        }
    }

    private void addJoined(Sql sql, Map<String, Intent> intents, boolean readsFirst, @Nullable Savepoint before)
            throws SQLException {
        try {
            for (Map.Entry<String, Intent> each : intents.entrySet()) {
                if (readsFirst) {
                    if (isStored(sql, each.getKey(), each.getValue())) {
                        continue;
                    }
                    requireEarlierWrite(sql, each.getValue());
                }
                insert(sql, each.getKey(), each.getValue(), ownSubject(each.getKey(), each.getValue()), Phase.NEW);
            }
        } catch (SQLException e) {
            if (readsFirst || !SERIALIZATION_FAILURE.equals(e.getSQLState()) || !undo(sql, before)) {
                throw e;
            }
            // A repeated key's row has changed since the transaction began. Its older version shows as well that it is
            // stored.
            addJoined(sql, intents, true, before);
        }
    }

    /** Returns false if there is no such savepoint, as when the server has rolled the whole transaction back. */
    private static boolean undo(Sql sql, @Nullable Savepoint before) {
        try {
            if (before != null) {
                sql.connection.rollback(before);
            }
            return before != null;
        } catch (SQLException gone) {
            return false;
        }
    }

    static boolean anyNew(Sql sql) throws SQLException {
        return sql.exists("SELECT 1 FROM evo4j_writes WHERE phase = 'NEW'");
    }

    /** Puts in line the writes that applications' transactions have committed. */
    void placeNew(Sql sql) throws SQLException {
        while (anyNew(sql)) {
            for (Row row : rows.select(sql, "phase = 'NEW' ORDER BY seq LIMIT " + PLACED_AT_ONCE)) {
                addLane(sql, row.intent().lane());
                Optional<String> shared =
                        row.damage().isPresent() ? Optional.empty() : sharedSubject(sql, row.intent());
                sql.update(
                        "UPDATE evo4j_writes SET subject = ?, phase = ?, document_id = ?, revision = revision + 1 WHERE seq = ? AND phase = 'NEW'",
                        shared.orElse(row.subject()),
                        placeInLine(sql, shared, row.seq()).name(),
                        row.intent().documentId().map(Identifier::toString).orElse(null),
                        row.seq());
            }
        }
    }

    private void insert(Sql sql, String key, Intent intent, String subject, Phase phase) throws SQLException {
        boolean added = sql.insertIfAbsent(
                "evo4j_writes (write_key, lane, subject, intent, submitted_at, phase, nonce, document_id) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                key,
                intent.lane().toString(),
                subject,
                IntentCodec.encode(intent),
                time.now().toEpochMilli(),
                phase.name(),
                intent.isSigned() ? rows.decode(intent.payload().toArray()).nonce() : 0L,
                intent.documentId()
                        .filter(any -> phase != Phase.NEW)
                        .map(Identifier::toString)
                        .orElse(null));
        if (!added
                && !isStored(sql, key, intent)
                && !isStored(sql, sql.dialect.seeingLaterCommits(INTENT), key, intent)) {
            throw new SQLException("another transaction is submitting the same key");
        }
    }

    /** Looking first avoids a wait on a worker that is renewing the lane's lease. */
    static void addLane(Sql sql, Lane lane) throws SQLException {
        if (!sql.exists("SELECT 1 FROM evo4j_lanes WHERE lane = ?", lane.toString())) {
            sql.insertIfAbsent("evo4j_lanes (lane) VALUES (?)", lane.toString());
        }
    }

    private static boolean isStored(Sql sql, String key, Intent intent) throws SQLException {
        return isStored(sql, INTENT, key, intent);
    }

    private static boolean isStored(Sql sql, String query, String key, Intent intent) throws SQLException {
        List<Intent> stored = sql.list(result -> IntentCodec.decode(result.getBytes(1)), query, key);
        if (!stored.isEmpty() && !IntentCodec.areTheSameWrite(stored.get(0), intent)) {
            throw new KeyConflictException(key);
        }
        return !stored.isEmpty();
    }

    private void requireEarlierWrite(Sql sql, Intent intent) throws SQLException {
        if (intent.earlierKey().isPresent() && earlierWrite(sql, intent).isEmpty()) {
            throw new IllegalArgumentException(Json.printable("no write of a " + intent.typeName()
                    + " document has the key '" + intent.earlierKey().get() + "'; submit it first"));
        }
    }

    private Optional<Row> earlierWrite(Sql sql, Intent intent) throws SQLException {
        return rows.byKey(sql, intent.earlierKey().orElseThrow())
                .filter(earlier -> earlier.intent().typeName().equals(intent.typeName())
                        && earlier.intent()
                                .lane()
                                .contractId()
                                .equals(intent.lane().contractId()));
    }

    /** A document keeps one subject whether later writes name it by key or by id. A create starts one of its own. */
    private Optional<String> sharedSubject(Sql sql, Intent intent) throws SQLException {
        if (intent.earlierKey().isPresent()) {
            return earlierWrite(sql, intent).map(Row::subject);
        }
        if (intent.documentId().isPresent()) {
            String id = intent.documentId().get().toString();
            return Optional.of(sql.text("SELECT subject FROM evo4j_writes WHERE document_id = ? LIMIT 1", id)
                    .orElse("id:" + id));
        }
        return kindOf(intent).flatMap(kind -> kind.subject(intent));
    }

    /** A closer waits for nothing. */
    private Optional<RequestKind<?>> kindOf(Intent intent) {
        if (intent.kind().equals(Intent.CLOSER)) {
            return Optional.empty();
        }
        return Optional.of(
                intent.isSigned() ? Kinds.of(rows.decode(intent.payload().toArray())) : Kinds.named(intent.kind()));
    }

    /** A write that spends a token says so in its subject, so that a query can pass over all that wait for the token. */
    private String ownSubject(String key, Intent intent) {
        return kindOf(intent)
                        .flatMap(kind -> kind.tokenUse(intent))
                        .filter(use -> use.debit() > 0)
                        .map(use -> spending(use.tokenId()))
                        .orElse("key:")
                + key;
    }

    static String spending(Identifier tokenId) {
        return "spends:" + tokenId + ":";
    }

    private static Phase placeInLine(Sql sql, Optional<String> subject, long seq) throws SQLException {
        boolean waits = subject.isPresent()
                && sql.exists(
                        "SELECT 1 FROM evo4j_writes WHERE subject = ? AND phase IN " + Phase.sql(Phase.BLOCKING)
                                + " AND seq < ?",
                        subject.get(),
                        seq);
        return waits ? Phase.WAITING : Phase.QUEUED;
    }
}
