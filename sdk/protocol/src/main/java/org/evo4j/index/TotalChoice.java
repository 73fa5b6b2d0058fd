package org.evo4j.index;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.contract.DocumentType;
import org.evo4j.index.TotalQuery.Measure;
import org.evo4j.query.InvalidQueryException;

/** Picks the index from which a node reads a total, or says which keyword the contract lacks for it. */
record TotalChoice(TotalQuery query, Clauses clauses) {

    /** An index, and whether the total is that of the tree of its last property, and not of one of its values. */
    record Source(IndexOptions index, boolean wholeLastLevel) {}

    /** For clauses without a range. */
    Source ofValues() {
        int pinned = clauses.fields().size();
        return first(index -> index.properties().size() == pinned && keepsValues(index))
                .map(index -> new Source(index, false))
                .or(() -> first(index -> index.properties().size() == pinned + 1 && keepsLastLevel(index))
                        .map(index -> new Source(index, true)))
                .or(() -> first(index -> keepsBelow(index, pinned - 1)).map(index -> new Source(index, false)))
                .orElseThrow(() -> lacking(query.measure().indexKeyword + operand(), "on exactly " + clauses.fields()));
    }

    /** For a range on this field. */
    IndexOptions ofRange(String field) {
        List<String> others =
                clauses.fields().stream().filter(other -> !other.equals(field)).toList();
        return first(index -> index.properties().size() == others.size() + 1
                        && index.properties().get(others.size()).equals(field)
                        && keepsRanges(index))
                .orElseThrow(() -> lacking(
                        query.measure().rangeKeyword
                                + (query.measure().sums() ? " and " + query.measure().indexKeyword + operand() : ""),
                        others.isEmpty() ? "on " + field + " alone" : "on " + others + " and then " + field));
    }

    /** Throws unless the type keeps the total of all its documents. */
    void requireOfType() {
        DocumentType type = query.documents().type();
        TypeTotals totals = TypeTotals.of(type);
        if (type.indexOnly()) {
            throw new InvalidQueryException(
                    type + " is indexOnly, so it keeps no total of all its documents; give clauses on an index with "
                            + query.measure().indexKeyword + operand());
        }
        if (!provides(totals.counts(), totals.summed())) {
            throw new InvalidQueryException(
                    query + " needs " + query.measure().typeKeyword + operand() + " on the type" + fixed());
        }
    }

    /** Whether some index ranks a level on this one's path. Nodes add up no range there. */
    boolean passesRanking(IndexOptions index) {
        return indexes()
                .filter(other -> !other.bucketed())
                .anyMatch(other -> IntStream.range(
                                0,
                                Math.min(
                                        index.properties().size(),
                                        other.properties().size()))
                        .takeWhile(level -> index.properties()
                                .get(level)
                                .equals(other.properties().get(level)))
                        .anyMatch(other::ranks));
    }

    private Optional<IndexOptions> first(Predicate<IndexOptions> keepsTotal) {
        return covering()
                .filter(index -> rules().aboutContent(index).isEmpty())
                .filter(keepsTotal)
                .findFirst();
    }

    private Stream<IndexOptions> covering() {
        return indexes()
                .filter(index -> IndexRules.startsWithAll(
                        index.properties(), clauses.fields().size(), clauses.fields()));
    }

    private Stream<IndexOptions> indexes() {
        return IndexOptions.of(query.documents().type()).stream();
    }

    private IndexRules rules() {
        return IndexRules.of(clauses, List.of());
    }

    private boolean keepsValues(IndexOptions index) {
        return countsByCounters(index) || provides(index.counts(), index.summed());
    }

    private boolean keepsRanges(IndexOptions index) {
        return countsByCounters(index)
                || provides(index.countsRanges(), index.summed().filter(any -> index.sumsRanges()));
    }

    /** A ranked tree cannot be a result. And only counters are summed with their last property left open. */
    private boolean keepsLastLevel(IndexOptions index) {
        return keepsRanges(index)
                && !index.ranks(index.properties().size() - 1)
                && (query.measure() == Measure.COUNT || index.counterOf().isPresent());
    }

    private boolean keepsBelow(IndexOptions index, int level) {
        return countsByCounters(index)
                ? index.sumsBelow(level)
                : provides(index.countsBelow(level), index.summed().filter(any -> index.sumsBelow(level)));
    }

    private boolean countsByCounters(IndexOptions index) {
        return query.measure() == Measure.COUNT && index.counterOf().isPresent();
    }

    private boolean provides(boolean counts, Optional<String> summed) {
        return (counts || !query.measure().counts())
                && (summed.equals(Optional.of(query.property()))
                        || !query.measure().sums());
    }

    private String operand() {
        return query.measure().sums() ? ": \"" + query.property() + "\"" : "";
    }

    private InvalidQueryException lacking(String keyword, String where) {
        String obstacles = covering()
                .flatMap(index -> rules().aboutContent(index).stream().map(reason -> ". Index " + index + " " + reason))
                .collect(Collectors.joining());
        return new InvalidQueryException(query + " needs an index " + where + " with " + keyword + fixed() + obstacles
                + ". Its indexes are " + IndexOptions.of(query.documents().type()));
    }

    private static String fixed() {
        return ", which a type has from its start or never";
    }
}
