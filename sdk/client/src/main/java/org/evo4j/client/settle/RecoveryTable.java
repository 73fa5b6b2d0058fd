package org.evo4j.client.settle;

import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;

/**
 * Finds what became of one version of a write, from three reads at heights that never fall: nonce, target, nonce.
 *
 * <p>The order makes it sound. "The nonce is closed" is taken from the first read, so that the target is at least as
 * new. "It is still open", and any count of spent nonces, is taken from the last, so that the target is no newer.
 */
final class RecoveryTable {
    /** Beyond this many later nonces, no one remembers what each was for. */
    private static final int LONGEST_ACCOUNT = 10_000;

    private final SignedTransition signed;
    private final NonceState before;
    private final TargetState target;
    private final Supplier<NonceState> after;
    private final WriteHistory history;
    private final NonceState lastOpen;
    private final boolean sawItOpen;

    /** {@code after} makes the last read, and is called only if the finding depends on it. */
    RecoveryTable(
            SignedTransition signed,
            NonceState before,
            TargetState target,
            Supplier<NonceState> after,
            WriteHistory history,
            Optional<NonceState> lastOpen) {
        this.signed = signed;
        this.before = before;
        this.target = target;
        this.after = after;
        this.history = history;
        this.lastOpen = lastOpen.orElse(NonceState.UNUSED);
        this.sawItOpen = lastOpen.isPresent();
    }

    Finding find() {
        return switch (before.status(signed.nonce())) {
            case OPEN -> whileOpen();
            case SKIPPED -> Finding.NONCE_SKIPPED;
            case USED, AGED -> onceClosed();
        };
    }

    /** Under an open nonce, whatever the state shows was made by another write. */
    private Finding whileOpen() {
        return switch (target.standing()) {
            case READY, NOT_APPLIED, ABSENT, NOT_AT_POSITION, MATCHES, NO_TRACE, RECORDED, NO_RECORD, UNKNOWN ->
                Finding.OPEN;
            case REVISION_TAKEN -> Finding.CONFLICT;
            case REVISION_MATCHES, REVISION_PASSED ->
                after.get().status(signed.nonce()) == NonceState.Status.OPEN ? Finding.CONFLICT : Finding.OPEN;
        };
    }

    private Finding onceClosed() {
        return switch (target.standing()) {
            case READY, NOT_APPLIED -> Finding.NONCE_SPENT;
            case REVISION_TAKEN -> Finding.CONFLICT;
            case MATCHES, REVISION_MATCHES -> matching();
            case ABSENT, NOT_AT_POSITION -> absent();
            case NO_TRACE -> byNonceAlone();
            case RECORDED -> history.knowsItsNonce() && isAloneUnderNonce() ? Finding.COMMITTED : Finding.MATCHES;
            case NO_RECORD -> withoutRecord();
            case REVISION_PASSED, UNKNOWN -> wentElsewhere(signed.nonce()) ? Finding.NONCE_SPENT : Finding.UNDECIDABLE;
        };
    }

    /** The state is as the write leaves it. That proves the write only if nothing else could have made that state. */
    private Finding matching() {
        if (target.samePosition().isEmpty() && history.ownsId(signed)) {
            return Finding.COMMITTED;
        }
        if (wentElsewhere(signed.nonce())) {
            return Finding.NONCE_SPENT;
        }
        boolean proved =
                history.readyAtEarlier() && !target.othersCanMatch() && history.knowsAllWrites() && isAloneOnTarget();
        return proved ? Finding.COMMITTED : Finding.MATCHES;
    }

    /** A used nonce shows a payment only if nothing else was signed under it. An aged one may have been skipped. */
    private Finding byNonceAlone() {
        if (wentElsewhere(signed.nonce())) {
            return Finding.NONCE_SPENT;
        }
        boolean used = before.status(signed.nonce()) == NonceState.Status.USED
                || Kinds.lane(signed).isOfAddress();

        if (!used || !history.soleWriter() || !isAloneUnderNonce()) {
            return Finding.UNDECIDABLE;
        }
        return history.knowsItsNonce() ? Finding.COMMITTED : Finding.MATCHES;
    }

    private boolean isAloneUnderNonce() {
        return history.othersUnder().apply(signed.nonce()).stream()
                .allMatch(other -> Kinds.of(signed).rulesOut(signed, other.version()));
    }

