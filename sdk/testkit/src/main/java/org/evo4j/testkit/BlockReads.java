package org.evo4j.testkit;

import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.proto.BlockEntry;
import org.evo4j.proto.BlocksRequest;
import org.evo4j.proto.BlocksResponse;
import org.evo4j.proto.OwnerTransactionsRequest;
import org.evo4j.proto.OwnerTransactionsResponse;
import org.evo4j.proto.SignedHeader;
import org.evo4j.proto.WholeBlock;

/** What one node says that its blocks hold. */
record BlockReads(Cluster cluster, DevnetNode node) {
    private static final int MAX_BLOCKS = 10;
    private static final int MAX_ANSWER_SIZE = 4_000_000;

    OwnerTransactionsResponse ofOwner(OwnerTransactionsRequest request, Reply reply) {
        Block view = node.viewWithBlockProofs(reply, "getOwnerTransactionsInBlock");
        OwnerTransactionsRequest.V0 asked = request.getV0();
        Optional<Identifier> owner =
                Optional.of(Identifier.of(asked.getOwnerId().toByteArray()));
        HashedBlock block = first(asked.getHeight(), view, reply);
        List<BlockEntry> all = asked.getProve() ? withPaths(block.entries()) : block.entries();
        List<BlockEntry> owned = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            if (block.transitions.get(i).owner().equals(owner)) {
                owned.add(all.get(i));
            }
        }
        BlockFaults faults = new BlockFaults(reply, cluster.random);
        OwnerTransactionsResponse.V0.Builder answer =
                OwnerTransactionsResponse.V0.newBuilder().addAllEntries(faults.entries(owned, all));
        if (asked.getProve()) {
            answer.setProof(faults.proof(block.signed()));
            if (answer.build().getSerializedSize() > MAX_ANSWER_SIZE) {
                throw NodeErrors.of(Status.FAILED_PRECONDITION, "the proved answer is too large; use getBlocks");
            }
        }
        return OwnerTransactionsResponse.newBuilder().setV0(answer).build();
    }

    BlocksResponse blocks(BlocksRequest request, Reply reply) {
        Block view = node.viewWithBlockProofs(reply, "getBlocks");
        BlocksRequest.V0 asked = request.getV0();
        if (asked.getCount() < 1 || asked.getCount() > MAX_BLOCKS) {
            throw new IllegalArgumentException("the count must be from 1 to " + MAX_BLOCKS);
        }
        BlocksResponse.V0.Builder page = BlocksResponse.V0.newBuilder();
        Optional<HashedBlock> next = Optional.of(first(asked.getStartHeight(), view, reply));
        long size = 0;
        while (next.isPresent() && page.getBlocksCount() < asked.getCount()) {
            WholeBlock block = whole(next.get(), asked.getProve(), reply);
            size += block.getSerializedSize();
            if (size > MAX_ANSWER_SIZE && page.getBlocksCount() > 0) {
                break;
            }
            page.addBlocks(block);
            next = cluster.ledger.block(block.getHeight() + 1, view);
        }
        return BlocksResponse.newBuilder().setV0(page).build();
    }

    /** Returns the block asked for, or for a wrong answer one beside it. */
    private HashedBlock first(long height, Block view, Reply reply) {
        if (height < 1) {
            throw new IllegalArgumentException("the height must be at least 1");
        }
        Optional<HashedBlock> found = reply.has(Fault.WRONG_ANSWER)
                ? cluster.ledger.block(height - 1, view).or(() -> cluster.ledger.block(height + 1, view))
                : cluster.ledger.block(height, view);
        return found.orElseThrow(() -> NodeErrors.of(Status.NOT_FOUND, "no block at height " + height));
    }

    private WholeBlock whole(HashedBlock block, boolean prove, Reply reply) {
        BlockFaults faults = new BlockFaults(reply, cluster.random);
        List<BlockEntry> entries = block.entries();
        SignedHeader.Header header = block.header;
        WholeBlock.Builder whole = WholeBlock.newBuilder()
                .setHeight(header.getHeight())
                .setHash(block.id.getHash())
                .setTimeMs(block.info.time().toEpochMilli())
                .setCoreHeight(header.getCoreHeight())
                .setAppHash(header.getAppHash())
                .setProposer(header.getProposer())
                .addAllEntries(faults.entries(entries, entries));
        return (prove ? whole.setProof(faults.proof(block.signed())) : whole).build();
    }

    private static List<BlockEntry> withPaths(List<BlockEntry> entries) {
        HashTree data = BlockHashes.dataTree(entries);
        HashTree results = BlockHashes.resultTree(entries);
        List<BlockEntry> proved = new ArrayList<>();
        for (int i = 0; i < entries.size(); i++) {
            proved.add(entries.get(i).toBuilder()
                    .setPaths(BlockEntry.Paths.newBuilder()
                            .setIndex(i)
                            .setTotal(entries.size())
                            .addAllToDataHash(data.path(i))
                            .addAllToResultsHash(results.path(i)))
                    .build());
        }
        return proved;
    }
}
