package org.evo4j.outbox.store;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.WriteHistory;
import org.evo4j.kind.Lane;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;

/**
 * The right to deliver one lane's writes and allocate its nonces. Each new holder raises the lane's fence, and every
 * change is made under the fence it was granted with. So a worker that was only slow can store nothing once it has been
 * replaced, and safety never rests on clocks.
 */
public final class Lease {
    private static final String NO_EARLIER_WRITE =
            "NOT EXISTS (SELECT 1 FROM evo4j_writes e WHERE e.subject = w.subject AND e.phase IN "
                    + Phase.sql(Phase.BLOCKING) + " AND e.seq < w.seq)";

    /** Transactions can commit out of order, so an earlier write can appear while a later one is already under way. */
    private static final String ITS_TURN = NO_EARLIER_WRITE
            + " AND NOT EXISTS (SELECT 1 FROM evo4j_writes e WHERE e.subject = w.subject AND e.phase IN "
            + Phase.sql(Phase.IN_FLIGHT) + ")";

    /** Naming every phase lets a condition on the nonce use the lane's index. */
    private static final String IN_LANE = "lane = ? AND phase IN " + Phase.sql(List.of(Phase.values()));

    private static final int MOST_ROWS = 100;

    private final Store store;
    private final String lane;
    private final long fence;
    private final Duration length;
    private long renewedAt;

    /** Another worker holds the lane now, or a person has changed a row. The step starts over. */
    public static final class Superseded extends RuntimeException {
        Superseded(String what) {
            super(what, null, false, false);
        }
    }

    /**
     * What a lane has in flight.
     *
     * @param inFlight the rows being sent, and as many being abandoned as fit
     * @param watched the nonces of rows that are not sent any more but could still run
     * @param queued the lowest nonces of the queued rows that came signed
     * @param ready whether a queued row's turn has come
     */
    public record Load(List<Row> inFlight, List<Long> watched, List<Long> queued, boolean ready) {}

    private Lease(Store store, String lane, long fence, Duration length) {
        this.store = store;
        this.lane = lane;
        this.fence = fence;
        this.length = length;
        this.renewedAt = store.time.nanoTime();
    }

    /** Takes a lane that is free, or whose holder is dead or has let its lease run out. */
    public static Optional<Lease> claim(Store store, Lane which, Duration length) {
        String lane = which.toString();
        String worker = store.database.worker();
        long now = store.time.now().toEpochMilli();
        return store
                .read(sql -> sql.list(
                        row -> {
                            String holder = row.getString(1);
                            long left = row.getLong(2) - now;
                            // A lease that ends far ahead was granted before the clock jumped back.
                            boolean free = holder == null
                                    || holder.equals(worker)
                                    || left <= 0
                                    || left > 4 * length.toMillis()
                                    || store.database.isDead(holder);
                            return free ? Optional.of(row.getLong(3)) : Optional.<Long>empty();
                        },
                        "SELECT worker, lease_until, fence FROM evo4j_lanes WHERE lane = ?",
                        lane))
                .stream()
                .flatMap(Optional::stream)
                .findFirst()
                .filter(fence -> store.write(sql -> sql.update(
                                "UPDATE evo4j_lanes SET worker = ?, fence = fence + 1, lease_until = ? WHERE lane = ? AND fence = ?",
                                worker,
                                now + length.toMillis(),
                                lane,
                                fence))
                        == 1)
                .map(fence -> new Lease(store, lane, fence + 1, length));
    }

    public void release() {
        store.write(
                sql -> sql.update("UPDATE evo4j_lanes SET worker = NULL WHERE lane = ? AND fence = ?", lane, fence));
    }

    public void renewIfDue() {
        if (store.time.nanoTime() - renewedAt > length.toNanos() / 3) {
            store.write(sql -> renew(sql, 0));
        }
    }

    public Load load(boolean canSign) {
        return store.read(sql -> new Load(
                store.rows.select(
                        sql,
                        "lane = ? AND phase IN " + Phase.sql(Phase.IN_FLIGHT)
                                + " ORDER BY phase DESC, nonce, seq LIMIT " + MOST_ROWS,
                        lane),
                sql.list(
                        row -> row.getLong(1),
                        "SELECT DISTINCT nonce FROM evo4j_writes WHERE lane = ? AND phase IN "
                                + Phase.sql(Phase.WATCHED) + " ORDER BY nonce",
                        lane),
                sql.list(
                        row -> row.getLong(1),
                        "SELECT nonce FROM evo4j_writes WHERE lane = ? AND phase = 'QUEUED' AND nonce > 0 ORDER BY nonce LIMIT "
                                + NonceState.WINDOW,
                        lane),
                sql.exists(
                        "SELECT 1 FROM evo4j_writes w WHERE lane = ? AND phase = 'QUEUED' AND nonce >= ? AND "
                                + ITS_TURN + " ORDER BY nonce, seq",
                        lane,
                        canSign ? Long.MIN_VALUE : 1L)));
    }

