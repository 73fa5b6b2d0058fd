package org.evo4j.codec;

import java.math.BigInteger;

/** Shows a u64 that a {@code long} holds as the number it stands for. */
public final class Unsigned {
    private Unsigned() {}

    /** A {@code Long}, or a {@code BigInteger} from 2^63 on. */
    public static Number of(long bits) {
        return bits >= 0 ? (Number) bits : big(bits);
    }

    public static BigInteger big(long bits) {
        BigInteger low = BigInteger.valueOf(bits & Long.MAX_VALUE);
        return bits < 0 ? low.setBit(63) : low;
    }
}
