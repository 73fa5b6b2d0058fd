package org.evo4j.outbox.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.evo4j.Network;
import org.evo4j.TimeSource;
import org.evo4j.client.CancelledException;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.OutboxException;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;

/** The outbox's records: what any process may do to them. Delivering a lane's writes takes a {@link Lease}. */
public final class Store implements AutoCloseable {
    private static final int PURGE_BATCH = 500;

    final Database database;
    final Rows rows;
    final TimeSource time;
    private volatile boolean closed;

    /** The unfinished writes in one phase. */
    public record Tally(Phase phase, long count, Instant oldest) {}

    /**
     * A lane with unfinished writes.
     *
     * @param lane which
     * @param signed whether some are in flight or signed, which takes no key
     * @param unsigned whether some are ready to be signed
     */
    public record Work(Lane lane, boolean signed, boolean unsigned) {}

    private Store(Database database, Rows rows, TimeSource time) {
        this.database = database;
        this.rows = rows;
        this.time = time;
    }

    public static Store open(
            Database database, Network network, TimeSource time, Function<byte[], SignedTransition> decoder) {
        Store store = new Store(database, new Rows(time, decoder), time);
        try {
            new Schema(database, network, Schema.MIGRATIONS).bringUpToDate();
            return store;
        } catch (SQLException | RuntimeException e) {
            database.close();
            throw e instanceof SQLException failure ? store.failure(failure) : (RuntimeException) e;
        }
    }

    public void submit(Map<String, Intent> intents) {
        write(sql -> {
            for (Map.Entry<String, Intent> each : intents.entrySet()) {
                rows.submit(sql, each.getKey(), each.getValue());
            }
            return true;
        });
    }

