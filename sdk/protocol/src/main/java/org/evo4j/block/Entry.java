package org.evo4j.block;

import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.proof.InvalidProofException;

/**
 * A transition and its result, as a node reports them. The hash that it sends with them is unsigned, and is ignored.
 *
 * @param index with {@code total}, it gives the sides of both paths. Neither number is itself proved
 */
record Entry(
        ProvedTransition claimed,
        Bytes resultData,
        long index,
        long total,
        List<Bytes> dataPath,
        List<Bytes> resultPath) {
    /** A total has 32 bits. */
    private static final int LONGEST_PATH = 32;

    static Entry read(Message entry) {
        Message paths = entry.message(6);
        return new Entry(
                new ProvedTransition(entry.bytes(1), (int) entry.uint32(3), entry.int64(5)),
                entry.bytes(4),
                paths.uint32(1),
                paths.uint32(2),
                path(paths, 3),
                path(paths, 4));
    }

    private static List<Bytes> path(Message paths, int field) {
        List<Bytes> path = paths.repeatedBytes(field);
        if (path.size() > LONGEST_PATH || path.stream().anyMatch(hash -> hash.size() != MerkleTree.HASH_SIZE)) {
            throw new InvalidProofException("a path is not a list of at most " + LONGEST_PATH + " hashes");
        }
        return path;
    }

    Bytes dataLeaf() {
        return claimed.hash();
    }

    Bytes resultLeaf() {
        return new Canonical()
                .number(1, Integer.toUnsignedLong(claimed.code()))
                .bytes(2, resultData)
                .number(6, claimed.fee())
                .toBytes();
    }

    /** Both paths are climbed from one place, or the result could be another transition's. */
    boolean leadsTo(Header header) {
        return MerkleTree.climb(dataLeaf(), index, total, dataPath).equals(Optional.of(header.dataHash()))
                && MerkleTree.climb(resultLeaf(), index, total, resultPath).equals(Optional.of(header.resultsHash()));
    }
}
