package org.evo4j.outbox.store;

import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.settle.Next;
import org.evo4j.kind.Lane;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;

/** The queries over one lane's rows. Reading takes no lease. */
public final class LaneRows {
    static final String NO_EARLIER_WRITE =
            "NOT EXISTS (SELECT 1 FROM evo4j_writes e WHERE e.subject = w.subject AND e.phase IN "
                    + Phase.sql(Phase.BLOCKING) + " AND e.seq < w.seq)";

    /** Transactions can commit out of order, so an earlier write can appear while a later one is already under way. */
    private static final String ITS_TURN = NO_EARLIER_WRITE
            + " AND NOT EXISTS (SELECT 1 FROM evo4j_writes e WHERE e.subject = w.subject AND e.phase IN "
            + Phase.sql(List.of(Phase.SENDING, Phase.HELD, Phase.ABANDONING)) + ")";

    /** Naming every phase lets a condition on the nonce use the lane's index. */
    private static final String IN_LANE = "lane = ? AND phase IN " + Phase.sql(any -> true);

    private static final int MOST_ROWS = 100;

    private final Store store;
    private final String lane;

    /**
     * What a lane has to do.
     *
     * @param inFlight the rows that hold their nonces
     * @param watched the nonces of rows that are not sent but could still run, by phase
     * @param queued the lowest nonces of the queued rows that came signed
     * @param ready whether a queued row's turn has come
     */
    public record Load(
            LaneRecord lane, List<Row> inFlight, Map<Phase, List<Long>> watched, List<Long> queued, boolean ready) {
        public List<Long> watched(Phase phase) {
            return watched.getOrDefault(phase, List.of());
        }

        public boolean isEmpty() {
            return !ready && inFlight.isEmpty() && watched.isEmpty();
        }

        /** A value that changes whenever there is something new to do. */
        public Object outline() {
            return List.of(
                    inFlight.stream()
                            .map(row -> List.of(row.seq(), row.revision()))
                            .toList(),
                    watched,
                    queued,
                    ready);
        }
    }

    public LaneRows(Store store, Lane lane) {
        this.store = store;
        this.lane = lane.toString();
    }

