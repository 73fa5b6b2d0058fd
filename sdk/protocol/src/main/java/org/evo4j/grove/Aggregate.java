package org.evo4j.grove;

import java.math.BigInteger;
import org.evo4j.codec.ByteWriter;

/** The numbers that a Merk node hashes after its children: big-endian two's complement, count first. */
public enum Aggregate {
    NONE(0, 0),
    COUNT(8, 0),
    SUM(0, 8),
    COUNT_SUM(8, 8),
    COUNT_WIDE_SUM(8, 16),
    /** Ends in a marker byte, since 16 bytes alone would read as a count and a sum. */
    WIDE_SUM(0, 16);

    private final int countWidth;
    private final int sumWidth;

    Aggregate(int countWidth, int sumWidth) {
        this.countWidth = countWidth;
        this.sumWidth = sumWidth;
    }

    int width() {
        return countWidth + sumWidth;
    }

    public boolean counts() {
        return countWidth > 0;
    }

    public boolean sums() {
        return sumWidth > 0;
    }

    Total decode(byte[] bytes) {
        return new Total(
                counts() ? new BigInteger(bytes, 0, countWidth).longValue() : 0,
                sums() ? new BigInteger(bytes, countWidth, sumWidth) : BigInteger.ZERO);
    }

    /** The bytes to append for a subtree with these totals. */
    public byte[] encode(long count, BigInteger sum) {
        ByteWriter out = new ByteWriter().fixed(count, countWidth);
        if (sumWidth == 16) {
            out.fixed(sum.shiftRight(64).longValue(), 8);
        }
        out.fixed(sum.longValue(), Math.min(sumWidth, 8));
        return (this == WIDE_SUM ? out.u8(1) : out).toArray();
    }
}
