package org.evo4j.grove;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * One-shot BLAKE3-256. A proof is hundreds of hashes of one or two blocks, where a streaming digest spends most of its
 * time on set-up and buffering. Tests compare this with Bouncy Castle's.
 */
final class Blake3 {
    private static final int BLOCK = 64;
    private static final int CHUNK = 1024;
    private static final int CHUNK_START = 1;
    private static final int CHUNK_END = 2;
    private static final int PARENT = 4;
    private static final int ROOT = 8;
    private static final int[] IV = {
        0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19
    };
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final byte[] FIRST_STATE = firstState();

    private Blake3() {}

    /** Returns zeroed room for an input, in whole blocks. */
    static byte[] buffer(int length) {
        return new byte[Math.max(BLOCK, (length + BLOCK - 1) & -BLOCK)];
    }

    /** Hashes the start of a {@link #buffer}, whose rest must still be zero. */
    static byte[] hash(byte[] buffer, int length) {
        return length <= CHUNK ? chunk(buffer, 0, length, ROOT) : tree(buffer, 0, length, ROOT);
    }

    private static byte[] tree(byte[] input, int start, int length, int root) {
        if (length <= CHUNK) {
            return chunk(input, start, length, root);
        }
        int left = Integer.highestOneBit(length - 1);
        byte[] children = Arrays.copyOf(tree(input, start, left, 0), BLOCK);
        System.arraycopy(tree(input, start + left, length - left, 0), 0, children, 32, 32);
        byte[] state = new byte[32];
        compress(FIRST_STATE, children, 0, BLOCK, 0, PARENT | root, state);
        return state;
    }

    private static byte[] chunk(byte[] input, int start, int length, int root) {
        byte[] state = new byte[32];
        int done = 0;
        do {
            int size = Math.min(BLOCK, length - done);
            int flags = (done == 0 ? CHUNK_START : 0) | (done + size == length ? CHUNK_END | root : 0);
            compress(done == 0 ? FIRST_STATE : state, input, start + done, size, start / CHUNK, flags, state);
            done += size;
        } while (done < length);
        return state;
    }

