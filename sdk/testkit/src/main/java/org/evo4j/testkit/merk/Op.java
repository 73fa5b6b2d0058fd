package org.evo4j.testkit.merk;

import org.evo4j.grove.Aggregate;

/** An operation of a Merk proof. Some have a code of their own in each kind of tree whose nodes hash their totals. */
enum Op {
    HASH(0x01, 0x08),
    ENTRY_HASH(0x02, 0x09, 0x15, 0x17, 2),
    ITEM(0x03, 0x0a, 0x14, 0x16, 0),
    KEY(0x05, 0x0c, 0x1a, 0x1b, 5),
    SUBTREE_TOTAL(0, 0, 0x1e, 0x1f, 6),
    ELEMENT(0x04, 0x0b),
    ELEMENT_WITH_FEATURE(0x07, 0x0e),
    TARGET(0x06, 0x0d),
    UNOPENED_TREE(0x1c, 0x1d),
    LONG_ITEM(0x20, 0x28),
    LONG_TARGET(0x22, 0x2a),
    PARENT(0x10, 0x12),
    CHILD(0x11, 0x13);

    private static final int DESCENDING_IN_FAMILY = 7;

    private final int up;
    private final int down;
    private final int countedUp;
    private final int countedDown;
    private final int inFamily;

    Op(int up, int down) {
        this(up, down, 0, 0, -1);
    }

    Op(int up, int down, int countedUp, int countedDown, int inFamily) {
        this.up = up;
        this.down = down;
        this.countedUp = countedUp;
        this.countedDown = countedDown;
        this.inFamily = inFamily;
    }

    int code(Aggregate aggregate, boolean ascending) {
        int offset = inFamily + (ascending ? 0 : DESCENDING_IN_FAMILY);
        return switch (inFamily >= 0 ? aggregate : Aggregate.NONE) {
            case NONE -> ascending ? up : down;
            case COUNT -> ascending ? countedUp : countedDown;
            case SUM -> 0x30 + offset;
            case COUNT_SUM -> 0x40 + offset;
            case COUNT_WIDE_SUM -> 0x60 + offset;
            case WIDE_SUM ->
                throw new IllegalStateException("the operations of a wide sum without a count are not known");
        };
    }
}
