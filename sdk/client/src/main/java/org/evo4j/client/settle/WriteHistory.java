package org.evo4j.client.settle;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import java.util.function.LongToIntFunction;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;

/**
 * What this process knows about a write beyond its bytes. Knowing less never makes a finding wrong, only less definite.
 *
 * @param earlier a proved state from before the write could have run
 * @param readyAtEarlier whether its target was seen, at that state or later, to be as the write expects it
 * @param origin where its bytes come from
 * @param soleWriter whether it is declared that nothing else writes as this identity
 * @param othersOnTarget whether another write to the same target was signed here that could run after {@code earlier}
 * @param spentOn the target of the write that is proved to have run under a nonce
 * @param writesUnder how many writes are known to have been signed under a nonce
 */
public record WriteHistory(
        NonceState earlier,
        boolean readyAtEarlier,
        Origin origin,
        SoleWriter soleWriter,
        BooleanSupplier othersOnTarget,
        LongFunction<Optional<StateKey>> spentOn,
        LongToIntFunction writesUnder) {

    /** How far a declaration that nothing else writes as the identity can be relied on. */
    public enum SoleWriter {
        NO,
        /** The write was signed by an earlier process, whose direct writes are forgotten. */
        SINCE_RESTART,
        /** All that was signed since the write is remembered. */
        THROUGHOUT
    }

    /** Where the bytes of a write come from. */
    public enum Origin {
        /** Signed here, under a nonce that was handed out here, and with random entropy if it takes any. */
        HERE,
        /** Signed here, but with entropy that the caller may have used before. */
        CALLERS_ENTROPY,
        /** Signed elsewhere, or before a restart. */
        ELSEWHERE,
        /** It may be a retry of a write that is not judged with it, or may have such a retry. */
        UNLINKED_RETRY;

        /** Whether every version of the write is known. */
        public boolean isHere() {
            return this == HERE || this == CALLERS_ENTROPY;
        }
    }

    /** Whether no other write could have made this write's target, so that its existence proves the write. */
    public boolean ownsId(SignedTransition signed) {
        IdSource source = Kinds.idSource(signed);
        return (source.usesEntropy() && origin == Origin.HERE)
                || (source.usesNonce() && !othersOnTarget.getAsBoolean());
    }

    /** Adds what another source knows of other writes. */
    public WriteHistory with(
            BooleanSupplier moreOthers, LongFunction<Optional<StateKey>> moreSpent, LongToIntFunction moreWrites) {
        return new WriteHistory(
                earlier,
                readyAtEarlier,
                origin,
                soleWriter,
                () -> othersOnTarget.getAsBoolean() || moreOthers.getAsBoolean(),
                nonce -> spentOn.apply(nonce).or(() -> moreSpent.apply(nonce)),
                nonce -> Math.max(writesUnder.applyAsInt(nonce), moreWrites.applyAsInt(nonce)));
    }

    /** Whether a sole writer knows of nothing but this write that can have touched its target. */
    boolean isAloneOnTarget() {
        return soleWriter != SoleWriter.NO && origin.isHere() && !othersOnTarget.getAsBoolean();
    }

    /** Whether a nonce is proved to have gone to a write of none of these targets. */
    boolean wentElsewhere(long nonce, List<StateKey> targets) {
        return spentOn.apply(nonce).filter(other -> !targets.contains(other)).isPresent();
    }
}
