package org.evo4j.client.settle;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import java.util.stream.Stream;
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
 * @param signedHere whether this process signed it, and so remembers all that it signed since
 * @param soleWriter whether it is declared that nothing else writes as this identity
 * @param pastForgottenNonces whether all that an earlier process may have signed was dead by {@code earlier}
 * @param recordsNonce whether a durable record shows all that was ever signed under its nonce
 * @param othersOnTarget whether another write to the same target may have been signed here and run after {@code earlier}
 * @param othersUnder some of the other writes that were signed under a nonce, the likeliest to have run first
 */
public record WriteHistory(
        NonceState earlier,
        boolean readyAtEarlier,
        Origin origin,
        boolean signedHere,
        boolean soleWriter,
        boolean pastForgottenNonces,
        boolean recordsNonce,
        BooleanSupplier othersOnTarget,
        LongFunction<List<Other>> othersUnder) {

    /**
     * One version of another write of the same lane.
     *
     * @param reportedInBlock whether nodes have confirmed that the write spent its nonce
     */
    public record Other(SignedTransition version, boolean provedToHaveRun, boolean reportedInBlock) {}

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
    public WriteHistory with(boolean recorded, BooleanSupplier moreOnTarget, LongFunction<List<Other>> moreUnder) {
        return new WriteHistory(
                earlier,
                readyAtEarlier,
                origin,
                signedHere,
                soleWriter,
                pastForgottenNonces,
                recorded,
                () -> othersOnTarget.getAsBoolean() || moreOnTarget.getAsBoolean(),
                nonce -> Stream.concat(moreUnder.apply(nonce).stream(), othersUnder.apply(nonce).stream())
                        .toList());
    }

    /** The same, if others may have written before a sole writer was declared. */
    public WriteHistory fromBeforeDeclaration() {
        return new WriteHistory(
                earlier, readyAtEarlier, origin, signedHere, soleWriter, false, false, othersOnTarget, othersUnder);
    }

    /** Whether this process knows every write of the identity's that could run while this one could. */
    boolean knowsAllWrites() {
        return soleWriter && signedHere && pastForgottenNonces;
    }

    /** Whether all that was ever signed under this write's nonce is known here. */
    boolean knowsItsNonce() {
        return soleWriter && origin.isHere() && (recordsNonce || knowsAllWrites());
    }

    /** Whether a sole writer knows of nothing but this write that can have touched its target. */
    boolean isAloneOnTarget() {
        return soleWriter && origin.isHere() && !othersOnTarget.getAsBoolean();
    }

    /** Whether a nonce is proved to have gone to a write of none of these targets. */
    boolean wentElsewhere(long nonce, List<StateKey> targets) {
        return othersUnder.apply(nonce).stream()
                .anyMatch(other -> other.provedToHaveRun() && !targets.contains(Kinds.key(other.version())));
    }

    /** The writes that may have taken this one's nonce. There are none if one of them could be its own retry. */
    List<Other> competitors(long nonce) {
        return origin == Origin.UNLINKED_RETRY ? List.of() : othersUnder.apply(nonce);
    }
}
