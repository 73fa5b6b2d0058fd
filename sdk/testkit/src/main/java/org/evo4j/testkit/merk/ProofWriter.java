package org.evo4j.testkit.merk;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteWriter;
import org.evo4j.grove.Aggregate;
import org.evo4j.grove.MerkHash;
import org.jspecify.annotations.Nullable;

/** Writes the layers of a proof as Merk operations, in either envelope. */
final class ProofWriter {
    /** An operation's code when ascending and when descending. */
    private enum Op {
        HASH(0x01, 0x08),
        ENTRY_HASH(0x02, 0x09),
        ITEM(0x03, 0x0a),
        ELEMENT(0x04, 0x0b),
        KEY(0x05, 0x0c),
        TARGET(0x06, 0x0d),
        COUNTED_ITEM(0x14, 0x16),
        COUNTED_ENTRY_HASH(0x15, 0x17),
        COUNTED_KEY(0x1a, 0x1b),
        UNOPENED_TREE(0x1c, 0x1d),
        LONG_ITEM(0x20, 0x28),
        LONG_TARGET(0x22, 0x2a),
        PARENT(0x10, 0x12),
        CHILD(0x11, 0x13);

        final int ascending;
        final int descending;

        Op(int ascending, int descending) {
            this.ascending = ascending;
            this.descending = descending;
        }
    }

    private static final int LONG_VALUE = 1 << 16;

    private final ByteWriter ops = new ByteWriter();
    private final Layer layer;
    private final Aggregate aggregate;
    private final boolean oldEnvelope;

    private ProofWriter(Layer layer, Aggregate aggregate, boolean oldEnvelope) {
        this.aggregate = aggregate;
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
        ProofWriter writer = new ProofWriter(layer, tree.kind.hashed(), oldEnvelope);
        writer.subtree(requireNonNull(tree.root), null, null);
        if (!oldEnvelope) {
            out.u8(0); // a Merk layer
        }
        out.bytes(writer.ops.toArray()).uint(layer.below.size());
        layer.below.forEach((key, below) ->
                writeLayer((Merk) requireNonNull(tree.get(List.of(key))), below, oldEnvelope, out.bytes(key)));
    }

    private void subtree(Node node, @Nullable Bytes low, @Nullable Bytes high) {
        if (!layer.showsBetween(low, high)) {
            op(Op.HASH).raw(node.hash(aggregate));
            return;
        }
        boolean hasFirst = child(node, layer.ascending, low, high);
        entry(node.entry);
        ops.raw(aggregate.encode(node.count, BigInteger.ZERO));
        if (hasFirst) {
            op(Op.PARENT);
        }
        if (child(node, !layer.ascending, low, high)) {
            op(Op.CHILD);
        }
    }

    private boolean child(Node node, boolean left, @Nullable Bytes low, @Nullable Bytes high) {
        Node child = left ? node.left : node.right;
        if (child != null) {
            subtree(child, left ? low : node.entry.key, left ? node.entry.key : high);
        }
        return child != null;
    }

    private void entry(Entry entry) {
        Layer.Detail detail = layer.shown.get(entry.key);
        Stored value = entry.value;
        boolean counted = aggregate == Aggregate.COUNT;
        if (detail == null) {
            op(counted ? Op.COUNTED_ENTRY_HASH : Op.ENTRY_HASH).raw(entry.hash());
        } else if (detail == Layer.Detail.KEY) {
            op(counted ? Op.COUNTED_KEY : Op.KEY)
                    .u8(entry.key.size())
                    .raw(entry.key)
                    .raw(value.valueHash());
        } else if (counted) {
            keyAndElement(Op.COUNTED_ITEM, Op.COUNTED_ITEM, entry.key, value);
        } else if (value instanceof Stored.Item || value instanceof Stored.Sum) {
            keyAndElement(Op.ITEM, Op.LONG_ITEM, entry.key, value);
        } else if (detail == Layer.Detail.RESULT && value instanceof Stored.Link link) {
            keyAndElement(Op.TARGET, Op.LONG_TARGET, entry.key, link.target())
                    .raw(MerkHash.value(link.element().toBytes()));
        } else if (detail == Layer.Detail.RESULT
                && value instanceof Merk tree
                && !tree.isEmpty()
                && !oldEnvelope
                && !layer.below.containsKey(entry.key)) {
            keyAndElement(Op.UNOPENED_TREE, Op.UNOPENED_TREE, entry.key, tree)
                    .raw(tree.valueHash())
                    .u8(0) // no count or sum
                    .raw(tree.rootHash());
        } else {
            keyAndElement(Op.ELEMENT, Op.ELEMENT, entry.key, value).raw(value.valueHash());
        }
    }

    private ByteWriter keyAndElement(Op usual, Op whenLong, Bytes key, Stored value) {
        byte[] element = value.element().toBytes();
        boolean isLong = element.length >= LONG_VALUE;
        return op(isLong ? whenLong : usual)
                .u8(key.size())
                .raw(key)
                .fixed(element.length, isLong ? 4 : 2)
                .raw(element);
    }

    private ByteWriter op(Op op) {
        return ops.u8(layer.ascending ? op.ascending : op.descending);
    }
}
