package org.evo4j.block;

import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.codec.Hashes;

/** The tree of RFC 6962, which holds a block's header fields, its transitions and their results. */
final class MerkleTree {
    static final int HASH_SIZE = 32;

    private static final byte[] LEAF = {0};
    private static final byte[] BRANCH = {1};

    private MerkleTree() {}

    static Bytes root(List<Bytes> leaves) {
        if (leaves.size() <= 1) {
            return leaves.isEmpty() ? Bytes.of(Hashes.sha256()) : leaf(leaves.get(0));
        }
        int left = (int) leftSize(leaves.size());
        return branch(root(leaves.subList(0, left)), root(leaves.subList(left, leaves.size())));
    }

    /**
     * Returns the root that a path leads to, or nothing if it is no path of that place.
     *
     * @param path the siblings' hashes of {@link #HASH_SIZE} bytes, lowest first
     */
    static Optional<Bytes> climb(Bytes leaf, long index, long total, List<Bytes> path) {
        if (index >= total || (total == 1) != path.isEmpty()) {
            return Optional.empty();
        }
        if (path.isEmpty()) {
            return Optional.of(leaf(leaf));
        }
        Bytes sibling = path.get(path.size() - 1);
        List<Bytes> below = path.subList(0, path.size() - 1);
        long left = leftSize(total);
        return index < left
                ? climb(leaf, index, left, below).map(own -> branch(own, sibling))
                : climb(leaf, index - left, total - left, below).map(own -> branch(sibling, own));
    }

    private static long leftSize(long total) {
        return Long.highestOneBit(total - 1);
    }

    private static Bytes leaf(Bytes content) {
        return Bytes.of(Hashes.sha256(LEAF, content.toArray()));
    }

    private static Bytes branch(Bytes left, Bytes right) {
        return Bytes.of(Hashes.sha256(BRANCH, left.toArray(), right.toArray()));
    }
}
