package org.evo4j.codec;

import java.util.Arrays;
import java.util.Optional;

/** Base58 with a checksum of four bytes. The payload may be a key, so copies of it are overwritten. */
public final class Base58Check {
    private static final int CHECKSUM_SIZE = 4;

    private Base58Check() {}

    public static String encode(byte[] payload) {
        byte[] bytes = Arrays.copyOf(payload, payload.length + CHECKSUM_SIZE);
        System.arraycopy(Hashes.doubleSha256(payload), 0, bytes, payload.length, CHECKSUM_SIZE);
        String text = Base58.encode(bytes);
        Arrays.fill(bytes, (byte) 0);
        return text;
    }

    /** Returns the payload, or nothing if the checksum is wrong. The text must be base58 of a bounded length. */
    public static Optional<byte[]> decode(String text) {
        byte[] bytes = Base58.decode(text);
        int end = bytes.length - CHECKSUM_SIZE;
        if (end < 0) {
            return Optional.empty();
        }
        byte[] payload = Arrays.copyOf(bytes, end);
        boolean intact = Arrays.equals(Hashes.doubleSha256(payload), 0, CHECKSUM_SIZE, bytes, end, bytes.length);
        Arrays.fill(bytes, (byte) 0);
        if (!intact) {
            Arrays.fill(payload, (byte) 0);
            return Optional.empty();
        }
        return Optional.of(payload);
    }
}