    /** Some of the watched rows that hold these nonces. */
    public List<Row> watched(List<Long> nonces) {
        List<Long> some = nonces.subList(0, Math.min(nonces.size(), MOST_ROWS));
        return some.isEmpty()
                ? List.of()
                : store.read(sql -> store.rows.select(
                        sql,
                        "lane = ? AND phase IN " + Phase.sql(Phase.WATCHED) + " AND nonce IN " + Sql.marks(some)
                                + " ORDER BY nonce, seq LIMIT " + MOST_ROWS,
                        Stream.concat(Stream.of(lane), some.stream()).toArray()));
    }

    /** The next rows whose turn has come: signed ones by nonce, or unsigned ones in the order of submission. */
    public List<Row> ready(boolean signed, int most) {
        return store.read(sql -> store.rows.select(
                sql,
                "lane = ? AND phase = 'QUEUED' AND nonce " + (signed ? ">" : "<=") + " 0 AND " + ITS_TURN
                        + " ORDER BY nonce, seq LIMIT " + most,
                lane));
    }

    /** Frees the rows whose predecessor finished before their own transaction had committed. Returns whether there were any. */
    public boolean promoteOverlooked() {
        String overlooked =
                "SELECT seq FROM evo4j_writes w WHERE lane = ? AND phase = 'WAITING' AND " + NO_EARLIER_WRITE;
        return store.read(sql -> sql.exists(overlooked, lane))
                && store.write(sql -> sql.update(
                                "UPDATE evo4j_writes SET phase = 'QUEUED', revision = revision + 1 WHERE phase = 'WAITING' AND seq IN ("
                                        + overlooked + ")",
                                lane))
                        > 0;
    }

    /** The few rows under a nonce that are likeliest to have run. A commit counts as proved if its id shows which write made it. */
    public List<WriteHistory.Other> othersUnder(long nonce, Row besides) {
        return store
                .read(sql -> store.rows.select(
                        sql,
                        IN_LANE
                                + " AND nonce = ? AND seq <> ? ORDER BY phase <> 'COMMITTED', phase = 'REFUSED', seq DESC LIMIT "
                                + Next.Ask.MOST_AT_ONCE,
                        lane,
                        nonce,
                        besides.seq()))
                .stream()
                .flatMap(row ->
                        row.live().stream().map(version -> new WriteHistory.Other(version, row.isProvedRunOf(version))))
                .toList();
    }

    /** Whether another row of the lane has the same target, under this nonce or one that was still open when this row was signed. */
    public boolean hasOthersOnTarget(Row row) {
        NonceState earlier = row.attempt().earlier();
        StateKey target = Kinds.key(row.latest());
        List<Row> near = store.read(sql -> store.rows.select(
                sql,
                IN_LANE + " AND nonce > ? AND seq <> ? AND COALESCE(document_id, '') = ? LIMIT " + MOST_ROWS,
                lane,
                Math.max(0, Math.min(row.nonce() - 1, earlier.tip() - NonceState.WINDOW)),
                row.seq(),
                target.documentId().map(Identifier::toString).orElse("")));
        return near.size() == MOST_ROWS
                || near.stream()
                        .filter(other ->
                                other.nonce() == row.nonce() || earlier.status(other.nonce()) == NonceState.Status.OPEN)
                        .anyMatch(other -> other.damage().isPresent()
                                || Kinds.key(other.latest()).equals(target));
    }

    /** The hashes of all bytes that were signed for the rows which hold a nonce. */
    public Set<Bytes> hashesUnder(long nonce) {
        return Set.copyOf(store.read(sql -> sql.list(
                result -> Bytes.fromHex(result.getString(1)),
                "SELECT v.hash FROM evo4j_writes w JOIN evo4j_versions v ON v.seq = w.seq WHERE " + IN_LANE
                        + " AND nonce = ?",
                lane,
                nonce)));
    }

    /** Stores changed rows, and the height that they were decided at: all or none. */
    public void save(List<Row> changed, long height) {
        store.write(sql -> {
            renew(sql, height);
            for (Row row : changed) {
                if (!store.rows.update(sql, row)) {
                    throw new Superseded("a row has changed");
                }
            }
            return true;
        });
    }

    private boolean renew(Sql sql, long height) throws SQLException {
        if (sql.update(
                        "UPDATE evo4j_lanes SET lease_until = ?, height = CASE WHEN height < ? THEN ? ELSE height END WHERE lane = ? AND fence = ?",
                        store.time.now().plus(length).toEpochMilli(),
                        height,
                        height,
                        lane,
                        fence)
                == 0) {
            throw new Superseded("the lease is lost");
        }
        renewedAt = store.time.nanoTime();
        return true;
    }
}