    public Load load(boolean canSign) {
        return store.read(sql -> new Load(
                sql.list(LaneRecord::of, "SELECT * FROM evo4j_lanes WHERE lane = ?", lane)
                        .get(0),
                store.rows.select(
                        sql,
                        "lane = ? AND phase IN " + Phase.sql(Phase.IN_FLIGHT) + " ORDER BY nonce, seq LIMIT "
                                + MOST_ROWS,
                        lane),
                sql
                        .list(
                                row -> Map.entry(Phase.valueOf(row.getString(1)), row.getLong(2)),
                                "SELECT DISTINCT phase, nonce FROM evo4j_writes WHERE lane = ? AND phase IN "
                                        + Phase.sql(Phase.WATCHED) + " ORDER BY phase, nonce",
                                lane)
                        .stream()
                        .collect(Collectors.groupingBy(
                                Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList()))),
                sql.list(
                        row -> row.getLong(1),
                        "SELECT nonce FROM evo4j_writes WHERE lane = ? AND phase = 'QUEUED' AND nonce > 0 ORDER BY nonce LIMIT "
                                + NonceState.WINDOW,
                        lane),
                isReady(sql, canSign)));
    }

    /** Whether a queued row's turn has come. */
    public boolean isReady(boolean canSign) {
        return store.read(sql -> isReady(sql, canSign));
    }

    private boolean isReady(Sql sql, boolean canSign) throws SQLException {
        return sql.exists(
                "SELECT 1 FROM evo4j_writes w WHERE lane = ? AND phase = 'QUEUED' AND nonce >= ? AND " + ITS_TURN
                        + " ORDER BY nonce, seq",
                lane,
                canSign ? Long.MIN_VALUE : 1L);
    }

    /** The oldest of the watched rows that hold these nonces. */
    public List<Row> watched(List<Long> nonces) {
        return watched(nonces, "");
    }

    /** The same, of payments. */
    public List<Row> watchedPayments(List<Long> nonces) {
        return watched(nonces, " AND document_id IS NULL").stream()
                .filter(Row::bindsNonce)
                .toList();
    }

    private List<Row> watched(List<Long> nonces, String more) {
        List<Long> some = nonces.subList(0, Math.min(nonces.size(), MOST_ROWS));
        return some.isEmpty()
                ? List.of()
                : select(
                        "lane = ? AND phase IN " + Phase.sql(Phase.WATCHED) + " AND nonce IN " + Sql.marks(some) + more
                                + " ORDER BY seq LIMIT " + MOST_ROWS,
                        some.toArray());
    }

    /** The oldest of the rows in one phase that hold a nonce. */
    public List<Row> under(long nonce, Phase phase) {
        return select("lane = ? AND phase = '" + phase + "' AND nonce = ? ORDER BY seq LIMIT " + MOST_ROWS, nonce);
    }

    /** The retried row that should get a nonce. A create comes first, since its id will prove to the others where the nonce went. */
    public Optional<Row> retried(long nonce) {
        return select(
                        "lane = ? AND phase = 'RESIGN' AND nonce = ? AND " + ITS_TURN
                                + " ORDER BY SUBSTR(subject, 5) <> write_key, seq LIMIT 1",
                        nonce)
                .stream()
                .findFirst();
    }

    /** The next rows that came signed and whose turn has come, by nonce. */
    public List<Row> readySigned(int most) {
        return select(
                "lane = ? AND phase = 'QUEUED' AND nonce > 0 AND " + ITS_TURN + " ORDER BY nonce, seq LIMIT " + most);
    }

    /** The next unsigned rows whose turn has come, in the order of submission, but for those that spend these tokens. */
    public List<Row> readyUnsigned(int most, Collection<Identifier> heldTokens) {
        List<String> prefixes = heldTokens.stream().map(Submissions::spending).toList();
        String others = prefixes.stream()
                .map(prefix -> "SUBSTR(subject, 1, " + prefix.length() + ") <> ? AND ")
                .collect(Collectors.joining());
        return select(
                "lane = ? AND phase = 'QUEUED' AND nonce <= 0 AND " + others + ITS_TURN + " ORDER BY nonce, seq LIMIT "
                        + most,
                prefixes.toArray());
    }

    /** Whether one of the next rows to be delivered was submitted under a declaration of a sole writer. */
    public boolean reliesOnSoleWriter() {
        return select("lane = ? AND phase IN " + Phase.sql(phase -> !phase.isFinished() && phase != Phase.PARKED)
                        + " LIMIT " + MOST_ROWS)
                .stream()
                .anyMatch(Row::reliesOnSoleWriter);
    }

    /** Some of the rows that have yet to be signed. */
    public List<Row> unsigned() {
        return select("lane = ? AND phase IN ('WAITING', 'QUEUED') AND nonce = 0 LIMIT " + MOST_ROWS);
    }

    /** Whether any row has this nonce. */
    public boolean hasNonce(long nonce) {
        return store.read(
                sql -> sql.exists("SELECT 1 FROM evo4j_writes WHERE " + IN_LANE + " AND nonce = ?", lane, nonce));
    }

    /** The few rows under a nonce that are likeliest to have run. */
    public List<Row> likeliestUnder(long nonce) {
        return select(
                IN_LANE
                        + " AND nonce = ? ORDER BY phase NOT IN ('COMMITTED', 'SENDING'), phase <> 'FAILED' AND write_key NOT LIKE 'evo4j:%',"
                        + " phase IN " + Phase.sql(Phase.WATCHED) + ", seq DESC LIMIT " + Next.Ask.MOST_AT_ONCE,
                nonce);
    }

    /** Whether another row has the same target, under this nonce or one that was still open when this row was signed. */
    public boolean hasOthersOnTarget(Row row) {
        NonceState earlier = row.attempt().earlier();
        StateKey target = Kinds.key(row.latest());
        long above = Math.max(0, Math.min(row.nonce() - 1, earlier.tip() - NonceState.WINDOW));
        // The function keeps the planner off the lane's index, since a document has far fewer rows.
        List<Row> near = target.documentId()
                .map(id -> select(
                        "SUBSTR(lane, 1) = ? AND document_id = ? AND nonce > ? AND seq <> ? LIMIT " + MOST_ROWS,
                        id.toString(),
                        above,
                        row.seq()))
                .orElseGet(() -> select(
                        IN_LANE + " AND document_id IS NULL AND nonce > ? AND seq <> ? LIMIT " + MOST_ROWS,
                        above,
                        row.seq()));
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

    /** Frees the rows whose predecessor finished before they were put in line. Returns whether there were any. */
    public boolean promoteOverlooked() {
        String overlooked =
                "SELECT seq FROM evo4j_writes w WHERE lane = ? AND phase = 'WAITING' AND " + NO_EARLIER_WRITE;
        List<Long> seqs = store.read(sql -> sql.list(row -> row.getLong(1), overlooked + " LIMIT " + MOST_ROWS, lane));
        return !seqs.isEmpty() && store.write(sql -> Rows.promote(sql, seqs));
    }

    /** The condition's first parameter is the lane. */
    private List<Row> select(String condition, Object... values) {
        return store.read(sql -> store.rows.select(
                sql,
                condition,
                Stream.concat(Stream.of(lane), Arrays.stream(values)).toArray()));
    }
}