    /** A record is deleted only long after it is made, so one that is absent just after the nonce closed was never there. */
    private Finding withoutRecord() {
        Finding byNonce = byNonceAlone();
        return sawItOpen && !byNonce.isFailure() ? Finding.PRESUMED_FAILED : byNonce;
    }

    /** The write's effect is absent. Had it run, undoing it would have taken another of the lane's nonces. */
    private Finding absent() {
        NonceState earlier = lastOpen.isAfter(history.earlier()) ? lastOpen : history.earlier();
        // Nonces more than a window below this one were closed by the time that it could run.
        if (wentElsewhere(signed.nonce())
                || allSpent(
                        earlier,
                        signed.nonce() - NonceState.WINDOW + 1,
                        other -> wentElsewhere(other) && !mayHaveGoneToPosition(other))) {
            return Finding.NONCE_SPENT;
        }
        if (!isAloneOnTarget()) {
            return Finding.UNDECIDABLE;
        }
        // A delete from before a restart is forgotten. Nodes' "not found" rules that out only if the hash cannot have
        // changed.
        boolean notFoundCounts = history.signedHere()
                || Kinds.idSource(signed).usesNonce()
                || target.samePosition().isPresent();
        return notFoundCounts ? Finding.PRESUMED_FAILED : Finding.FAILED_IF_CHARGED;
    }

    /**
     * Whether anything speaks for a rival having made a matching state. That decides what it means if nodes do not know the
     * write's hash. {@code hashMayDiffer} is whether a relay could have had the write run under another one.
     */
    Judgement.Rival rival(boolean hashMayDiffer) {
        if (target.standing() == TargetState.Standing.NO_TRACE || target.standing() == TargetState.Standing.NO_RECORD) {
            return Judgement.Rival.LEAVES_NO_SIGN;
        }
        if (target.standing() == TargetState.Standing.RECORDED) {
            return Judgement.Rival.LEAVES_THE_SAME_RECORD;
        }
        if (history.othersOnTarget().getAsBoolean() || hasOthersAtPosition()) {
            return Judgement.Rival.SUSPECTED;
        }
        boolean sole = history.knowsAllWrites();
        if (!sole && history.origin().isHere() && !allSpent(history.earlier(), 1, this::isKnown)) {
            return Judgement.Rival.SUSPECTED;
        }
        boolean noSign = history.readyAtEarlier()
                && !isKnown(signed.nonce())
                && (sole || (hashMayDiffer && !target.othersCanMatch()));
        return noSign ? Judgement.Rival.NO_SIGN : Judgement.Rival.POSSIBLE;
    }

    private boolean isAloneOnTarget() {
        return history.isAloneOnTarget() && !hasOthersAtPosition();
    }

    /** A history finds the other writes of a target by its id, and those of a position do not share one. */
    private boolean hasOthersAtPosition() {
        return target.samePosition().isPresent()
                && (mayHaveGoneToPosition(signed.nonce())
                        || !allSpent(
                                history.earlier(),
                                signed.nonce() - 2 * NonceState.WINDOW,
                                other -> !mayHaveGoneToPosition(other)));
    }

    private boolean mayHaveGoneToPosition(long nonce) {
        return target.samePosition()
                .filter(same -> history.othersUnder().apply(nonce).stream()
                        .map(WriteHistory.Other::version)
                        .anyMatch(same))
                .isPresent();
    }

    private boolean isKnown(long nonce) {
        return !history.othersUnder().apply(nonce).isEmpty();
    }

    /** Whether something holds for every other nonce, from {@code lowest} on, that was spent since a state. */
    private boolean allSpent(NonceState earlier, long lowest, LongPredicate holds) {
        NonceState since = earlier.status(signed.nonce()) == NonceState.Status.OPEN ? earlier : NonceState.UNUSED;
        NonceState now = after.get();
        long from = Math.max(Math.max(1, lowest), since.tip() - NonceState.WINDOW);
        return now.tip() - from <= LONGEST_ACCOUNT
                && LongStream.rangeClosed(from, now.tip())
                        .filter(other -> other != signed.nonce() && since.status(other) == NonceState.Status.OPEN)
                        .filter(other -> now.status(other) == NonceState.Status.USED
                                || now.status(other) == NonceState.Status.AGED)
                        .allMatch(holds);
    }

    private boolean wentElsewhere(long nonce) {
        return history.wentElsewhere(nonce, Kinds.of(signed).possibleKeys(signed));
    }
}
