package org.evo4j.outbox.store;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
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

    /** The position of the newest result. */
    public long last() {
        return store.read(sql -> sql.number("SELECT last_result FROM evo4j_outbox"))
                .orElseThrow();
    }

    /** The keys of the results after one position and up to another. */
    public List<String> keysBetween(long after, long upTo) {
        return store.read(sql -> sql.list(
                result -> result.getString(1),
                "SELECT write_key FROM evo4j_writes WHERE result_position > ? AND result_position <= ?",
                after,
                upTo));
    }

    /** Takes some results that are overdue for listeners. Other processes then leave them alone for a while. */
    public List<Row> takeUnannounced() {
        List<Long> due = store.read(sql -> sql.list(
                result -> result.getLong(1),
                "SELECT seq FROM evo4j_writes WHERE announce_at <= ? ORDER BY announce_at, result_position LIMIT "
                        + AT_ONCE,
                store.database.now(sql)));
        List<Long> seqs = due.isEmpty() ? due : store.write(sql -> take(sql, due));
        return seqs.isEmpty()
                ? List.of()
                : store.withReceipts(
                        "seq IN " + Sql.marks(seqs) + " AND result_position IS NOT NULL ORDER BY result_position",
                        seqs.toArray());
    }

    /** Returns those that no other process has taken meanwhile. */
    private List<Long> take(Sql sql, List<Long> due) throws SQLException {
        long now = store.database.now(sql);
        List<Long> taken = new ArrayList<>();
        for (long seq : due) {
            String postpone = "UPDATE evo4j_writes SET announce_at = ? WHERE seq = ? AND announce_at <= ?";
            if (sql.update(postpone, now + REPEAT_AFTER.toMillis(), seq, now) > 0) {
                taken.add(seq);
            }
        }
        return taken;
    }

    public void announced(List<Long> positions) {
        for (List<Long> some : Sql.inGroups(positions)) {
            store.write(sql -> sql.update(
                    "UPDATE evo4j_writes SET announce_at = NULL WHERE result_position IN " + Sql.marks(some),
                    some.toArray()));
        }
    }
}