    public void submit(Connection transaction, Map<String, Intent> intents) {
        requireOpen();
        try {
            // The caller may catch a conflict and commit, which must not leave half a batch.
            Savepoint before = intents.size() > 1 ? transaction.setSavepoint() : null;
            try {
                for (Map.Entry<String, Intent> each : intents.entrySet()) {
                    rows.submit(new Sql(transaction), each.getKey(), each.getValue());
                }
            } catch (RuntimeException refused) {
                if (before != null) {
                    transaction.rollback(before);
                }
                throw refused;
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    public List<Row> find(List<String> keys) {
        return read(sql -> rows.select(sql, "write_key IN " + Sql.marks(keys), keys.toArray()));
    }

    public List<Row> findSettled(List<String> keys) {
        String settled = Phase.sql(Arrays.stream(Phase.values())
                .filter(phase -> !phase.state().isPending())
                .toList());
        return keys.isEmpty()
                ? List.of()
                : read(sql -> rows.select(
                        sql, "write_key IN " + Sql.marks(keys) + " AND phase IN " + settled, keys.toArray()));
    }

    public List<Row> page(List<Phase> phases, long afterSeq, int size) {
        return read(sql -> rows.select(
                sql, "seq > ? AND phase IN " + Phase.sql(phases) + " ORDER BY seq LIMIT " + size, afterSeq));
    }

    public List<Tally> unfinished() {
        return read(
                sql -> sql.list(
                        row -> new Tally(
                                Phase.valueOf(row.getString(1)), row.getLong(2), Instant.ofEpochMilli(row.getLong(3))),
                        "SELECT phase, COUNT(*), MIN(submitted_at) FROM evo4j_writes WHERE finished_at IS NULL GROUP BY phase"));
    }

    /** The highest block that any worker has acted on. */
    public long verifiedHeight() {
        return read(sql -> sql.text("SELECT MAX(height) FROM evo4j_lanes"))
                .map(Long::parseLong)
                .orElse(0L);
    }

    /** The nonces of the rows that are being sent, or came signed and are about to be, by lane. */
    public Map<Lane, List<Long>> noncesInFlight() {
        return read(sql -> sql.list(
                        row -> Map.entry(Lane.parse(row.getString(1)), row.getLong(2)),
                        "SELECT DISTINCT lane, nonce FROM evo4j_writes WHERE finished_at IS NULL AND nonce > 0 AND phase IN "
                                + Phase.sql(List.of(Phase.QUEUED, Phase.SENDING, Phase.RESIGN))))
                .stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
    }

    /** Applies a decision to the row as it is now, without a lease. Returns the row if that changed it. */
    public Optional<Row> change(String key, UnaryOperator<Row> decision) {
        return write(sql -> {
            while (true) {
                Row row = rows.byKey(sql, key)
                        .orElseThrow(() ->
                                new NoSuchElementException("the outbox has no key '" + Json.printable(key) + "'"));
                Row next = decision.apply(row);
                if (next.revision() == row.revision()) {
                    return Optional.empty();
                }
                if (rows.update(sql, next)) {
                    return Optional.of(next);
                }
            }
        });
    }

    /** It costs a few index probes a lane, however long the queues are. */
    public List<Work> work() {
        String has = "EXISTS (SELECT 1 FROM evo4j_writes w WHERE w.lane = l.lane AND ";
        String unfinished = Phase.sql(Arrays.stream(Phase.values())
                .filter(phase -> !phase.isFinished() && phase != Phase.PARKED)
                .toList());
        return read(sql -> sql.list(
                row -> new Work(Lane.parse(row.getString(1)), row.getBoolean(2), row.getBoolean(3)),
                "SELECT lane, " + has + "phase IN " + Phase.sql(Phase.IN_FLIGHT) + ") OR " + has
                        + "phase = 'QUEUED' AND nonce > 0), " + has + "phase = 'QUEUED' AND nonce <= 0)"
                        + " FROM evo4j_lanes l WHERE " + has + "phase IN " + unfinished
                        + " LIMIT 1 OFFSET 0) ORDER BY lane"));
    }

    /** Forgets some writes that finished before a time, unless a write to the same document is unfinished. Returns whether more may remain. */
    public boolean purge(Instant before) {
        String needed = Phase.sql(Arrays.stream(Phase.values())
                .filter(phase -> !phase.isFinished())
                .toList());
        return write(sql -> {
            List<Long> seqs = sql.list(
                    row -> row.getLong(1),
                    "DELETE FROM evo4j_writes WHERE finished_at IS NOT NULL AND seq IN (SELECT seq FROM evo4j_writes w WHERE finished_at < ?"
                            + " AND NOT EXISTS (SELECT 1 FROM evo4j_writes e WHERE e.subject = w.subject AND e.phase IN "
                            + needed + ") LIMIT " + PURGE_BATCH + ") RETURNING seq",
                    before.toEpochMilli());
            if (!seqs.isEmpty()) {
                sql.update("DELETE FROM evo4j_versions WHERE seq IN " + Sql.marks(seqs), seqs.toArray());
            }
            return seqs.size() == PURGE_BATCH;
        });
    }

    @Override
    public void close() {
        closed = true;
        database.close();
    }

    <T> T read(Database.Work<T> work) {
        requireOpen();
        try {
            return database.read(work);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    <T> T write(Database.Work<T> work) {
        requireOpen();
        try {
            return database.write(work);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new CancelledException("the outbox is closed");
        }
    }

    private OutboxException failure(SQLException e) {
        String message = Json.printable(String.valueOf(e.getMessage()));
        String state = Objects.requireNonNullElse(e.getSQLState(), "");
        String advice = "once that is mended, repeat the call: the same key never makes a second write";
        if (message.contains("SQLITE_FULL") || state.equals("53100")) {
            advice = "its disk is full; free some space and repeat the call";
        } else if (message.contains("SQLITE_NOTADB")) {
            advice = "name an outbox file, or one that does not exist yet";
        } else if (state.startsWith("08") || state.startsWith("57P")) {
            advice = "the connection is lost; " + advice;
        }
        return new OutboxException("the outbox " + database.describe() + " failed (" + message + "); " + advice, e);
    }
}
