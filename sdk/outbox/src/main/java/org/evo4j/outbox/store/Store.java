package org.evo4j.outbox.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.TimeSource;
import org.evo4j.client.CancelledException;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.OutboxException;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;

/** The outbox's records: what any process may do to them. Delivering a lane's writes takes a {@link Lease}. */
public final class Store implements AutoCloseable {
    private static final int PURGE_BATCH = 500;
    private static final String REPEAT_THE_CALL =
            "once that is mended, repeat the call: the same key never makes a second write";

    final Database database;
    final Rows rows;
    final Schema schema;
    final TimeSource time;
    private final Submissions submissions;
    private volatile boolean closed;

    /** The unfinished writes in one phase. */
    public record Tally(Phase phase, long count, Instant oldest) {}

    private Store(Database database, Schema schema, Rows rows, TimeSource time) {
        this.schema = schema;
        this.submissions = new Submissions(rows, time);
        this.database = database;
        this.rows = rows;
        this.time = time;
    }

    public static Store open(
            Database database,
            boolean changesTables,
            Network network,
            TimeSource time,
            Function<byte[], SignedTransition> decoder) {
        Store store = new Store(
                database, new Schema(database, network, Scripts.SHIPPED), new Rows(database, time, decoder), time);
        try {
            store.schema.open(changesTables);
            return store;
        } catch (SQLException | RuntimeException e) {
            database.close();
            throw e instanceof SQLException failure
                    ? failure(database, failure, REPEAT_THE_CALL)
                    : (RuntimeException) e;
        }
    }

    public void submit(Map<String, Intent> intents) {
        write(sql -> {
            submissions.add(sql, intents);
            return true;
        });
    }

    /** Returns the id of the application's transaction, for {@link #hasEnded}. */
    public long submit(Connection transaction, Map<String, Intent> intents) {
        return attempt(
                () -> database.join(transaction, (sql, joined) -> submissions.addJoined(sql, joined, intents)),
                "the server may have undone your whole transaction, so roll it back and repeat all of it");
    }

    public boolean hasEnded(long transaction, String key) {
        return attempt(() -> database.hasEnded(transaction, key));
    }

    /** Puts in line what applications' transactions have committed. */
    public void placeNew() {
        if (read(Submissions::anyNew)) {
            submit(Map.of());
        }
    }

    public List<Row> find(List<String> keys) {
        return withReceipts("write_key IN " + Sql.marks(keys), keys.toArray());
    }

    /** Whether a key is stored, and stands for this write. */
    public boolean holds(String key, Intent intent) {
        return read(sql -> rows.byKey(sql, key))
                .filter(row -> row.damage().isPresent() || IntentCodec.areTheSameWrite(row.intent(), intent))
                .isPresent();
    }

