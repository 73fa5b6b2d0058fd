package org.evo4j.testkit;

import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.block.BlockResponses;
import org.evo4j.block.ProvedTransition;
import org.evo4j.proto.BlocksRequest;
import org.evo4j.proto.BlocksResponse;
import org.evo4j.proto.OwnerTransactionsRequest;
import org.evo4j.proto.OwnerTransactionsResponse;
import org.evo4j.proto.TransitionStatusRequest;
import org.evo4j.proto.TransitionStatusResponse;
import org.evo4j.transition.SignedTransition;
import org.evo4j.verify.Verifier;

/** Asks node 0 about its blocks. */
final class BlockWire {
    private final Wire wire;
    private final Verifier verifier;

    BlockWire(Wire wire) {
        this.wire = wire;
        this.verifier = wire.verifier();
    }

    /** Makes one block of these transitions, and returns its height. */
    long mine(SignedTransition... transitions) {
        for (SignedTransition signed : transitions) {
            wire.send(0, signed);
        }
        wire.devnet.produceBlock();
        return wire.chain.height();
    }

    /** Returns what really ran in a block. */
    List<ProvedTransition> executed(long height) {
        return wire.chain.executed().stream()
                .filter(ran -> ran.height() == height)
                .map(ran -> new ProvedTransition(
                        Bytes.of(ran.transition().toBytes()),
                        ran.error().map(error -> error.code()).orElse(0),
                        ran.fee()))
                .toList();
    }

    static OwnerTransactionsRequest ownerRequest(long height, Bytes owner, boolean prove) {
        OwnerTransactionsRequest.Builder request = OwnerTransactionsRequest.newBuilder();
        request.getV0Builder().setHeight(height).setOwnerId(Wire.wire(owner)).setProve(prove);
        return request.build();
    }

    OwnerTransactionsResponse askOwner(long height, Bytes owner, boolean prove) {
        return wire.node(0).getOwnerTransactionsInBlock(ownerRequest(height, owner, prove));
    }

    BlocksResponse askBlocks(long start, int count, boolean prove) {
        BlocksRequest.Builder request = BlocksRequest.newBuilder();
        request.getV0Builder().setStartHeight(start).setCount(count).setProve(prove);
        return wire.node(0).getBlocks(request.build());
    }

    TransitionStatusResponse.V0 status(SignedTransition signed) {
        TransitionStatusRequest.Builder request = TransitionStatusRequest.newBuilder();
        request.getV0Builder().setHash(Wire.wire(signed.hash()));
        return wire.node(0).getRecentStateTransitionStatus(request.build()).getV0();
    }

    List<ProvedTransition> owned(long height, Identifier owner) {
        return BlockResponses.ofOwner(
                        Bytes.of(askOwner(height, owner.bytes(), true).toByteArray()), height)
                .verify(verifier)
                .value();
    }

    List<ProvedTransition> whole(long height) {
        return BlockResponses.ofBlocks(Bytes.of(askBlocks(height, 1, true).toByteArray()), height, 1)
                .get(0)
                .verify(verifier)
                .value();
    }
}
