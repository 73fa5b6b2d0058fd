package org.evo4j.grove;

import java.util.List;
import org.evo4j.UpgradeRequiredException;

/** What a tree counts and sums. A provable kind also hashes those numbers into each of its nodes. */
public enum TreeKind {
    PLAIN(2, false, 0, Aggregate.NONE),
    SUM(4, false, 8, Aggregate.NONE),
    WIDE_SUM(5, false, 16, Aggregate.NONE),
    COUNT(6, true, 0, Aggregate.NONE),
    COUNT_SUM(7, true, 8, Aggregate.NONE),
    COUNT_WIDE_SUM(30, true, 16, Aggregate.NONE),
    PROVABLE_COUNT(8, true, 0, Aggregate.COUNT),
    /** Sums too, but hashes only the count. */
    PROVABLE_COUNT_WITH_SUM(10, true, 8, Aggregate.COUNT),
    PROVABLE_SUM(19, false, 8, Aggregate.SUM),
    PROVABLE_COUNT_SUM(20, true, 8, Aggregate.COUNT_SUM),
    PROVABLE_COUNT_WIDE_SUM(29, true, 16, Aggregate.COUNT_WIDE_SUM),
    PROVABLE_WIDE_SUM(31, false, 16, Aggregate.WIDE_SUM),
    RANKED_SUM(21, false, 8, Aggregate.SUM),
    RANKED_COUNT(22, true, 0, Aggregate.COUNT),
    RANKED_WIDE_SUM(32, false, 16, Aggregate.WIDE_SUM),
    RANKED_COUNT_SUM(23, true, 8, Aggregate.COUNT_SUM),
    RANKED_COUNT_WIDE_SUM(33, true, 16, Aggregate.COUNT_WIDE_SUM);

    private static final List<TreeKind> ALL = List.of(values());
    private static final List<TreeKind> BY_FEATURE = List.of(
            PLAIN,
            SUM,
            WIDE_SUM,
            COUNT,
            COUNT_SUM,
            PROVABLE_COUNT,
            PROVABLE_COUNT_WITH_SUM,
            PROVABLE_SUM,
            PROVABLE_COUNT_SUM,
            PROVABLE_COUNT_WIDE_SUM,
            COUNT_WIDE_SUM,
            PROVABLE_WIDE_SUM);

    final int tag;
    final boolean counts;
    final int sumWidth;
    private final Aggregate hashed;

    TreeKind(int tag, boolean counts, int sumWidth, Aggregate hashed) {
        this.tag = tag;
        this.counts = counts;
        this.sumWidth = sumWidth;
        this.hashed = hashed;
    }

    /** What each node inside appends to its hash input. */
    public Aggregate hashed() {
        return hashed;
    }

    public boolean counts() {
        return counts;
    }

    public boolean sums() {
        return sumWidth > 0;
    }

    /** How the nodes inside state their totals in a proof: the tag of their feature. */
    public int feature() {
        return BY_FEATURE.indexOf(isRanked() ? unranked() : this);
    }

    private TreeKind unranked() {
        return BY_FEATURE.stream()
                .filter(kind -> kind.hashed == hashed)
                .findFirst()
                .orElseThrow();
    }

    public boolean isRanked() {
        return compareTo(RANKED_SUM) >= 0;
    }

    /** The kind of tree whose nodes have this feature tag. */
    static TreeKind ofFeature(int tag) {
        if (tag >= BY_FEATURE.size()) {
            throw new UpgradeRequiredException("Merk feature " + tag);
        }
        return BY_FEATURE.get(tag);
    }

    static TreeKind ofTag(int tag) {
        for (TreeKind kind : ALL) {
            if (kind.tag == tag) {
                return kind;
            }
        }
        throw new UpgradeRequiredException("GroveDB element " + tag);
    }
}
