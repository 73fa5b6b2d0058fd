package org.evo4j.grove;

import java.math.BigInteger;
import java.util.Arrays;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.grove.OpCode.Form;
import org.jspecify.annotations.Nullable;

/** One node of a Merk proof: what it reveals, and the hashes of the children that it has adopted. */
final class MerkNode {
    private static final int MAX_HEIGHT = 92;

    /** Null if the node shows only a hash. */
    final @Nullable Bytes key;

    /** Null unless the node shows its element. An item is already bound by the hash; a tree is not yet. */
    final byte @Nullable [] element;

    final byte[] valueHash;

    /** Whether the node carried its tree's root, and that root reproduced the value hash. */
    final boolean carriesRoot;

    final OpCode op;
    final byte @Nullable [] aggregate;

    @Nullable
    MerkNode leftChild;

    @Nullable
    MerkNode rightChild;

    private final byte[] hash;
    private byte @Nullable [] left;
    private byte @Nullable [] right;
    private int height = 1;

    MerkNode(OpCode op, ByteReader in, boolean oldEnvelope) {
        Form form = op.form();
        this.op = op;
        carriesRoot = form == Form.HASHED_WITH_CHILD;
        if (isCollapsed() || form == Form.KEY_VALUE_HASH) {
            key = null;
            element = null;
            hash = in.raw(MerkHash.SIZE);
            valueHash = hash;
            if (form == Form.SUBTREE_TOTAL) {
                left = in.raw(MerkHash.SIZE);
                right = in.raw(MerkHash.SIZE);
            }
        } else {
            byte[] keyBytes = in.raw(in.u8());
            key = Bytes.of(keyBytes);
            element = form == Form.BOUNDARY ? null : in.raw(in.bounded(in.fixed(op.lengthWidth())));
            valueHash = element == null ? in.raw(MerkHash.SIZE) : readValueHash(form, element, in, oldEnvelope);
            hash = MerkHash.keyValue(keyBytes, valueHash);
        }
        if (form == Form.HASHED_WITH_FEATURE || carriesRoot) {
            aggregate = readFeature(in);
        } else {
            aggregate = op.aggregate() == Aggregate.NONE
                    ? null
                    : in.raw(op.aggregate().width());
        }
        if (carriesRoot && element != null) {
            byte[] root = in.raw(MerkHash.SIZE);
            if (!Arrays.equals(valueHash, MerkHash.combine(MerkHash.value(element), root))) {
                throw in.error("a tree's root does not match its hash");
            }
        }
    }

    private static byte[] readValueHash(Form form, byte[] element, ByteReader in, boolean oldEnvelope) {
        if (form == Form.ITEM) {
            return MerkHash.value(element);
        }
        byte[] stated = in.raw(MerkHash.SIZE);
        if (form == Form.REFERENCE) {
            return MerkHash.combine(stated, MerkHash.value(element));
        }
        // These forms hash the stated value hash and not the element, so an item in one could be anything.
        if (ElementCodec.isItem(element) && !(oldEnvelope && Arrays.equals(stated, MerkHash.value(element)))) {
            throw in.error("an item is not bound by its hash");
        }
        return stated;
    }

    /** Reads a node's feature and returns the part of it that is hashed. */
    private static byte @Nullable [] readFeature(ByteReader in) {
        int tag = in.u8();
        TreeKind kind = TreeKind.ofFeature(tag);
        long count = kind.counts ? in.leb128() : 0;
        BigInteger sum = BigInteger.ZERO;
        if (kind.sumWidth == 16) {
            sum = new BigInteger(in.raw(16));
        } else if (kind.sumWidth == 8) {
            long zigzag = in.leb128();
            sum = BigInteger.valueOf((zigzag >>> 1) ^ -(zigzag & 1));
        }
        return kind.hashed().encode(count, sum);
    }

    void adopt(MerkNode child, boolean asLeft, ByteReader in) {
        // A child of a collapsed subtree would not enter any hash.
        if (isCollapsed() || (asLeft ? left : right) != null) {
            throw in.error("a node has no room for a child");
        }
        height = Math.max(height, child.height + 1);
        if (height > MAX_HEIGHT) {
            throw in.error("a tree is higher than " + MAX_HEIGHT);
        }
        if (asLeft) {
            left = child.subtreeHash();
            leftChild = child;
        } else {
            right = child.subtreeHash();
            rightChild = child;
        }
    }

    byte[] subtreeHash() {
        return op.form() == Form.SUBTREE_HASH ? hash : MerkHash.node(hash, left, right, aggregate);
    }

    private boolean isCollapsed() {
        return op.form() == Form.SUBTREE_HASH || op.form() == Form.SUBTREE_TOTAL;
    }
}
