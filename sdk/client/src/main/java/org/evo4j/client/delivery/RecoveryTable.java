package org.evo4j.client.delivery;

import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.evo4j.Identifier;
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

    /** {@code after} makes the last read, and is called only if the verdict depends on it. */
    public static Verdict decide(
            Transition transition, NonceState before, Sighting state, Supplier<NonceState> after, Alibi alibi) {
        Status status = before.status(transition.nonce());
        return status == Status.SKIPPED
                ? Verdict.NONCE_SKIPPED
                : new RecoveryTable(transition, status, state, after, alibi).decide();
    }

    private Verdict decide() {
        if (!(transition instanceof DocumentTransition write)) {
            return revising(((ContractTransition) transition).version(), false);
        }
        Verdict verdict;
        if (state.type().filter(DocumentType::indexOnly).isPresent()) {
            verdict = onceClosed(Verdict.UNDECIDABLE);
        } else if (write.action() instanceof DocumentAction.Revising change) {
            verdict = revising(change.revision(), state.type().isPresent());
        } else if (write.action() instanceof DocumentAction.Create) {
            verdict = create(write.documentId());
        } else {
            verdict = onceClosed(
                    state.revision().isEmpty() && state.type().isPresent() ? Verdict.COMMITTED : Verdict.NONCE_SPENT);
        }
        return verdict == Verdict.UNDECIDABLE && alibi.wentElsewhere(write.nonce(), write.documentId())
                ? Verdict.NONCE_SPENT
                : verdict;
    }

    private Verdict create(Identifier documentId) {
        if (state.revision().isEmpty()) {
            return before == Status.OPEN
                    ? Verdict.OPEN
                    : couldHaveBeenRemoved(documentId) ? Verdict.UNDECIDABLE : Verdict.NONCE_SPENT;
        }
        // Reused entropy can put another create's document under this id.
        if (isStillOpen()) {
            return Verdict.OPEN;
        }
        return state.shown() || state.revision().getAsLong() != 1 ? Verdict.COMMITTED : onceClosed(Verdict.UNDECIDABLE);
    }

    private Verdict revising(long revision, boolean removable) {
        if (state.revision().isEmpty()) {
            return onceClosed(removable ? Verdict.UNDECIDABLE : Verdict.NONCE_SPENT);
        }
        int order = Long.compareUnsigned(state.revision().getAsLong(), revision);
        if (order == 0) {
            return state.shown() ? Verdict.COMMITTED : Verdict.CONFLICT;
        }
        if (order < 0) {
            return onceClosed(Verdict.NONCE_SPENT);
        }
        return isStillOpen() ? Verdict.CONFLICT : onceClosed(Verdict.UNDECIDABLE);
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

    private Verdict onceClosed(Verdict verdict) {
        return before == Status.OPEN ? Verdict.OPEN : verdict;
    }

    private boolean isStillOpen() {
        return before == Status.OPEN && after.get().status(transition.nonce()) == Status.OPEN;
    }
}
