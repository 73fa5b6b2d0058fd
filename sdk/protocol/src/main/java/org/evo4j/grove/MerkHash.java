package org.evo4j.grove;

import org.jspecify.annotations.Nullable;

/** The hashes that bind a Merk tree. Each is 32 bytes; a missing child, like an empty tree, hashes as zeros. */
public final class MerkHash {
    public static final int SIZE = 32;

    private MerkHash() {}

    /** The root of an empty tree. */
    public static byte[] empty() {
        return new byte[SIZE];
    }

    /** The value hash of an item, and the first half of a tree's or a reference's. */
    public static byte[] value(byte[] element) {
        byte[] input = withLength(element, 0);
        return Blake3.hash(input, lengthSize(element) + element.length);
    }

    /** The value hash of a tree or a reference: its element's hash, then its root or its target's hash. */
    public static byte[] combine(byte[] first, byte[] second) {
        byte[] input = Blake3.buffer(2 * SIZE);
        System.arraycopy(first, 0, input, 0, SIZE);
        System.arraycopy(second, 0, input, SIZE, SIZE);
        return Blake3.hash(input, 2 * SIZE);
    }

    /** The value hash of a ranked tree, which also binds the digest of its rankings. */
    public static byte[] combine(byte[] elementHash, byte[] root, byte[] rankings) {
        return node(elementHash, root, rankings, null);
    }

    public static byte[] keyValue(byte[] key, byte[] valueHash) {
        byte[] input = withLength(key, SIZE);
        int end = lengthSize(key) + key.length;
        System.arraycopy(valueHash, 0, input, end, SIZE);
        return Blake3.hash(input, end + SIZE);
    }

    /** The hash of a node. The aggregate is what a provable count or sum tree appends. */
    public static byte[] node(
            byte[] keyValueHash, byte @Nullable [] left, byte @Nullable [] right, byte @Nullable [] aggregate) {
        int length = 3 * SIZE + (aggregate == null ? 0 : aggregate.length);
        byte[] input = Blake3.buffer(length);
        System.arraycopy(keyValueHash, 0, input, 0, SIZE);
        if (left != null) {
            System.arraycopy(left, 0, input, SIZE, SIZE);
        }
        if (right != null) {
            System.arraycopy(right, 0, input, 2 * SIZE, SIZE);
        }
        if (aggregate != null) {
            System.arraycopy(aggregate, 0, input, 3 * SIZE, aggregate.length);
        }
        return Blake3.hash(input, length);
    }

    /** A buffer that starts with the LEB128 length of the bytes, then the bytes. */
    private static byte[] withLength(byte[] bytes, int spare) {
        int prefix = lengthSize(bytes);
        byte[] input = Blake3.buffer(prefix + bytes.length + spare);
        for (int i = 0; i < prefix; i++) {
            input[i] = (byte) (((bytes.length >>> (7 * i)) & 0x7f) | (i < prefix - 1 ? 0x80 : 0));
        }
        System.arraycopy(bytes, 0, input, prefix, bytes.length);
        return input;
    }

    private static int lengthSize(byte[] bytes) {
        return (38 - Integer.numberOfLeadingZeros(bytes.length | 1)) / 7;
    }
}
