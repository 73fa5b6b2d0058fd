package org.evo4j.testkit.merk;

import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.grove.Aggregate;
import org.evo4j.grove.MerkHash;
import org.evo4j.grove.Total;
import org.jspecify.annotations.Nullable;

/** A node of a persistent AVL tree. It is hashed only once a proof needs it. */
final class Node {
    final Entry entry;
    final @Nullable Node left;
    final @Nullable Node right;
    final Total total;
    private final int height;
    private byte @Nullable [] hash;

    private Node(@Nullable Node left, Entry entry, @Nullable Node right) {
        this.entry = entry;
        this.left = left;
        this.right = right;
        this.total = total(left).plus(entry.share).plus(total(right));
        this.height = 1 + Math.max(height(left), height(right));
    }

    /** A node stays in trees of one kind, so it is always asked with the same aggregate. */
    byte[] hash(Aggregate aggregate) {
        if (hash == null) {
            hash = MerkHash.node(
                    entry.hash(),
                    left == null ? null : left.hash(aggregate),
                    right == null ? null : right.hash(aggregate),
                    aggregate.encode(total.count(), total.sum()));
        }
        return hash;
    }

    static Total total(@Nullable Node node) {
        return node == null ? Total.ZERO : node.total;
    }

    static int height(@Nullable Node node) {
        return node == null ? 0 : node.height;
    }

    static void collectKeys(@Nullable Node node, List<Bytes> keys) {
        if (node != null) {
            collectKeys(node.left, keys);
            keys.add(node.entry.key);
            collectKeys(node.right, keys);
        }
    }

    static Node put(@Nullable Node node, Entry entry) {
        if (node == null) {
            return new Node(null, entry, null);
        }
        int order = entry.key.compareTo(node.entry.key);
        if (order == 0) {
            return new Node(node.left, entry, node.right);
        }
        return order < 0
                ? balanced(put(node.left, entry), node.entry, node.right)
                : balanced(node.left, node.entry, put(node.right, entry));
    }

    static @Nullable Node remove(@Nullable Node node, Bytes key) {
        if (node == null) {
            return null;
        }
        int order = key.compareTo(node.entry.key);
        if (order != 0) {
            return order < 0
                    ? balanced(remove(node.left, key), node.entry, node.right)
                    : balanced(node.left, node.entry, remove(node.right, key));
        }
        if (node.right == null) {
            return node.left;
        }
        Node next = node.right;
        while (next.left != null) {
            next = next.left;
        }
        return balanced(node.left, next.entry, remove(node.right, next.entry.key));
    }

    private static Node balanced(@Nullable Node left, Entry entry, @Nullable Node right) {
        if (left != null && left.height > height(right) + 1) {
            Node inner = left.right;
            return inner == null || inner.height <= height(left.left)
                    ? new Node(left.left, left.entry, new Node(inner, entry, right))
                    : new Node(
                            new Node(left.left, left.entry, inner.left),
                            inner.entry,
                            new Node(inner.right, entry, right));
        }
        if (right != null && right.height > height(left) + 1) {
            Node inner = right.left;
            return inner == null || inner.height <= height(right.right)
                    ? new Node(new Node(left, entry, inner), right.entry, right.right)
                    : new Node(
                            new Node(left, entry, inner.left),
                            inner.entry,
                            new Node(inner.right, right.entry, right.right));
        }
        return new Node(left, entry, right);
    }
}
