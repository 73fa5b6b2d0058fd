package org.evo4j.outbox.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Optional;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.LanePause;

/**
 * What is stored of a lane itself.
 *
 * @param pause why its delivery waits, if it does
 * @param height the highest block that a worker of this lane has acted on
 * @param signedNonce the highest nonce that the outbox has sent anything under, or that a sole writer's client has
 * @param knownNonce for a sole writer, the highest nonce that this database accounts for
 * @param doubtfulNonce rows with this nonce or a lower one may have a history that the database has lost
 */
public record LaneRecord(
        Optional<LanePause> pause, long height, long signedNonce, Optional<Long> knownNonce, long doubtfulNonce) {
    static LaneRecord of(ResultSet row) throws SQLException {
        return new LaneRecord(
                row.getString("pause_reason") == null ? Optional.empty() : Optional.of(pauseOf(row)),
                row.getLong("height"),
                row.getLong("signed_nonce"),
                Optional.ofNullable(row.getString("known_nonce")).map(Long::parseLong),
                row.getLong("doubtful_nonce"));
    }

    static LanePause pauseOf(ResultSet row) throws SQLException {
        Lane lane = Lane.parse(row.getString("lane"));
        return new LanePause(
                lane.ownerId(),
                lane.contractId(),
                LanePause.Reason.valueOf(row.getString("pause_reason")),
                row.getString("pause_detail"),
                Instant.ofEpochMilli(row.getLong("paused_at")));
    }
}
