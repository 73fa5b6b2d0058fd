package org.evo4j.client.delivery;

import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.nonce.NonceState;
import org.evo4j.nonce.NonceState.Status;
import org.evo4j.transition.ContractTransition;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.Transition;

/**
 * Decides what became of a transition from three reads at heights that never fall: nonce, state, nonce.
 *
 * <p>The order is what makes it sound. "The nonce is closed" is taken from the first read, so that the state is at least
 * as new. "It is still open", and any count of spent nonces, is taken from the last, so that the state is no newer.
 */
public final class RecoveryTable {
    /** Beyond this many later nonces, no one remembers what each was for. */
    private static final int LONGEST_ACCOUNT = 10_000;

    private final Transition transition;
    private final Status before;
    private final Sighting state;
    private final Supplier<NonceState> after;
    private final Alibi alibi;

    private RecoveryTable(
            Transition transition, Status before, Sighting state, Supplier<NonceState> after, Alibi alibi) {
        this.transition = transition;
        this.before = before;
        this.state = state;
        this.after = after;
        this.alibi = alibi;
    }

    /** {@code after} makes the last read, and is called only if the finding depends on it. */
    public static Finding decide(
            Transition transition, NonceState before, Sighting state, Supplier<NonceState> after, Alibi alibi) {
        Status status = before.status(transition.nonce());
        return status == Status.SKIPPED
                ? Finding.NONCE_SKIPPED
                : new RecoveryTable(transition, status, state, after, alibi).decide();
    }

    /** Whether a failure in a block leaves the nonce open, so that the same bytes could be charged for again. */
    public static boolean failureKeepsNonce(Transition transition, ProtocolVersion protocol) {
        return !protocol.failedReplaceSpendsNonce()
                && transition instanceof DocumentTransition write
                && write.action() instanceof DocumentAction.Revising;
    }

    private Finding decide() {
        if (!(transition instanceof DocumentTransition write)) {
            return revising(((ContractTransition) transition).version(), false);
        }
        Finding finding;
        if (state.type().filter(DocumentType::indexOnly).isPresent()) {
            finding = onceClosed(Finding.UNDECIDABLE);
        } else if (write.action() instanceof DocumentAction.Revising change) {
            finding = revising(change.revision(), state.type().isPresent());
        } else if (write.action() instanceof DocumentAction.Create) {
            finding = create(write.documentId());
        } else {
            finding = onceClosed(
                    state.revision().isEmpty() && state.type().isPresent() ? Finding.COMMITTED : Finding.NONCE_SPENT);
        }
        return finding == Finding.UNDECIDABLE && alibi.wentElsewhere(write.nonce(), write.documentId())
                ? Finding.NONCE_SPENT
                : finding;
    }

    private Finding create(Identifier documentId) {
        if (state.revision().isEmpty()) {
            return before == Status.OPEN
                    ? Finding.OPEN
                    : couldHaveBeenRemoved(documentId) ? Finding.UNDECIDABLE : Finding.NONCE_SPENT;
        }
        // Reused entropy can put another create's document under this id.
        if (isStillOpen()) {
            return Finding.OPEN;
        }
        return state.shown() || state.revision().getAsLong() != 1 ? Finding.COMMITTED : onceClosed(Finding.UNDECIDABLE);
    }

    private Finding revising(long revision, boolean removable) {
        if (state.revision().isEmpty()) {
            return onceClosed(removable ? Finding.UNDECIDABLE : Finding.NONCE_SPENT);
        }
        int order = Long.compareUnsigned(state.revision().getAsLong(), revision);
        if (order == 0) {
            return state.shown() ? Finding.COMMITTED : Finding.CONFLICT;
        }
        if (order < 0) {
            return onceClosed(Finding.NONCE_SPENT);
        }
        return isStillOpen() ? Finding.CONFLICT : onceClosed(Finding.UNDECIDABLE);
    }

    private boolean couldHaveBeenRemoved(Identifier documentId) {
        if (state.type().isEmpty()) {
            return false;
        }
        DocumentType type = state.type().get();
        if (type.documentsCanVanish() || !type.canBeDeleted() || alibi.soleWriter()) {
            return type.documentsCanVanish();
        }
        // Otherwise removal took another of the owner's nonces, and any up to 23 below ours could have run after it.
        long nonce = transition.nonce();
        NonceState last = after.get();
        NonceState earlier = alibi.earlier().status(nonce) == Status.OPEN ? alibi.earlier() : NonceState.UNUSED;
        return last.tip() - nonce > LONGEST_ACCOUNT
                || LongStream.rangeClosed(Math.max(1, nonce - NonceState.WINDOW + 1), last.tip())
                        .filter(other -> other != nonce && earlier.status(other) == Status.OPEN)
                        .filter(other -> last.status(other) == Status.USED || last.status(other) == Status.AGED)
                        .anyMatch(other -> !alibi.wentElsewhere(other, documentId));
    }

    private Finding onceClosed(Finding finding) {
        return before == Status.OPEN ? Finding.OPEN : finding;
    }

    private boolean isStillOpen() {
        return before == Status.OPEN && after.get().status(transition.nonce()) == Status.OPEN;
    }
}
