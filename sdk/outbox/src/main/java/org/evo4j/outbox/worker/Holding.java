package org.evo4j.outbox.worker;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.client.settle.Finding;
import org.evo4j.client.settle.Next;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;

/**
 * Holds back the writes that nodes refuse for a cause that concerns the whole lane, and lets them go once it is gone. A
 * refusal is only nodes' word, so the lane stays paused only while the proved state shows the cause too.
 */
final class Holding {
    /** A refusal that comes this often in a row, with no cause in sight, is the write's own. */
    private static final int MOST_UNEXPLAINED = 3;

    /** Stands for the cost of a write whose refusal does not name it. */
    private static final long USUAL_COST = 100_000_000;

    private final Map<Long, Integer> unexplained = new HashMap<>();

    /** The row as held, if the verdict on it concerns the lane. */
    static Optional<Row> hold(Step step, Row row, Next.Done done) {
        boolean refused = done.finding() == Finding.OPEN;
        boolean untried = step.isUntried(row);
        boolean mayTakeAnotherKey = row.intent().canBeSignedAgain()
                && row.intent().options().keyId().isEmpty();
        return done.error()
                .filter(error -> row.phase() == Phase.SENDING
                        && ((untried && error.isAboutForm() && (refused || done.basis() == Next.Basis.PAID_FAILURE))
                                || (refused
                                        && (error.isAboutCredits()
                                                || (error.isAboutSignature() && mayTakeAnotherKey)))))
                .map(error -> row.with(
                        Phase.HELD,
                        (refused ? Progress.NONE : Progress.of(done.finding(), Optional.empty()))
                                .withError(Optional.of(error))));
    }

    /** Whether a held row was charged for, so that its verdict is already known. */
    static boolean wasCharged(Row row) {
        return row.phase() == Phase.HELD && row.progress().finding().isPresent();
    }

    /**
     * Sends the held rows again, in the order of their nonces, as far as their cause is gone.
     *
     * @throws LanePaused if some remain
     */
    void release(Step step, Signing signing) {
        unexplained.keySet().retainAll(step.rows().stream().map(Row::seq).toList());
        List<Row> held = step.rows().stream()
                .filter(row -> row.phase() == Phase.HELD && (step.isOpen(row) || wasCharged(row)))
                .sorted(Comparator.comparingLong(Row::nonce))
                .toList();
        long needed = held.stream().mapToLong(Holding::cost).reduce(0, Unsigned::plus);
        long balance = needed == 0 ? 0 : step.context.balances().read(step);
        // What is in flight will take its share first.
        long left = balance < needed && !step.sending().isEmpty() ? 0 : balance;
        try {
            for (Row row : held) {
                left -= cost(row);
                if (left < 0) {
                    throw new LanePaused(
                            LanePause.Reason.NO_CREDITS,
                            (step.lane.isOfAddress() ? "the address has " : "the identity has ") + balance
                                    + " credits, and its next write needs " + cost(row) + "; top it up");
                }
                release(step, signing, row);
            }
        } catch (LanePaused explained) {
            if (explained.reason != LanePause.Reason.UPGRADE_NEEDED) {
                unexplained.clear();
            }
            throw explained;
        }
    }

    private void release(Step step, Signing signing, Row row) {
        ConsensusError error = row.progress().error().orElseThrow();
        boolean wornOut = unexplained.getOrDefault(row.seq(), 0) >= MOST_UNEXPLAINED;
        if (step.isUntried(row) && (error.isAboutForm() || (wornOut && error.isAboutSignature()))) {
            throw UnknownProtocol.pause(step.nonces.protocol(), "nodes answer write '" + row.key() + "' with " + error);
        }
        if (wasCharged(row)) {
            boolean failed = row.progress().finding().orElseThrow().isFailure();
            step.save(List.of(failed ? row.restarted() : row.with(Phase.REJECTED, row.progress())));
        } else if (wornOut) {
            step.save(List.of(row.with(Phase.REFUSED, row.progress())));
        } else if (row.intent().canBeSignedAgain() && !step.canSign()) {
            throw new LanePaused(
                    LanePause.Reason.NO_KEY, "refused writes must be signed again, by a process that has the key");
        } else {
            signing.sendAgain(row);
            unexplained.merge(row.seq(), 1, Integer::sum);
        }
    }

    private static long cost(Row row) {
        ConsensusError error = row.progress().error().orElseThrow();
        if (error instanceof ConsensusError.InsufficientBalance known) {
            return known.required() < 0 ? Long.MAX_VALUE : Math.max(1, known.required());
        }
        if (!error.isAboutCredits()) {
            return 0;
        }
        // An address that cannot pay the fee is told that fee alone.
        long fee = error.kind() == ErrorKind.ADDRESSES_NOT_ENOUGH_FUNDS
                        && error.fields().get("required") instanceof Long named
                ? named
                : 0;
        long least = Kinds.of(row.latest()).cost(row.latest());
        return least == 0 ? USUAL_COST : Unsigned.plus(least, fee);
    }
}