    /** Those of the keys that are stored, and whether each is still pending. */
    public Map<String, Boolean> pending(List<String> keys) {
        return read(sql -> sql.list(
                        row -> Map.entry(
                                row.getString(1),
                                Phase.valueOf(row.getString(2)).state().isPending()),
                        "SELECT write_key, phase FROM evo4j_writes WHERE write_key IN " + Sql.marks(keys),
                        keys.toArray()))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** The next rows in some phases, of one identity or of all. */
    public List<Row> page(List<Phase> phases, Optional<Identifier> identityId, long afterSeq, int size) {
        // Saying that they are unfinished lets an index pass over all that are not.
        String later = (phases.stream().anyMatch(Phase::isFinished) ? "" : "finished_at IS NULL AND ")
                + "seq > ? AND phase IN " + Phase.sql(phases);
        String order = " ORDER BY seq LIMIT " + size;
        return identityId
                .map(Identifier::toString)
                .map(owner -> withReceipts(
                        later + " AND (lane = ? OR SUBSTR(lane, 1, " + (owner.length() + 1) + ") = ?)" + order,
                        afterSeq,
                        owner,
                        owner + "/"))
                .orElseGet(() -> withReceipts(later + order, afterSeq));
    }

    /** The pauses of lanes that have pending writes. */
    public List<LanePause> pauses() {
        return read(sql -> sql.list(
                LaneRecord::pauseOf,
                "SELECT * FROM evo4j_lanes l WHERE pause_reason IS NOT NULL AND EXISTS (SELECT 1 FROM evo4j_writes w WHERE w.lane = l.lane"
                        + " AND phase IN " + Phase.sql(phase -> phase.state().isPending())
                        + ") ORDER BY paused_at, lane"));
    }

    /**
     * Raises a lane's known nonce over those that the client itself has used, so that they are not taken for lost commits.
     * Returns where it then stands.
     */
    public long raiseKnownNonce(Lane lane, LongUnaryOperator accountedFrom) {
        Optional<Long> known =
                read(sql -> sql.number("SELECT known_nonce FROM evo4j_lanes WHERE lane = ?", lane.toString()));
        long raised = known.map(accountedFrom::applyAsLong).orElse(Long.MAX_VALUE);
        if (known.isPresent() && raised > known.get()) {
            write(sql -> sql.update(
                    "UPDATE evo4j_lanes SET known_nonce = ? WHERE lane = ? AND known_nonce >= ? AND known_nonce < ?",
                    raised,
                    lane.toString(),
                    known.get(),
                    raised));
        }
        return raised;
    }

    /** Records that the client itself is about to sign or send under a nonce. */
    public void noteSigned(Lane lane, long nonce) {
        write(sql -> {
            Submissions.addLane(sql, lane);
            return sql.update(
                    "UPDATE evo4j_lanes SET signed_nonce = ? WHERE lane = ? AND signed_nonce < ?",
                    nonce,
                    lane.toString(),
                    nonce);
        });
    }

    /** The latest bytes of the payments that have a nonce and no verdict. */
    public List<SignedTransition> unsettledPayments() {
        return read(
                        sql -> rows.select(
                                sql,
                                "finished_at IS NULL AND nonce > 0 AND document_id IS NULL AND phase NOT IN ('NEW', 'QUEUED', 'PARKED')"))
                .stream()
                .filter(row -> row.damage().isEmpty() && row.bindsNonce())
                .map(Row::latest)
                .toList();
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
        return read(sql -> sql.number("SELECT MAX(height) FROM evo4j_lanes")).orElse(0L);
    }

    /** When the devnet began that this outbox was used with, once that is known. */
    public Optional<Long> genesisMillis() {
        return read(sql -> sql.number("SELECT genesis_time FROM evo4j_outbox"));
    }

    public void setGenesisMillis(long millis) {
        write(sql -> sql.update("UPDATE evo4j_outbox SET genesis_time = ? WHERE genesis_time IS NULL", millis));
    }

    /** Forgets every write, and the chain that they were for. */
    public void clear() {
        write(sql -> {
            for (String table :
                    List.of("evo4j_writes", "evo4j_versions", "evo4j_proofs", "evo4j_lanes", "evo4j_notes")) {
                sql.update("DELETE FROM " + table);
            }
            return sql.update("UPDATE evo4j_outbox SET genesis_time = NULL");
        });
    }

    /** Names the database in errors. */
    public String describe() {
        return database.describe();
    }

    /** The nonces of the rows that are being sent, or came signed and are about to be, by lane. */
    public Map<Lane, List<Long>> noncesInFlight() {
        return read(sql -> sql.list(
                        row -> Map.entry(Lane.parse(row.getString(1)), row.getLong(2)),
                        "SELECT DISTINCT lane, nonce FROM evo4j_writes WHERE finished_at IS NULL AND nonce > 0 AND phase IN "
                                + Phase.sql(List.of(Phase.NEW, Phase.QUEUED, Phase.SENDING, Phase.HELD))))
                .stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
    }

    /** Applies a decision to rows as they are now, in one transaction and without a lease. Returns those that it changed. */
    public List<Row> change(List<String> keys, UnaryOperator<Row> decision) {
        placeNew();
        for (int triesLeft = 1_000; ; triesLeft--) {
            try {
                return write(sql -> {
                    List<Row> changed = new ArrayList<>();
                    for (Row row :
                            rows.select(sql, "write_key IN " + Sql.marks(keys) + " ORDER BY seq", keys.toArray())) {
                        Optional.of(decision.apply(row))
                                .filter(next -> next.revision() != row.revision())
                                .ifPresent(changed::add);
                    }
                    return rows.update(sql, changed, Proofs.pack(changed));
                });
            } catch (Superseded byAWorker) {
                // The decision is made again on what the worker stored.
                if (triesLeft == 0) {
                    throw new OutboxException(
                            "the writes keep changing, so nothing was decided; repeat the call", byAWorker);
                }
            }
        }
    }

    /** Forgets some writes that finished before a time, unless a write to the same document is unfinished. Returns whether more may remain. */
    public boolean purge(Instant before) {
        String needed = Phase.sql(phase -> !phase.isFinished());
        return write(sql -> {
            Set<String> proofs = new HashSet<>();
            List<Long> seqs = sql.list(
                    row -> {
                        Optional.ofNullable(row.getString(2)).ifPresent(proofs::add);
                        return row.getLong(1);
                    },
                    "SELECT seq, proof_hash FROM evo4j_writes w WHERE finished_at < ?"
                            + " AND NOT EXISTS (SELECT 1 FROM evo4j_writes e WHERE e.subject = w.subject AND e.phase IN "
                            + needed + ") LIMIT " + PURGE_BATCH,
                    before.toEpochMilli());
            if (!seqs.isEmpty()) {
                // A write may have been retried since that query.
                sql.update(
                        sql.dialect.deleteByKeyFrom("evo4j_writes") + " WHERE finished_at < " + before.toEpochMilli()
                                + " AND seq IN " + Sql.marks(seqs),
                        seqs.toArray());
                sql.update(
                        sql.dialect.deleteByKeyFrom("evo4j_versions") + " WHERE seq IN " + Sql.marks(seqs) + " AND "
                                + sql.dialect.noRowIn("evo4j_writes w WHERE w.seq = evo4j_versions.seq"),
                        seqs.toArray());
            }
            Proofs.purge(sql, List.copyOf(proofs));
            return seqs.size() == PURGE_BATCH;
        });
    }

    @Override
    public void close() {
        closed = true;
        database.close();
    }

    List<Row> withReceipts(String condition, Object... values) {
        return read(sql -> Proofs.load(sql, rows.select(sql, condition, values)));
    }

    <T> T read(Database.Work<T> work) {
        return attempt(() -> database.read(work));
    }

    <T> T write(Database.Work<T> work) {
        return attempt(() -> database.write(work));
    }

    private interface Call<T> {
        T run() throws SQLException;
    }

    private <T> T attempt(Call<T> call) {
        return attempt(call, REPEAT_THE_CALL);
    }

    private <T> T attempt(Call<T> call, String advice) {
        if (closed) {
            throw new CancelledException("the outbox is closed");
        }
        try {
            return call.run();
        } catch (SQLException e) {
            throw failure(database, e, advice);
        }
    }

    static OutboxException failure(Database database, SQLException e, String usualAdvice) {
        String message = Json.printable(String.valueOf(e.getMessage()));
        String state = Objects.requireNonNullElse(e.getSQLState(), "");
        String advice = usualAdvice;
        if (message.contains("SQLITE_FULL") || state.equals("53100") || message.endsWith("is full")) {
            advice = "its disk is full, so free some space; " + advice;
        } else if (message.contains("SQLITE_NOTADB")) {
            advice = "name an outbox file, or one that does not exist yet";
        } else if (state.startsWith("08") || state.startsWith("57P")) {
            advice = "the connection is lost; " + advice;
        }
        return new OutboxException("the outbox " + database.describe() + " failed (" + message + "); " + advice, e);
    }
}
