package org.evo4j.testkit.merk;

import java.util.NavigableMap;
import java.util.TreeMap;
import org.evo4j.Bytes;
import org.evo4j.grove.QueryItem;
import org.jspecify.annotations.Nullable;

/** What a proof shows of one tree. The rest of the tree is reduced to hashes. */
final class Layer {
    /** How much of an entry is shown, from least to most. */
    enum Detail {
        /** The key, to prove that nothing lies beside it. */
        KEY,
        /** The element as it is stored. */
        ELEMENT,
        /** The element as a result, so a reference's target. */
        RESULT
    }

    final NavigableMap<Bytes, Detail> shown = new TreeMap<>();
    final NavigableMap<Bytes, Layer> below = new TreeMap<>();
    boolean ascending = true;

    /** A range to add up, in place of any keys to show. */
    @Nullable
    QueryItem totalled;

    void show(@Nullable Bytes key, Detail detail) {
        if (key != null) {
            shown.merge(key, detail, (a, b) -> a.compareTo(b) >= 0 ? a : b);
        }
    }

    /** Whether a shown key lies strictly between the two, where null is the edge of the tree. */
    boolean showsBetween(@Nullable Bytes low, @Nullable Bytes high) {
        Bytes first = low == null ? shown.ceilingKey(Bytes.EMPTY) : shown.higherKey(low);
        return first != null && (high == null || first.compareTo(high) < 0);
    }
}
