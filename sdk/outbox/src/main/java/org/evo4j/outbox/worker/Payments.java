package org.evo4j.outbox.worker;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.Row;

/**
 * What one step may sign in a lane that has payments. Only its nonce shows that a payment ran, so that nonce must be its own,
 * and must be read before it ages. And bytes that nodes refuse for credits would come alive with a top-up, so none are signed
 * that the balance does not cover.
 */
final class Payments {
    private final Step step;
    private final List<Long> signedNow = new ArrayList<>();
    private OptionalLong creditsLeft = OptionalLong.empty();
    private boolean shortOfCredits;
    private boolean shortOfNonces;

    Payments(Step step) {
        this.step = step;
    }

    /** The highest nonce that may run while the lowest payment has no verdict. At it, that payment reads as used or as skipped. */
    long lastSafeNonce() {
        return Stream.concat(step.unsettledPayments().stream().map(Row::nonce), signedNow.stream())
                .mapToLong(nonce -> nonce + NonceState.WINDOW)
                .min()
                .orElse(NonceState.MAX_NONCE + 1);
    }

    /** Those of the free nonces that a write may take. The last safe one is kept for a write that closes a nonce. */
    List<Long> noncesFor(UnsignedWrite write, Collection<Long> free) {
        long last = lastSafeNonce();
        List<Long> allowed = free.stream()
                .filter(nonce -> nonce < last
                        && (write.bindsNonce()
                                ? isUntouched(nonce) && !isLastAccepted(nonce)
                                : !step.isOfAPayment(nonce)))
                .toList();
        shortOfNonces |= allowed.isEmpty();
        return allowed;
    }

    /** If payments had every nonce that nodes accept, nothing could close theirs. */
    private boolean isLastAccepted(long nonce) {
        return nonce == step.nonces.nonces().highestAccepted();
    }

    /** Whether nothing was ever signed under a nonce, by rows that have ended or by the client either. */
    private boolean isUntouched(long nonce) {
        return !step.isShared(nonce)
                && nonce > Math.max(step.load.lane().signedNonce(), LostCommits.highestSigned(step));
    }

    /**
     * Whether the balance covers a write beside all that is in flight.
     *
     * @throws LanePaused if it does not, and nothing is in flight that could show that it was counted twice
     */
    boolean covers(UnsignedWrite write) {
        if (write.cost() == 0) {
            return true;
        }
        if (creditsLeft.isEmpty()) {
            creditsLeft = OptionalLong.of(step.sending().stream()
                    .mapToLong(row -> Kinds.of(row.latest()).cost(row.latest()))
                    .reduce(step.session.balance(), (left, cost) -> Math.max(0, left - cost)));
        }
        shortOfCredits = creditsLeft.getAsLong() < write.cost();
        if (shortOfCredits && step.sending().isEmpty() && signedNow.isEmpty()) {
            throw new LanePaused(
                    LanePause.Reason.NO_CREDITS,
                    "the balance is " + creditsLeft.getAsLong() + " credits, and the next payment needs " + write.cost()
                            + "; top it up, or abandon that payment");
        }
        return !shortOfCredits;
    }

    void signed(UnsignedWrite write, long nonce) {
        if (write.bindsNonce()) {
            signedNow.add(nonce);
        }
        if (write.cost() > 0) {
            creditsLeft = OptionalLong.of(creditsLeft.orElseThrow() - write.cost());
        }
    }

    /** Whether the next write must wait, and so all behind it. */
    boolean mustWait() {
        return shortOfCredits || shortOfNonces;
    }

    boolean isShortOfNonces() {
        return shortOfNonces;
    }
}
