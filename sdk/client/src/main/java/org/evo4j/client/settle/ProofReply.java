package org.evo4j.client.settle;

import org.evo4j.client.receipt.Receipt;
import org.evo4j.transition.SignedTransition;

/** What came of asking one node to prove which transition spent a write's nonce. */
public sealed interface ProofReply {
    /**
     * A block is proved to hold a transition with that nonce.
     *
     * @param isVersion whether it is known to be a version of the write, perhaps one that was signed after the settlement began
     * @param code 0 if it ran, or else that of its paid failure
     */
    record InBlock(SignedTransition transition, boolean isVersion, int code, long height, Receipt receipt)
            implements ProofReply {}

    /** It lacks the write, or may not be asked, or does not serve such proofs. Asking it again soon is of no use. */
    record None() implements ProofReply {}

    /** It failed, is behind, or gave a proof that does not show the write or cannot be checked. */
    record Unanswered() implements ProofReply {}
}
