package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.evo4j.proto.BlockEntry;
import org.evo4j.proto.SignedHeader;

/** Makes an answer about a block as false as one call's faults say. */
record BlockFaults(Reply reply, RandomGenerator random) {
    /** @param all the block's entries, of which {@code listed} are the answer */
    List<BlockEntry> entries(List<BlockEntry> listed, List<BlockEntry> all) {
        List<BlockEntry> entries = new ArrayList<>(listed);
        if (reply.has(Fault.INCOMPLETE_LIST) && !entries.isEmpty()) {
            entries.remove(random.nextInt(entries.size()));
        }
        if (reply.has(Fault.OTHER_RESULT)) {
            entries.replaceAll(entry -> withOtherResult(entry, all));
        }
        if (reply.has(Fault.FORGED_PATH)) {
            entries.replaceAll(this::withForgedPath);
        }
        return entries;
    }

    SignedHeader proof(SignedHeader honest) {
        SignedHeader.Builder proof = honest.toBuilder();
        if (reply.has(Fault.UNKNOWN_QUORUM)) {
            proof.setQuorumHash(Prover.flipBit(proof.getQuorumHash(), random));
        }
        if (reply.has(Fault.BAD_PROOF)) {
            spoil(proof);
        }
        return proof.build();
    }

    private void spoil(SignedHeader.Builder proof) {
        SignedHeader.Header.Builder header = proof.getHeaderBuilder();
        switch (random.nextInt(5)) {
            case 0 -> proof.setSignature(Prover.flipBit(proof.getSignature(), random));
            case 1 -> header.setCoreHeight(header.getCoreHeight() + 1);
            case 2 -> header.setResultsHash(Prover.flipBit(header.getResultsHash(), random));
            case 3 -> proof.clear();
            default -> {
                // Sound in itself. Only the signature gives it away.
                header.setProposer(Prover.flipBit(header.getProposer(), random));
                proof.getIdBuilder().setHash(BlockHashes.of(header.build()));
            }
        }
    }

    /** The result and its path are sound, but another entry's: of the opposite kind if there is one. */
    private BlockEntry withOtherResult(BlockEntry entry, List<BlockEntry> all) {
        BlockEntry other = all.stream()
                .filter(each -> (each.getCode() == 0) != (entry.getCode() == 0))
                .findFirst()
                .or(() -> all.stream()
                        .filter(each -> each.getFee() != entry.getFee())
                        .findFirst())
                .orElseGet(() -> opposite(entry).build());
        BlockEntry.Builder forged = entry.toBuilder().setCode(other.getCode()).setFee(other.getFee());
        if (entry.hasPaths()) {
            forged.getPathsBuilder()
                    .clearToResultsHash()
                    .addAllToResultsHash(other.getPaths().getToResultsHashList());
        }
        return forged.build();
    }

    private BlockEntry withForgedPath(BlockEntry entry) {
        BlockEntry.Builder forged = opposite(entry);
        if (entry.hasPaths()) {
            BlockEntry.Paths.Builder paths = forged.getPathsBuilder();
            byte[] hash = new byte[32];
            random.nextBytes(hash);
            if (paths.getToResultsHashCount() == 0) {
                paths.addToResultsHash(ByteString.copyFrom(hash));
            } else {
                paths.setToResultsHash(random.nextInt(paths.getToResultsHashCount()), ByteString.copyFrom(hash));
            }
        }
        return forged.build();
    }

    private BlockEntry.Builder opposite(BlockEntry entry) {
        return entry.toBuilder()
                .setCode(entry.getCode() == 0 ? NodeErrors.madeUp(random).getCode() : 0);
    }
}
