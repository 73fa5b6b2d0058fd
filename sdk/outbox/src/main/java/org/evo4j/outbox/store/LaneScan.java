package org.evo4j.outbox.store;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.WriteState;

/** Finds the lanes that have work which this process may take. It runs four times a second, so it must cost little. */
public final class LaneScan {
    /** With fewer unfinished writes than this, only their lanes are looked at. With more, all lanes are, by a few index probes each. */
    private static final int FEW_WRITES = 200;

    private static final String WORK = "SELECT lane, worker, lease_until, "
            + has("phase IN " + Phase.sql(phase -> phase.state() == WriteState.IN_FLIGHT || phase == Phase.ABANDONING))
            + ", "
            + has("phase = 'QUEUED' AND nonce > 0") + ", "
            + has("phase = 'QUEUED' AND nonce <= 0")
            + " FROM evo4j_lanes l WHERE "
            + has("phase IN " + Phase.sql(phase -> !phase.isFinished() && phase != Phase.PARKED));

    private LaneScan() {}

    /**
     * A lane with unfinished writes.
     *
     * @param lane which
     * @param inFlight whether some are being sent
     * @param signed whether some came signed and are queued
     * @param unsigned whether some are ready to be signed
     */
    public record Work(Lane lane, boolean inFlight, boolean signed, boolean unsigned) {}

    /** Leaves out the lanes on which another live process has a lease. */
    public static List<Work> read(Store store, Duration lease) {
        return store.read(sql -> {
            // The order makes every planner use the index.
            List<String> ofWrites = sql.list(
                    row -> row.getString(1),
                    "SELECT lane FROM evo4j_writes WHERE finished_at IS NULL ORDER BY finished_at LIMIT " + FEW_WRITES);
            if (ofWrites.isEmpty()) {
                return List.of();
            }
            List<String> only =
                    ofWrites.size() < FEW_WRITES ? ofWrites.stream().distinct().toList() : List.of();
            long now = store.database.now(sql);
            Map<String, Boolean> dead = new HashMap<>();
            Predicate<String> isDead = holder -> dead.computeIfAbsent(holder, store.database::isDead);
            return sql
                    .list(
                            row -> Lease.isFree(store, row.getString(2), row.getLong(3) - now, lease, isDead)
                                    ? Optional.of(new Work(
                                            Lane.parse(row.getString(1)),
                                            row.getBoolean(4),
                                            row.getBoolean(5),
                                            row.getBoolean(6)))
                                    : Optional.<Work>empty(),
                            WORK + (only.isEmpty() ? "" : " AND lane IN " + Sql.marks(only)) + " ORDER BY lane",
                            only.toArray())
                    .stream()
                    .flatMap(Optional::stream)
                    .toList();
        });
    }

    /** The offset keeps PostgreSQL from reading all lanes' rows into a hash table. */
    private static String has(String condition) {
        return "EXISTS (SELECT 1 FROM evo4j_writes w WHERE w.lane = l.lane AND " + condition + " LIMIT 1 OFFSET 0)";
    }
}
