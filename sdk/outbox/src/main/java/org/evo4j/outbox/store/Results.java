package org.evo4j.outbox.store;

import java.time.Duration;
import java.util.List;

/** The rows that have a result, in the order in which they got it, and which of them listeners have yet to hear of. */
public final class Results {
    /** How long the process that stored a result has to announce it, and how long to wait after a listener has failed. */
    public static final Duration REPEAT_AFTER = Duration.ofSeconds(10);

    private static final int AT_ONCE = 200;

    private final Store store;

    public Results(Store store) {
        this.store = store;
    }

    public List<Row> after(long position) {
        return store.withReceipts("result_position > ? ORDER BY result_position LIMIT " + AT_ONCE, position);
    }

    /** Takes some results that are overdue for listeners. Other processes then leave them alone for a while. */
    public List<Row> takeUnannounced() {
        String due = "SELECT seq FROM evo4j_writes WHERE announce_at <= ?";
        if (!store.read(sql -> sql.exists(due, store.database.now(sql)))) {
            return List.of();
        }
        List<Long> seqs = store.write(sql -> {
            long now = store.database.now(sql);
            return sql.list(
                    result -> result.getLong(1),
                    "UPDATE evo4j_writes SET announce_at = ? WHERE announce_at <= ? AND seq IN (" + due
                            + " ORDER BY announce_at, result_position LIMIT " + AT_ONCE + ") RETURNING seq",
                    now + REPEAT_AFTER.toMillis(),
                    now,
                    now);
        });
        return seqs.isEmpty()
                ? List.of()
                : store.withReceipts(
                        "seq IN " + Sql.marks(seqs) + " AND result_position IS NOT NULL ORDER BY result_position",
                        seqs.toArray());
    }

    public void announced(List<Long> positions) {
        for (int from = 0; from < positions.size(); from += AT_ONCE) {
            List<Long> some = positions.subList(from, Math.min(positions.size(), from + AT_ONCE));
            store.write(sql -> sql.update(
                    "UPDATE evo4j_writes SET announce_at = NULL WHERE result_position IN " + Sql.marks(some),
                    some.toArray()));
        }
    }
}
