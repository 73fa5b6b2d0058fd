package org.evo4j.testkit.merk;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteWriter;
import org.evo4j.grove.Aggregate;
import org.evo4j.grove.MerkHash;
import org.evo4j.grove.QueryItem;
import org.evo4j.grove.TreeKind;
import org.jspecify.annotations.Nullable;

/** Writes the layers of a proof as Merk operations, in either envelope. */
final class ProofWriter {
    private static final int LONG_VALUE = 1 << 16;
    private static final int MERK_LAYER = 0;
    private static final int RANKED_LAYER = 5;

    private final ByteWriter ops = new ByteWriter();
    private final Layer layer;
    private final TreeKind kind;
    private final Aggregate aggregate;
    private final boolean oldEnvelope;

    private ProofWriter(Layer layer, TreeKind kind, boolean oldEnvelope) {
        this.kind = kind;
        this.aggregate = kind.hashed();
        this.layer = layer;
        this.oldEnvelope = oldEnvelope;
    }

    static byte[] write(Merk grove, Layer layer, boolean oldEnvelope) {
        ByteWriter out = new ByteWriter().u8(oldEnvelope ? 0 : 1);
        writeLayer(grove, layer, oldEnvelope, out);
        // The old envelope ends by saying that a layer without a match counts against the limit.
        return (oldEnvelope ? out.bool(true) : out).toArray();
    }

    private static void writeLayer(Merk tree, Layer layer, boolean oldEnvelope, ByteWriter out) {
        ProofWriter writer = new ProofWriter(layer, tree.kind, oldEnvelope);
        if (tree.kind.isRanked()) {
            writer.ops.raw(tree.rankings());
        }
        writer.subtree(requireNonNull(tree.root), null, null);
        if (!oldEnvelope) {
            out.u8(tree.kind.isRanked() ? RANKED_LAYER : MERK_LAYER);
        }
        out.bytes(writer.ops.toArray()).uint(layer.below.size());
        layer.below.forEach((key, below) ->
                writeLayer((Merk) requireNonNull(tree.get(List.of(key))), below, oldEnvelope, out.bytes(key)));
    }

    private void subtree(Node node, @Nullable Bytes low, @Nullable Bytes high) {
        QueryItem range = layer.totalled;
        if (range == null && !layer.showsBetween(low, high)) {
            op(Op.HASH).raw(node.hash(aggregate));
            return;
        }
        if (range != null && !hasEdgeOf(range, QueryItem.gap(low, high))) {
            op(Op.SUBTREE_TOTAL).raw(node.entry.hash()).raw(hash(node.left)).raw(hash(node.right));
            totals(node);
            return;
        }
        boolean hasFirst = child(node, layer.ascending, low, high);
        entry(node, range == null ? layer.shown.get(node.entry.key) : Layer.Detail.KEY);
        if (hasFirst) {
            op(Op.PARENT);
        }
        if (child(node, !layer.ascending, low, high)) {
            op(Op.CHILD);
        }
    }

    private static boolean hasEdgeOf(QueryItem range, QueryItem keys) {
        QueryItem shared = keys.intersect(range);
        return !shared.isEmpty() && !shared.equals(keys);
    }

    private boolean child(Node node, boolean left, @Nullable Bytes low, @Nullable Bytes high) {
        Node child = left ? node.left : node.right;
        if (child != null) {
            subtree(child, left ? low : node.entry.key, left ? node.entry.key : high);
        }
        return child != null;
    }

    private void entry(Node node, Layer.@Nullable Detail detail) {
        Bytes key = node.entry.key;
        Stored value = node.entry.value;
        if (detail == null) {
            op(Op.ENTRY_HASH).raw(node.entry.hash());
            totals(node);
        } else if (detail == Layer.Detail.KEY) {
            op(Op.KEY).u8(key.size()).raw(key).raw(value.valueHash());
            totals(node);
        } else if (!(value instanceof Merk || value instanceof Stored.Link)) {
            keyAndElement(Op.ITEM, Op.LONG_ITEM, key, value);
            totals(node);
        } else if (detail == Layer.Detail.RESULT && value instanceof Stored.Link link) {
            keyAndElement(Op.TARGET, Op.LONG_TARGET, key, link.target()).raw(MerkHash.value(link.elementBytes()));
        } else if (detail == Layer.Detail.RESULT
                && value instanceof Merk tree
                && !tree.isEmpty()
                && !oldEnvelope
                && !layer.below.containsKey(key)) {
            keyAndElement(Op.UNOPENED_TREE, Op.UNOPENED_TREE, key, tree).raw(tree.valueHash());
            feature(node).raw(tree.rootHash());
        } else if (aggregate == Aggregate.NONE) {
            keyAndElement(Op.ELEMENT, Op.ELEMENT, key, value).raw(value.valueHash());
        } else {
            keyAndElement(Op.ELEMENT_WITH_FEATURE, Op.ELEMENT_WITH_FEATURE, key, value)
                    .raw(value.valueHash());
            feature(node);
        }
    }

    private void totals(Node node) {
        ops.raw(aggregate.encode(node.total.count(), node.total.sum()));
    }

    /** The totals in their other form. Those that no hash covers are left out. */
    private ByteWriter feature(Node node) {
        if (aggregate == Aggregate.NONE) {
            return ops.u8(TreeKind.PLAIN.feature());
        }
        ops.u8(kind.feature());
        if (kind.counts()) {
            ops.leb128(node.total.count());
        }
        long sum = node.total.sum().longValue();
        if (aggregate == Aggregate.COUNT_WIDE_SUM) {
            return ops.fixed(node.total.sum().shiftRight(Long.SIZE).longValue(), Long.BYTES)
                    .fixed(sum, Long.BYTES);
        }
        return kind.sums() ? ops.leb128((sum << 1) ^ (sum >> 63)) : ops;
    }

    private byte[] hash(@Nullable Node node) {
        return node == null ? MerkHash.empty() : node.hash(aggregate);
    }

    private ByteWriter keyAndElement(Op usual, Op whenLong, Bytes key, Stored value) {
        byte[] element = value.elementBytes();
        boolean isLong = element.length >= LONG_VALUE;
        return op(isLong ? whenLong : usual)
                .u8(key.size())
                .raw(key)
                .fixed(element.length, isLong ? 4 : 2)
                .raw(element);
    }

    private ByteWriter op(Op op) {
        return ops.u8(op.code(aggregate, layer.ascending));
    }
}
