package org.evo4j.outbox.store;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.LaneStats;
import org.evo4j.outbox.WriteState;

/** Counts the writes of each lane. */
public final class LaneCounts {
    private LaneCounts() {}

    private record Count(String lane, WriteState state, long writes) {}

    /** Reads the unfinished rows and those of the last minute, however many are kept. */
    public static List<LaneStats> read(Store store) {
        // The function keeps the planner off the lanes' index, by which it would read every row.
        String select = "SELECT SUBSTR(lane, 1), phase, COUNT(*) FROM evo4j_writes WHERE ";
        String groups = " GROUP BY SUBSTR(lane, 1), phase";
        Map<String, List<Count>> counts = store
                .read(sql -> sql.list(
                        row -> new Count(
                                row.getString(1),
                                Phase.valueOf(row.getString(2)).state(),
                                row.getLong(3)),
                        select + "finished_at IS NULL" + groups + " UNION ALL " + select + "finished_at > ?" + groups,
                        store.time.now().minus(Duration.ofMinutes(1)).toEpochMilli()))
                .stream()
                .collect(Collectors.groupingBy(Count::lane));
        Map<Lane, LanePause> pauses = store.pauses().stream()
                .collect(Collectors.toMap(pause -> new Lane(pause.identityId(), pause.contractId()), pause -> pause));
        return store.read(sql -> sql.list(row -> row.getString(1), "SELECT lane FROM evo4j_lanes")).stream()
                .sorted()
                .map(name -> {
                    Lane lane = Lane.parse(name);
                    List<Count> own = counts.getOrDefault(name, List.of());
                    return new LaneStats(
                            lane.ownerId(),
                            lane.contractId(),
                            sum(own, WriteState.QUEUED),
                            sum(own, WriteState.IN_FLIGHT) + sum(own, WriteState.ABANDONING),
                            sum(own, WriteState.PARKED),
                            sum(own, WriteState.COMMITTED),
                            Optional.ofNullable(pauses.get(lane)));
                })
                .toList();
    }

    private static long sum(List<Count> counts, WriteState state) {
        return counts.stream()
                .filter(count -> count.state() == state)
                .mapToLong(Count::writes)
                .sum();
    }
}
