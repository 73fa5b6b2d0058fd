package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.codec.Hashes;
import org.evo4j.grove.PathQuery;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proto.Proof;
import org.evo4j.proto.ResponseMetadata;
import org.evo4j.testkit.chain.State;
import org.evo4j.verify.BlockSignature;
import org.jspecify.annotations.Nullable;

/** A block and the state after it. It is hashed and signed only when someone asks for a proof. */
final class Block {
    final BlockInfo info;
    final State state;
    final Quorum quorum;
    private @Nullable Proof signed;

    Block(BlockInfo info, State state, Quorum quorum) {
        this.info = info;
        this.state = state;
        this.quorum = quorum;
    }

    byte[] id() {
        return Hashes.sha256((info.chainId() + " " + info.height()).getBytes(UTF_8));
    }

    Proof prove(List<PathQuery> queries) {
        return signature().toBuilder().setGrovedbProof(treeProof(queries)).build();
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

    private Proof signature() {
        if (signed == null) {
            byte[] digest = new BlockSignature(info, Quorum.TYPE, quorum.hash(), 0, Bytes.of(id()), Bytes.EMPTY)
                    .digest(Bytes.of(state.grove().rootHash()));
            signed = Proof.newBuilder()
                    .setQuorumType(Quorum.TYPE)
                    .setQuorumHash(ByteString.copyFrom(quorum.hash().toArray()))
                    .setBlockIdHash(ByteString.copyFrom(id()))
                    .setSignature(ByteString.copyFrom(quorum.sign(digest)))
                    .build();
        }
        return signed;
    }
}