    // State and message stay in locals, which the compiler keeps in registers as it cannot an array's elements.
    private static void compress(byte[] state, byte[] input, int at, int size, int counter, int flags, byte[] out) {
        int m0 = word(input, at),
                m1 = word(input, at + 4),
                m2 = word(input, at + 8),
                m3 = word(input, at + 12),
                m4 = word(input, at + 16),
                m5 = word(input, at + 20),
                m6 = word(input, at + 24),
                m7 = word(input, at + 28);
        int m8 = word(input, at + 32),
                m9 = word(input, at + 36),
                m10 = word(input, at + 40),
                m11 = word(input, at + 44),
                m12 = word(input, at + 48),
                m13 = word(input, at + 52),
                m14 = word(input, at + 56),
                m15 = word(input, at + 60);
        int a0 = word(state, 0), a1 = word(state, 4), a2 = word(state, 8), a3 = word(state, 12);
        int b0 = word(state, 16), b1 = word(state, 20), b2 = word(state, 24), b3 = word(state, 28);
        int c0 = IV[0], c1 = IV[1], c2 = IV[2], c3 = IV[3];
        int d0 = counter, d1 = 0, d2 = size, d3 = flags;
        for (int round = 0; round < 7; round++) {
            // Mix the columns.
            a0 += b0 + m0;
            d0 = Integer.rotateRight(d0 ^ a0, 16);
            c0 += d0;
            b0 = Integer.rotateRight(b0 ^ c0, 12);
            a0 += b0 + m1;
            d0 = Integer.rotateRight(d0 ^ a0, 8);
            c0 += d0;
            b0 = Integer.rotateRight(b0 ^ c0, 7);
            a1 += b1 + m2;
            d1 = Integer.rotateRight(d1 ^ a1, 16);
            c1 += d1;
            b1 = Integer.rotateRight(b1 ^ c1, 12);
            a1 += b1 + m3;
            d1 = Integer.rotateRight(d1 ^ a1, 8);
            c1 += d1;
            b1 = Integer.rotateRight(b1 ^ c1, 7);
            a2 += b2 + m4;
            d2 = Integer.rotateRight(d2 ^ a2, 16);
            c2 += d2;
            b2 = Integer.rotateRight(b2 ^ c2, 12);
            a2 += b2 + m5;
            d2 = Integer.rotateRight(d2 ^ a2, 8);
            c2 += d2;
            b2 = Integer.rotateRight(b2 ^ c2, 7);
            a3 += b3 + m6;
            d3 = Integer.rotateRight(d3 ^ a3, 16);
            c3 += d3;
            b3 = Integer.rotateRight(b3 ^ c3, 12);
            a3 += b3 + m7;
            d3 = Integer.rotateRight(d3 ^ a3, 8);
            c3 += d3;
            b3 = Integer.rotateRight(b3 ^ c3, 7);
            // Mix the diagonals.
            a0 += b1 + m8;
            d3 = Integer.rotateRight(d3 ^ a0, 16);
            c2 += d3;
            b1 = Integer.rotateRight(b1 ^ c2, 12);
            a0 += b1 + m9;
            d3 = Integer.rotateRight(d3 ^ a0, 8);
            c2 += d3;
            b1 = Integer.rotateRight(b1 ^ c2, 7);
            a1 += b2 + m10;
            d0 = Integer.rotateRight(d0 ^ a1, 16);
            c3 += d0;
            b2 = Integer.rotateRight(b2 ^ c3, 12);
            a1 += b2 + m11;
            d0 = Integer.rotateRight(d0 ^ a1, 8);
            c3 += d0;
            b2 = Integer.rotateRight(b2 ^ c3, 7);
            a2 += b3 + m12;
            d1 = Integer.rotateRight(d1 ^ a2, 16);
            c0 += d1;
            b3 = Integer.rotateRight(b3 ^ c0, 12);
            a2 += b3 + m13;
            d1 = Integer.rotateRight(d1 ^ a2, 8);
            c0 += d1;
            b3 = Integer.rotateRight(b3 ^ c0, 7);
            a3 += b0 + m14;
            d2 = Integer.rotateRight(d2 ^ a3, 16);
            c1 += d2;
            b0 = Integer.rotateRight(b0 ^ c1, 12);
            a3 += b0 + m15;
            d2 = Integer.rotateRight(d2 ^ a3, 8);
            c1 += d2;
            b0 = Integer.rotateRight(b0 ^ c1, 7);
            // Permute the message, which takes two cycles of eight.
            int first = m0;
            m0 = m2;
            m2 = m3;
            m3 = m10;
            m10 = m12;
            m12 = m9;
            m9 = m11;
            m11 = m5;
            m5 = first;
            first = m1;
            m1 = m6;
            m6 = m4;
            m4 = m7;
            m7 = m13;
            m13 = m14;
            m14 = m15;
            m15 = m8;
            m8 = first;
        }
        WORD.set(out, 0, a0 ^ c0);
        WORD.set(out, 4, a1 ^ c1);
        WORD.set(out, 8, a2 ^ c2);
        WORD.set(out, 12, a3 ^ c3);
        WORD.set(out, 16, b0 ^ d0);
        WORD.set(out, 20, b1 ^ d1);
        WORD.set(out, 24, b2 ^ d2);
        WORD.set(out, 28, b3 ^ d3);
    }

    private static int word(byte[] bytes, int at) {
        return (int) WORD.get(bytes, at);
    }

    private static byte[] firstState() {
        byte[] state = new byte[32];
        for (int i = 0; i < IV.length; i++) {
            WORD.set(state, 4 * i, IV[i]);
        }
        return state;
    }
}
