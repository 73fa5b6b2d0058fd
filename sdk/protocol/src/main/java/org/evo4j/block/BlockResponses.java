package org.evo4j.block;

import java.util.ArrayList;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.proof.InvalidProofException;

/**
 * Reads the responses that hold block proofs, without verifying them. A malformed one, or one about other heights,
 * throws {@link InvalidProofException}, and one of an unknown version {@link UpgradeRequiredException}.
 */
public final class BlockResponses {
    private BlockResponses() {}

    /** Reads the response to {@code getOwnerTransactionsInBlock}. */
    public static BlockProof ofOwner(Bytes response, long height) {
        Message answer = firstVersion(response);
        return new BlockProof(height, answer.message(2), entries(answer, 1), false);
    }

    /** Reads the response to {@code getBlocks}. A short page proves nothing about the chain's height. */
    public static List<BlockProof> ofBlocks(Bytes response, long startHeight, int count) {
        Message page = firstVersion(response);
        if (page.count(1) > count) {
            throw new InvalidProofException("the answer holds more than the " + count + " blocks asked for");
        }
        List<BlockProof> blocks = new ArrayList<>();
        // A block's first six fields are unsigned copies from its header, and are ignored.
        for (Message block : page.messages(1).toList()) {
            blocks.add(new BlockProof(startHeight + blocks.size(), block.message(8), entries(block, 7), true));
        }
        return List.copyOf(blocks);
    }

    /** Whether a response to {@code getBlocks} says that the node has none of them. Never throws. */
    public static boolean isEmptyPage(Bytes response) {
        try {
            return !firstVersion(response).has(1);
        } catch (InvalidProofException | UpgradeRequiredException unreadable) {
            return false;
        }
    }

    private static Message firstVersion(Bytes response) {
        Message versions = Message.parse(response);
        if (!versions.has(1)) {
            throw versions.hasFieldAbove(1)
                    ? new UpgradeRequiredException("the version of a block proof's response")
                    : new InvalidProofException("the answer is empty");
        }
        return versions.message(1);
    }

    private static List<Entry> entries(Message holder, int field) {
        return holder.messages(field).map(Entry::read).toList();
    }
}
