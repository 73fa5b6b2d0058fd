package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import java.util.List;
import org.evo4j.grove.PathQuery;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proto.Proof;
import org.evo4j.proto.ResponseMetadata;
import org.evo4j.proto.SignedHeader;
import org.evo4j.testkit.chain.State;
import org.jspecify.annotations.Nullable;

/** A block and the state after it. It is hashed only when someone asks for a proof, or before its state is dropped. */
final class Block {
    final BlockInfo info;
    final State state;
    final List<Included> transitions;
    final Quorum quorum;
    final int proposer;

    /** Held only until this block is hashed, so that no chain of states stays in memory. */
    private @Nullable Block parent;

    private @Nullable HashedBlock hashed;

    Block(
            BlockInfo info,
            State state,
            List<Included> transitions,
            Quorum quorum,
            int proposer,
            @Nullable Block parent) {
        this.info = info;
        this.state = state;
        this.transitions = List.copyOf(transitions);
        this.quorum = quorum;
        this.proposer = proposer;
        this.parent = parent;
    }

    HashedBlock hashed() {
        if (hashed == null) {
            hashed = new HashedBlock(this, parent == null ? SignedHeader.Id.getDefaultInstance() : parent.hashed().id);
            parent = null;
        }
        return hashed;
    }

    Proof prove(List<PathQuery> queries) {
        SignedHeader signed = hashed().signed();
        return Proof.newBuilder()
                .setGrovedbProof(treeProof(queries))
                .setQuorumType(signed.getQuorumType())
                .setQuorumHash(signed.getQuorumHash())
                .setBlockIdHash(BlockHashes.of(signed.getId()))
                .setSignature(signed.getSignature())
                .build();
    }

    ByteString treeProof(List<PathQuery> queries) {
        return ByteString.copyFrom(state.grove().prove(queries, info.protocol()));
    }

    ResponseMetadata metadata() {
        return ResponseMetadata.newBuilder()
                .setHeight(info.height())
                .setCoreHeight((int) info.coreHeight())
                .setTimeMs(info.time().toEpochMilli())
                .setProtocolVersion(info.protocol().number())
                .setChainId(info.chainId())
                .build();
    }
}
