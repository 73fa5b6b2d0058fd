package org.evo4j.block;

import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proof.UnknownQuorumException;
import org.evo4j.verify.BlockSignature;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;

/** What a node says about the block that it was asked for. None of it is believed until {@link #verify} returns. */
public final class BlockProof {
    private final Header header;
    private final BlockId id;
    private final BlockSignature signature;
    private final List<Entry> entries;
    private final boolean whole;

    /** @param whole whether the entries are said to be all of the block's, so that they need no paths */
    BlockProof(long height, Message proof, List<Entry> entries, boolean whole) {
        this.header = new Header(proof.message(1));
        this.id = BlockId.read(proof.message(2));
        this.signature = new BlockSignature(
                header.info(),
                (int) proof.uint32(5),
                proof.bytes(4),
                (int) proof.uint32(3),
                id.hashInVote(),
                proof.bytes(6));
        this.entries = entries;
        this.whole = whole;
        if (block().height() != height) {
            throw new InvalidProofException("the answer is for block " + block().height() + ", not " + height);
        }
    }

    /** Returns the block as the node describes it. */
    public BlockInfo block() {
        return signature.block();
    }

    /** Returns what the node says that the block holds. */
    public List<ProvedTransition> claimed() {
        return entries.stream().map(Entry::claimed).toList();
    }

    /**
     * Returns the transitions that the block is proved to hold, however old it is. An answer about one owner proves
     * neither that they are that owner's nor that there are no others.
     *
     * @throws InvalidProofException if the node is at fault
     * @throws UnknownQuorumException if the signer's key is not to be had
     * @throws UpgradeRequiredException on an unknown form. This too can be a lie, so another node is worth asking
     */
    public Verified<List<ProvedTransition>> verify(Verifier verifier) {
        Bytes root = header.appHash();
        if (!header.hash().equals(id.hash())
                || !Bytes.of(BlockSignature.stateId(block(), root)).equals(id.stateId())) {
            throw header.hasUnknownFields()
                    ? new UpgradeRequiredException("a field of a block's header")
                    : mismatch("the header does not hash to the block's id");
        }
        if (whole) {
            checkRoots();
        } else {
            checkPaths();
        }
        return verifier.signed(root, signature, this::claimed);
    }

    private void checkRoots() {
        if (!MerkleTree.root(entries.stream().map(Entry::dataLeaf).toList()).equals(header.dataHash())) {
            throw mismatch("the transitions do not hash to the header's root");
        }
        if (!MerkleTree.root(entries.stream().map(Entry::resultLeaf).toList()).equals(header.resultsHash())) {
            throw mismatch("the results do not hash to the header's root");
        }
    }

    private void checkPaths() {
        // Under one total, different indexes are different leaves, so no transition is counted twice.
        if (entries.stream().mapToLong(Entry::total).distinct().count() > 1
                || entries.stream().mapToLong(Entry::index).distinct().count() < entries.size()) {
            throw new InvalidProofException("the paths are not of different places in one block");
        }
        for (Entry entry : entries) {
            if (!entry.leadsTo(header)) {
                throw mismatch("the paths of transition " + entry.dataLeaf() + " do not lead to the header's roots");
            }
        }
    }

    /** A newer protocol may hash its blocks in another way. */
    private Evo4jException mismatch(String reason) {
        return block().protocol().isUnknown()
                ? new UpgradeRequiredException("the block proof of protocol " + block().protocol())
                : new InvalidProofException(reason);
    }
}
