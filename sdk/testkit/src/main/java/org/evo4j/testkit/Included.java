package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.funds.FundsTransition;
import org.evo4j.proto.BlockEntry;
import org.evo4j.testkit.chain.Submission;
import org.evo4j.testkit.chain.Verdict;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;

/**
 * A transition in a block.
 *
 * @param owner none if addresses fund it
 */
record Included(
        Bytes bytes,
        Bytes hash,
        Optional<Identifier> owner,
        long height,
        @Nullable ConsensusError error,
        long fee) {
    static Included of(Submission submission, Verdict verdict, long height) {
        SignedTransition signed = submission.signed();
        boolean ownerless = signed.funds()
                .filter(funds -> !(funds.transition() instanceof FundsTransition.ByIdentity))
                .isPresent();
        return new Included(
                submission.bytes(),
                submission.hash(),
                ownerless ? Optional.empty() : Optional.of(signed.ownerId()),
                height,
                verdict.error(),
                verdict.fee());
    }

    BlockEntry entry() {
        return BlockEntry.newBuilder()
                .setTransition(ByteString.copyFrom(bytes.toArray()))
                .setHash(ByteString.copyFrom(hash.toArray()))
                .setCode(error == null ? 0 : error.code())
                .setFee(fee)
                .build();
    }
}
