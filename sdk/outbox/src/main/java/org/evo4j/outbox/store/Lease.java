package org.evo4j.outbox.store;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.LanePause;
import org.jspecify.annotations.Nullable;

/**
 * The right to deliver one lane's writes and allocate its nonces. Each new holder raises the lane's fence, and every
 * change is made under the fence it was granted with. So a worker that was only slow can store nothing once it has been
 * replaced, and safety never rests on clocks. When it runs out is decided by the database's clock.
 */
public final class Lease {
    private final Store store;
    private final String lane;
    private final long fence;
    private final Duration length;
    private long renewedAt;

    private Lease(Store store, String lane, long fence, Duration length) {
        this.store = store;
        this.lane = lane;
        this.fence = fence;
        this.length = length;
        this.renewedAt = store.time.nanoTime();
    }

    /**
     * Takes a lane that is free, or whose holder is dead or has let its lease run out.
     *
     * @throws OutboxException if a newer release has upgraded the tables
     */
    public static Optional<Lease> claim(Store store, Lane which, Duration length) {
        String lane = which.toString();
        return store.read(sql -> fenceIfFree(store, sql, lane, length))
                .filter(fence -> store.write(sql -> sql.update(
                                "UPDATE evo4j_lanes SET worker = ?, fence = fence + 1, lease_until = ? WHERE lane = ? AND fence = ?",
                                store.database.worker(),
                                store.database.now(sql) + length.toMillis(),
                                lane,
                                fence))
                        == 1)
                .map(fence -> new Lease(store, lane, fence + 1, length));
    }

    private static Optional<Long> fenceIfFree(Store store, Sql sql, String lane, Duration length) throws SQLException {
        store.schema.requireCurrent(sql);
        long now = store.database.now(sql);
        return sql
                .list(
                        row -> isFree(store, row.getString(1), row.getLong(2) - now, length, store.database::isDead)
                                ? Optional.of(row.getLong(3))
                                : Optional.<Long>empty(),
                        "SELECT worker, lease_until, fence FROM evo4j_lanes WHERE lane = ?",
                        lane)
                .stream()
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** A lease that ends far ahead was granted before the clock jumped back. */
    static boolean isFree(
            Store store, @Nullable String holder, long millisLeft, Duration length, Predicate<String> isDead) {
        return holder == null
                || holder.equals(store.database.worker())
                || millisLeft <= 0
                || millisLeft > 4 * length.toMillis()
                || isDead.test(holder);
    }

    public void release() {
        store.write(
                sql -> sql.update("UPDATE evo4j_lanes SET worker = NULL WHERE lane = ? AND fence = ?", lane, fence));
    }

    public void renewIfDue() {
        if (store.time.nanoTime() - renewedAt > length.toNanos() / 3) {
            store.write(sql -> renew(sql, 0, 0));
        }
    }

    /** Stores changed rows, and the height that they were decided at: all or none. Returns them as stored. */
    public List<Row> save(List<Row> changed, long height) {
        long nonce = changed.stream()
                .filter(row -> row.phase() == Phase.SENDING)
                .mapToLong(Row::nonce)
                .max()
                .orElse(0);
        Map<Long, Proofs.Packed> proofs = Proofs.pack(changed);
        return store.write(sql -> {
            List<Row> stored = store.rows.update(sql, changed, proofs);
            renew(sql, height, nonce);
            return stored;
        });
    }

    /** Records why the lane waits and at which height, or that it no longer does. */
    public void setPause(Optional<LanePause> pause, long height) {
        set(
                height,
                "pause_reason = ?, pause_detail = ?, paused_at = ?",
                pause.map(known -> known.reason().name()).orElse(null),
                pause.map(known -> Progress.storable(known.detail())).orElse(null),
                pause.map(known -> known.since().toEpochMilli()).orElse(null));
    }

    /** Sets what {@link LaneRecord} says of nonces. */
    public void setNonces(Optional<Long> known, long doubtful) {
        set(0, "known_nonce = ?, doubtful_nonce = ?", known.orElse(null), doubtful);
    }

    private void set(long height, String assignments, @Nullable Object... values) {
        @Nullable Object[] all = Arrays.copyOf(values, values.length + 1);
        all[values.length] = lane;
        store.write(sql -> {
            renew(sql, height, 0);
            return sql.update("UPDATE evo4j_lanes SET " + assignments + " WHERE lane = ?", all);
        });
    }

    private boolean renew(Sql sql, long height, long nonce) throws SQLException {
        if (sql.update(
                                "UPDATE evo4j_lanes SET lease_until = ?, known_nonce = CASE WHEN known_nonce < ? THEN ? ELSE known_nonce END,"
                                        + " signed_nonce = CASE WHEN signed_nonce < ? THEN ? ELSE signed_nonce END,"
                                        + " height = CASE WHEN height < ? THEN ? ELSE height END WHERE lane = ? AND fence = ?",
                                store.database.now(sql) + length.toMillis(),
                                nonce,
                                nonce,
                                nonce,
                                nonce,
                                height,
                                height,
                                lane,
                                fence)
                        == 0
                // MySQL's driver can be set to count only the rows that changed.
                && !sql.exists("SELECT 1 FROM evo4j_lanes WHERE lane = ? AND fence = ?", lane, fence)) {
            throw new Superseded("the lease is lost");
        }
        renewedAt = store.time.nanoTime();
        return true;
    }
}
