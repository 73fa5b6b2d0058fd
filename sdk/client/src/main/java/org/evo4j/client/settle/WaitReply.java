package org.evo4j.client.settle;

import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;

/** What a node said when asked for the result of a write. */
public sealed interface WaitReply {
    /** Whether it says that a version spent the nonce, if that ran at this protocol or a later one. */
    default boolean spendsNonce(ProtocolVersion protocol) {
        return this instanceof Result result
                && !(this instanceof PaidFailure failure
                        && Kinds.of(result.version()).failureKeepsNonce(protocol, failure.error()));
    }

    /** It says that a block holds this version. */
    sealed interface Result extends WaitReply {
        SignedTransition version();
    }

    /**
     * It says that this version succeeded, and proves a state that is exactly what the version leaves.
     *
     * @param conclusive whether nothing else could have made that state
     */
    record Shown(SignedTransition version, StateProof proof, boolean conclusive) implements Result {}

    /**
     * It says that this version succeeded, but does not show it.
     *
     * @param proofWithheld false if the state has moved on, or no node could prove it
     */
    record Succeeded(SignedTransition version, boolean proofWithheld) implements Result {}

    /** It says that a block holds this version as a paid failure. */
    record PaidFailure(SignedTransition version, ConsensusError error) implements Result {}

    /** It says that a block holds another write with the same nonce. */
    record NonceTaken(SignedTransition by) implements WaitReply {}

    /** It waited for the whole time given for each of this many versions, as a node does for a hash that is in none of its blocks. */
    record NotFound(int versions) implements WaitReply {}

    /** The call failed, or the node reported trouble of its own. */
    record Unanswered() implements WaitReply {}
}
