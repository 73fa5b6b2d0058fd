package org.evo4j.client.settle;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.Kind;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;

/** What a block proof makes of a write. It outranks the state and all that nodes say. */
record BlockVerdict(ProofReply.InBlock block, List<SignedTransition> versions) {
    /** A signature starts with a byte that only helps to find its key, and goes on with a number that is new each time. */
    private static final int UNIQUE_PART_END = 33;

    /** Whether the block holds this write. A relay can change some of its bytes, but cannot sign it anew. */
    boolean isOwn() {
        return block.isVersion()
                || versions.stream().anyMatch(version -> hasEffectOf(version) && isSignedLike(version));
    }

    boolean isOwnFailure() {
        return isOwn() && block.code() != 0;
    }

    /** {@code state} adds its receipt, if it has one. */
    Next.Done committed(Optional<StateProof> state) {
        return Next.Done.committed(
                block.transition(),
                new StateProof(
                        block.height(),
                        version -> Optional.of(
                                state.flatMap(shown -> shown.receipt().apply(version))
                                        .map(block.receipt()::withState)
                                        .orElse(block.receipt()))),
                Next.Basis.PROVED_TO_HAVE_RUN);
    }

    /** Only the code is proved. {@code reported} is what nodes say of it. */
    Next.Done charged(Judgement judgement, Optional<ConsensusError> reported) {
        ConsensusError error = reported.orElseGet(() -> ConsensusError.reported(block.code(), new byte[0], ""));
        return new Next.Done(
                cause(judgement),
                block.transition(),
                Optional.empty(),
                Optional.of(error.withProof(block.receipt())),
                Next.Basis.PAID_FAILURE);
    }

    /** The failure of a write whose nonce went to another, unless that could be a retry of it that is not known here. */
    Optional<Next.Done> displaced(Judgement judgement, Optional<ConsensusError> refusal) {
        SignedTransition latest = versions.get(versions.size() - 1);
        boolean provedByItsTarget =
                judgement.finding() == Finding.COMMITTED && !Kinds.of(latest).bindsNonce();
        return provedByItsTarget || !isAnotherWrite(judgement)
                ? Optional.empty()
                : Optional.of(
                        new Next.Done(cause(judgement), latest, Optional.empty(), refusal, Next.Basis.IN_NO_BLOCK));
    }

    private boolean isAnotherWrite(Judgement judgement) {
        SignedTransition taker = block.transition();
        if (judgement.origin() == WriteHistory.Origin.UNLINKED_RETRY) {
            return false;
        }
        if (versions.stream().noneMatch(this::hasEffectOf)) {
            return judgement.origin().isHere()
                    || versions.stream()
                            .noneMatch(version ->
                                    Kinds.of(version).possibleKeys(version).contains(Kinds.key(taker)));
        }
        // Another process may have retried it from its stored bytes, which raises the fee.
        return judgement.origin().isHere()
                && (taker.userFeeIncrease() <= versions.get(0).userFeeIncrease()
                        || judgement.competitors().stream()
                                .anyMatch(other -> other.version().equals(taker)));
    }

    private static Finding cause(Judgement judgement) {
        return judgement.alone() == Finding.CONFLICT ? Finding.CONFLICT : Finding.NONCE_SPENT;
    }

    private boolean hasEffectOf(SignedTransition version) {
        Kind<?> kind = Kinds.of(version);
        return kind.matches(block.transition()) && kind.effect(version).equals(kind.effect(block.transition()));
    }

    private boolean isSignedLike(SignedTransition version) {
        byte[] own = Kinds.of(version).signature(version).toArray();
        byte[] found = Kinds.of(version).signature(block.transition()).toArray();
        return Math.min(own.length, found.length) >= UNIQUE_PART_END
                && Arrays.equals(own, 1, UNIQUE_PART_END, found, 1, UNIQUE_PART_END);
    }
}
