package org.evo4j.value;

import java.math.BigInteger;
import java.util.List;

/** The width and sign of an integer on the wire or in storage. */
public enum IntegerType {
    U128(0, 16),
    I128(1, 16),
    U64(2, 8),
    I64(3, 8),
    U32(4, 4),
    I32(5, 4),
    U16(6, 2),
    I16(7, 2),
    U8(8, 1),
    I8(9, 1);

    private static final List<IntegerType> BY_TAG = List.of(values());

    private final int tag;
    private final int width;

    IntegerType(int tag, int width) {
        this.tag = tag;
        this.width = width;
    }

    /** Returns the type that a value's tag, 0 to 9, stands for. */
    public static IntegerType ofTag(int tag) {
        return BY_TAG.get(tag);
    }

    /** Returns the tag of such a value on the wire. */
    public int tag() {
        return tag;
    }

    /** Returns the width in bytes. */
    public int width() {
        return width;
    }

    /** Whether it holds negative numbers. */
    public boolean signed() {
        return tag % 2 == 1;
    }

    /** Whether the number is in range. */
    public boolean holds(BigInteger value) {
        return signed() ? value.bitLength() < width * 8 : value.signum() >= 0 && value.bitLength() <= width * 8;
    }
}
