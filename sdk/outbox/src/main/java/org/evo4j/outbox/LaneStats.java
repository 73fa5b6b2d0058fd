package org.evo4j.outbox;

import java.util.Optional;
import org.evo4j.Identifier;

/**
 * The work of one lane, which is one identity's writes to one contract, across all processes.
 *
 * @param identityId whose writes they are
 * @param contractId the contract that they write to; none for its payments, key updates and contract creates
 * @param queued the writes that are not signed yet
 * @param inFlight the writes being sent or abandoned
 * @param parked the writes that need a person
 * @param committedLastMinute the writes that were found committed in the last 60 seconds
 * @param pause why its writes wait, if they do
 * @since 0.2.0
 */
public record LaneStats(
        Identifier identityId,
        Optional<Identifier> contractId,
        long queued,
        long inFlight,
        long parked,
        long committedLastMinute,
        Optional<LanePause> pause) {}
