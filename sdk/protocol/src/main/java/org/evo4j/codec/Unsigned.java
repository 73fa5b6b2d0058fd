package org.evo4j.codec;

import java.math.BigInteger;

/** Shows a u64 that a {@code long} holds as the number it stands for. */
public final class Unsigned {
    private Unsigned() {}

    /** A {@code Long}, or a {@code BigInteger} from 2^63 on. */
    public static Number of(long bits) {
        return bits >= 0 ? (Number) bits : big(bits);
    }

    /** Adds amounts. Bytes from elsewhere may hold any, so the sum stops at the largest signed number. */
    public static long plus(long one, long other) {
        return one < 0 || other < 0 || one + other < 0 ? Long.MAX_VALUE : one + other;
    }

    public static BigInteger big(long bits) {
        BigInteger low = BigInteger.valueOf(bits & Long.MAX_VALUE);
        return bits < 0 ? low.setBit(63) : low;
    }
}
