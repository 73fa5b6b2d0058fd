package org.evo4j.grove;

import java.math.BigInteger;

/** How many things lie in a part of a tree, and what they add up to. A number that the tree does not keep is 0. */
public record Total(long count, BigInteger sum) {
    public static final Total ZERO = new Total(0, BigInteger.ZERO);

    public Total plus(Total other) {
        return new Total(Math.addExact(count, other.count), sum.add(other.sum));
    }

    Total minus(Total other) {
        return new Total(Math.subtractExact(count, other.count), sum.subtract(other.sum));
    }
}
