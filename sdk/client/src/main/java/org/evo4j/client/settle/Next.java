package org.evo4j.client.settle;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.evo4j.client.Outcome;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.transition.SignedTransition;

/** What a {@link Settlement} needs done. It says the same until it is told the result. */
public sealed interface Next {
    /** Send these bytes to one node, if possible to none of {@code passOver}. */
    record Send(SignedTransition version, Set<URI> passOver) implements Next {}

    /**
     * Ask one node for the result of each of these versions.
     *
     * @param lastAlone whether to ask about the last one first, and about no other if it spent the nonce. A node takes a second to
     *     say that it lacks a hash
     */
    record Ask(List<SignedTransition> versions, Set<URI> passOver, boolean lastAlone) implements Next {
        /** A gateway serves ten calls of a connection at once. One that timed out in the queue would pass for "not found". */
        public static final int MOST_AT_ONCE = 8;

        /** The versions in the groups that are asked about together. */
        public List<List<SignedTransition>> rounds() {
            List<List<SignedTransition>> rounds = new ArrayList<>();
            int rest = versions.size() - (lastAlone ? 1 : 0);
            if (lastAlone) {
                rounds.add(versions.subList(rest, versions.size()));
            }
            for (int from = 0; from < rest; from += MOST_AT_ONCE) {
                rounds.add(versions.subList(from, Math.min(rest, from + MOST_AT_ONCE)));
            }
            return rounds;
        }
    }

    /**
     * Ask one node to prove which transition spent the nonce of these versions.
     *
     * @param closedAt a height at which the nonce was closed, or 0 if none is known
     * @param blocks how many blocks, back from that one, to look through if the node's index lacks them
     */
    record Prove(List<SignedTransition> versions, Set<URI> passOver, long closedAt, int blocks) implements Next {}

    /** Find out whether a node is at the newest verified block. */
    record Probe(URI node) implements Next {}

    /** Read the nonce and the targets, and judge them. */
    record ReadState() implements Next {}

    /** The write may run in any block. Watch for that for up to this long, by polling a node or the nonce. */
    record AwaitBlock(SignedTransition version, Duration longest) implements Next {}

    /** Do nothing for this long. */
    record Pause(Duration duration) implements Next {}

    /**
     * Sign the write again under the same nonce.
     *
     * @param raiseFee whether only a higher fee gives bytes that nodes have not seen
     */
    record NeedsNewBytes(boolean raiseFee) implements Next {}

    /**
     * The verdict.
     *
     * @param finding {@code COMMITTED}, a failure, {@code UNDECIDABLE}, or {@code OPEN} for a refusal
     * @param version the one that ran or was charged for, or else the latest
     * @param proof of a commit
     * @param error what nodes report
     * @param basis what the verdict rests on, beyond the finding
     */
    record Done(
            Finding finding,
            SignedTransition version,
            Optional<StateProof> proof,
            Optional<ConsensusError> error,
            Basis basis)
            implements Next {

        static Done committed(SignedTransition version, StateProof proof, Basis basis) {
            return new Done(Finding.COMMITTED, version, Optional.of(proof), Optional.empty(), basis);
        }

        public Outcome outcome() {
            return proof.<Outcome>map(shown -> new Outcome.Committed(
                            version, shown.height(), shown.receipt().apply(version)))
                    .orElseGet(() -> finding.unsuccessful(version, error));
        }
    }

    /** What is known of whether a block holds the write. */
    enum Basis {
        /** Proofs show that it ran, so it accounts for its nonce. */
        PROVED_TO_HAVE_RUN,
        /** Its block shows, or nodes agree, that it was charged for and failed. */
        PAID_FAILURE,
        /** Proofs show, or nodes agree, that no block holds it. */
        IN_NO_BLOCK,
        UNCONFIRMED
    }
}
