package org.evo4j.grove;

import org.evo4j.UpgradeRequiredException;

/**
 * One operation that pushes a node.
 *
 * @param lengthWidth the bytes in the length of its value
 */
record OpCode(Form form, boolean ascending, int lengthWidth, Aggregate aggregate) {
    /** What a node reveals. */
    enum Form {
        /** Only the hash of a whole subtree. */
        SUBTREE_HASH,
        /** A whole subtree as the three hashes of its top node, which bind its totals. */
        SUBTREE_TOTAL,
        KEY_VALUE_HASH,
        /** A key and its value hash, which mark where a range ends. */
        BOUNDARY,
        ITEM,
        /** A reference's target, and the hash of the reference itself. */
        REFERENCE,
        /** An element with a value hash that must be checked against the layer below. */
        HASHED,
        HASHED_WITH_FEATURE,
        HASHED_WITH_CHILD
    }

    private static final OpCode[] TABLE = new OpCode[256];

    static {
        define(Form.SUBTREE_HASH, Aggregate.NONE, 0x01, 0x08);
        define(Form.KEY_VALUE_HASH, Aggregate.NONE, 0x02, 0x09);
        define(Form.ITEM, Aggregate.NONE, 0x03, 0x0a, 0x20, 0x28);
        define(Form.HASHED, Aggregate.NONE, 0x04, 0x0b, 0x21, 0x29);
        define(Form.BOUNDARY, Aggregate.NONE, 0x05, 0x0c);
        define(Form.REFERENCE, Aggregate.NONE, 0x06, 0x0d, 0x22, 0x2a);
        define(Form.HASHED_WITH_FEATURE, Aggregate.NONE, 0x07, 0x0e, 0x23, 0x2b);
        define(Form.HASHED_WITH_CHILD, Aggregate.NONE, 0x1c, 0x1d, 0x2e, 0x2f);
        define(Form.ITEM, Aggregate.COUNT, 0x14, 0x16, 0x24, 0x2c);
        define(Form.KEY_VALUE_HASH, Aggregate.COUNT, 0x15, 0x17);
        define(Form.REFERENCE, Aggregate.COUNT, 0x18, 0x19, 0x25, 0x2d);
        define(Form.BOUNDARY, Aggregate.COUNT, 0x1a, 0x1b);
        define(Form.SUBTREE_TOTAL, Aggregate.COUNT, 0x1e, 0x1f);
        defineFamily(Aggregate.SUM, 0x30);
        defineFamily(Aggregate.COUNT_SUM, 0x40);
        defineFamily(Aggregate.COUNT_WIDE_SUM, 0x60);
    }

    static OpCode of(int code) {
        OpCode op = TABLE[code];
        if (op == null) {
            throw new UpgradeRequiredException(String.format("Merk operation 0x%02x", code));
        }
        return op;
    }

    private static void defineFamily(Aggregate aggregate, int first) {
        define(Form.ITEM, aggregate, first, first + 7, first + 1, first + 8);
        define(Form.KEY_VALUE_HASH, aggregate, first + 2, first + 9);
        define(Form.REFERENCE, aggregate, first + 3, first + 10, first + 4, first + 11);
        define(Form.BOUNDARY, aggregate, first + 5, first + 12);
        define(Form.SUBTREE_TOTAL, aggregate, first + 6, first + 13);
    }

    /** Codes come as ascending, descending, and then the same two for values of 64 KiB or more. */
    private static void define(Form form, Aggregate aggregate, int... codes) {
        for (int i = 0; i < codes.length; i++) {
            TABLE[codes[i]] = new OpCode(form, i % 2 == 0, i < 2 ? 2 : 4, aggregate);
        }
    }
}
