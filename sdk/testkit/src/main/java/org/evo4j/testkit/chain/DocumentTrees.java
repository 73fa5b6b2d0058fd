package org.evo4j.testkit.chain;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.TreeKind;
import org.evo4j.index.IndexOptions;
import org.evo4j.index.TypeTotals;
import org.evo4j.testkit.merk.Merk;
import org.evo4j.value.Value;

/** The kind of each tree under a document type. Indexes that start alike share trees, so all of them have a say. */
record DocumentTrees(DocumentType type, ProtocolVersion protocol) {
    /** The keys down to a type's own tree. The trees right below it stay when they empty. */
    static final int DEPTH = DrivePaths.TYPE_DEPTH;

    /** From protocol 15, a property that may lie beyond this has sums of 128 bits. */
    private static final BigInteger NARROW = BigInteger.ONE.shiftLeft(27);

    static List<Bytes> root(DocumentType type) {
        return DrivePaths.documentType(type.contract().id(), type.name());
    }

    /** The indexes that the simulator keeps. */
    static List<IndexOptions> indexes(DocumentType type) {
        return IndexOptions.of(type).stream()
                .filter(index -> Unsimulated.about(type, index).isEmpty())
                .toList();
    }

    /** The tree of the documents by id. */
    Merk primary() {
        TypeTotals totals = TypeTotals.of(type);
        return Merk.empty(withTotals(totals.counts(), totals.summed()));
    }

    /** The tree of one document's revisions, which passes the current one's sum on. */
    Merk history() {
        return Merk.empty(withTotals(false, TypeTotals.of(type).summed()));
    }

    /** The tree at a position of a path through an index: one for each property, one for each value, and last the members. */
    Merk at(IndexOptions index, int position) {
        int level = (position - DEPTH) / 2;
        if (position < DEPTH || index.properties().isEmpty()) {
            return Merk.EMPTY;
        }
        if (level == index.properties().size()) {
            return Merk.empty(withTotals(index.counts(), index.summed()));
        }
        if ((position - DEPTH) % 2 == 1) {
            return Merk.empty(ofValue(index, level));
        }
        Merk values = Merk.empty(ofProperty(index, level));
        boolean feedsRanking = sharing(index, level).anyMatch(other -> level > 0 && passesUp(other, level - 1));
        return level == 0 || feedsRanking ? values : values.leftOutOf(ofValue(index, level - 1));
    }

    private TreeKind ofValue(IndexOptions index, int level) {
        List<IndexOptions> totalled = sharing(index, level)
                .filter(other -> endsAt(other, level) || passesUp(other, level))
                .toList();
        return withTotals(
                totalled.stream().anyMatch(other -> endsAt(other, level) ? other.counts() : other.countsBelow(level)),
                totalled.stream()
                        .filter(other -> endsAt(other, level) || other.sumsBelow(level))
                        .flatMap(other -> other.summed().stream())
                        .findFirst());
    }

    private TreeKind ofProperty(IndexOptions index, int level) {
        boolean ranked = sharing(index, level).anyMatch(other -> other.ranks(level));
        if (sharing(index, level).anyMatch(other -> passesUp(other, level))) {
            TreeKind values = ofValue(index, level);
            return ranked ? provable(values.counts(), values.sums(), false, true) : values;
        }
        return sharing(index, level)
                .filter(other -> endsAt(other, level))
                .map(other -> provable(
                        other.countsRanges(),
                        other.sumsRanges(),
                        other.summed().filter(this::isWide).isPresent(),
                        ranked))
                .findFirst()
                .orElse(TreeKind.PLAIN);
    }

    /** The indexes with the same properties down to a level. */
    private Stream<IndexOptions> sharing(IndexOptions index, int level) {
        List<String> start = index.properties().subList(0, level + 1);
        return indexes(type).stream().filter(other -> Collections.indexOfSubList(other.properties(), start) == 0);
    }

    private static boolean endsAt(IndexOptions index, int level) {
        return index.properties().size() == level + 1;
    }

    /** Whether a ranking needs the values of a level to have the totals of all that lies below them. */
    private static boolean passesUp(IndexOptions index, int level) {
        return index.countsBelow(level) || index.sumsBelow(level);
    }

    private TreeKind withTotals(boolean counts, Optional<String> summed) {
        if (summed.isEmpty()) {
            return counts ? TreeKind.COUNT : TreeKind.PLAIN;
        }
        boolean wide = isWide(summed.get());
        return counts
                ? (wide ? TreeKind.COUNT_WIDE_SUM : TreeKind.COUNT_SUM)
                : (wide ? TreeKind.WIDE_SUM : TreeKind.SUM);
    }

    /** A wide sum without a count stays narrow, since the form of its proofs is not known. */
    private static TreeKind provable(boolean counts, boolean sums, boolean wide, boolean ranked) {
        if (counts && sums && wide) {
            return ranked ? TreeKind.RANKED_COUNT_WIDE_SUM : TreeKind.PROVABLE_COUNT_WIDE_SUM;
        } else if (counts && sums) {
            return ranked ? TreeKind.RANKED_COUNT_SUM : TreeKind.PROVABLE_COUNT_SUM;
        } else if (counts) {
            return ranked ? TreeKind.RANKED_COUNT : TreeKind.PROVABLE_COUNT;
        } else if (sums) {
            return ranked ? TreeKind.RANKED_SUM : TreeKind.PROVABLE_SUM;
        }
        return TreeKind.PLAIN;
    }

    private boolean isWide(String summed) {
        return protocol.hasWideSums()
                && type.property(summed)
                        .filter(property -> !Stream.of("minimum", "maximum")
                                .allMatch(bound -> property.schema()
                                        .get(bound)
                                        .flatMap(Value::asInteger)
                                        .filter(limit -> limit.abs().compareTo(NARROW) <= 0)
                                        .isPresent()))
                        .isPresent();
    }
}
