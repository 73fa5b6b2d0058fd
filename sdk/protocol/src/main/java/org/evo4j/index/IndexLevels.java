package org.evo4j.index;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.document.Document;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.query.Order;

/**
 * An index as one query sees it. Each property is a level: a tree named for it, holding a tree for each value. Under
 * the last value, key {@code 00} is the reference to a unique document, or else a tree of references by id.
 */
record IndexLevels(DocumentType type, Index index, Clauses clauses, List<Order> order, ProtocolVersion protocol) {
    int size() {
        return index.properties().size();
    }

    /** How many levels, from the first, have a clause. */
    int bound() {
        return clauses.fields().size();
    }

    /** How many levels, from the first, are bound to one value. */
    int pinned() {
        return clauses.fields(Clauses.Kind.EQUAL).size();
    }

    String field(int level) {
        return index.properties().get(level);
    }

    boolean ascending(int level) {
        return clauses.is(field(level), Clauses.Kind.EQUAL) || !order.contains(new Order(field(level), false));
    }

    /** Whether a level can hold the empty key, as it does for documents without that property. */
    boolean mayBeAbsent(int level) {
        String field = field(level);
        return field.contains(".")
                || !(field.equals("$ownerId") || type.requires(field))
                || type.property(field)
                        .filter(property -> property.requiredSince() > 0)
                        .isPresent();
    }

    /** Whether the walk of the last level descends to absent values. */
    boolean endsInAbsentValues() {
        int last = size() - 1;
        return !ascending(last)
                && mayBeAbsent(last)
                && select(last, QueryItem.ALL, true).contains(Bytes.EMPTY);
    }

    /** A value of a level that sorts at or before all that documents have, if there is one. */
    Optional<Object> least(int level) {
        return mayBeAbsent(level) ? Optional.empty() : Optional.of(leastPresent(level));
    }

    /** The value of a level that only absent ones sort before. */
    Object leastPresent(int level) {
        return IndexKeys.least(type, field(level), protocol);
    }

    /** A document's key at a level. For an array that is the element asked for, or empty if the document lacks it. */
    Bytes key(Document document, int level) {
        Query asked = select(level, QueryItem.ALL, true);
        boolean ofArray = IndexKeys.isArray(type, field(level));
        return IndexKeys.all(document, field(level), protocol).stream()
                .filter(key -> !ofArray || asked.contains(key))
                .findFirst()
                .orElse(Bytes.EMPTY);
    }

    boolean lacksElement(Document document) {
        return IntStream.range(0, size())
                .anyMatch(level -> IndexKeys.isArray(type, field(level))
                        && key(document, level).size() == 0);
    }

    /** The level's values that its clause selects and that lie in a range. */
    Query select(int level, QueryItem within, boolean ascending) {
        return Query.of(
                clauses.keys(field(level)).stream().map(within::intersect).toList(), ascending);
    }

    /** Enters the tree of a level, and asks there. */
    Query enter(int level, Query values) {
        return Query.key(DrivePaths.name(field(level))).withSubquery(values);
    }

    /** Makes the last level's values lead to all their documents. Absent values never clash, so theirs is a tree. */
    Query withDocuments(Query values, boolean ascending) {
        return index.unique()
                ? values.withSubquery(Query.key(DrivePaths.MAIN))
                        .withBranch(QueryItem.key(Bytes.EMPTY), ids(QueryItem.ALL, true))
                : values.withSubquery(ids(QueryItem.ALL, ascending));
    }

    static Query ids(QueryItem range, boolean ascending) {
        return Query.key(DrivePaths.MAIN).withSubquery(Query.of(List.of(range), ascending));
    }

    /** The keys from a cursor's onwards. */
    static QueryItem from(Bytes key, boolean ascending, boolean included) {
        if (ascending) {
            return included ? QueryItem.atLeast(key) : QueryItem.above(key);
        }
        return included ? QueryItem.atMost(key) : QueryItem.below(key);
    }
}
