package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import org.evo4j.codec.Hashes;

/** A block's Merkle tree, built level by level and apart from the verifier's. A node without a sibling moves up as it is. */
final class HashTree {
    private final List<List<byte[]>> levels = new ArrayList<>();

    HashTree(List<ByteString> leaves) {
        List<byte[]> level = leaves.stream()
                .map(leaf -> Hashes.sha256(new byte[] {0}, leaf.toByteArray()))
                .toList();
        levels.add(level);
        while (level.size() > 1) {
            level = above(level);
            levels.add(level);
        }
    }

    private static List<byte[]> above(List<byte[]> level) {
        List<byte[]> above = new ArrayList<>();
        for (int i = 0; i < level.size(); i += 2) {
            above.add(
                    i + 1 < level.size()
                            ? Hashes.sha256(new byte[] {1}, level.get(i), level.get(i + 1))
                            : level.get(i));
        }
        return above;
    }

    ByteString root() {
        List<byte[]> top = levels.get(levels.size() - 1);
        return ByteString.copyFrom(top.isEmpty() ? Hashes.sha256() : top.get(0));
    }

    /** Returns a leaf's siblings, lowest first. */
    List<ByteString> path(int index) {
        List<ByteString> path = new ArrayList<>();
        for (int height = 0; height < levels.size(); height++) {
            int sibling = (index >> height) ^ 1;
            if (sibling < levels.get(height).size()) {
                path.add(ByteString.copyFrom(levels.get(height).get(sibling)));
            }
        }
        return path;
    }
}
