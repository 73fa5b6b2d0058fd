package org.evo4j.index;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.evo4j.index.Clauses.Kind;
import org.evo4j.query.Order;

/**
 * The rules by which an index serves one query, or does not. Each gives the reason why not.
 *
 * @param used the fields with a clause, and then those that are sorted by
 */
record IndexRules(Clauses clauses, List<String> sorted, List<String> used) {
    private static final int MAX_UNUSED_PROPERTIES = 2;

    static IndexRules of(Clauses clauses, List<Order> order) {
        List<String> sorted = order.stream().map(Order::field).toList();
        List<String> used = new ArrayList<>(clauses.fields());
        used.removeAll(sorted);
        used.addAll(sorted);
        return new IndexRules(clauses, sorted, used);
    }

    /** Why an index holds other things than the documents that the query asks about. */
    Optional<String> aboutContent(IndexOptions index) {
        if (index.bucketed()) {
            return Optional.of("files documents under windows (timeRange or integerRange), which evo4j cannot query");
        }
        boolean indexOnly = !index.terminal().isEmpty() || index.counterOf().isPresent();
        return index.array()
                .filter(array -> !clauses.fields().contains(array))
                .map(array ->
                        "files a document under each element of " + array + ", so it needs a contains clause on that")
                .or(() -> index.skipped().stream()
                        .filter(field -> indexOnly ? !used.contains(field) : !clauses.excludesAbsent(field))
                        .findFirst()
                        .map(field -> "leaves out documents without " + field
                                + " (skipIfAbsent), so it needs a clause that no absent " + field
                                + " meets: ==, in or a lower bound"));
    }

    /** The same, for a query that wants documents. */
    Optional<String> aboutDocuments(IndexOptions index) {
        return index.counterOf()
                .map(any -> "keeps only counters (summableOffCountIndex), and no documents")
                .or(() -> aboutContent(index));
    }

    /** Why nodes do not pick an index with these properties, which include all that are used. */
    Optional<String> aboutShape(List<String> properties) {
        int start = Collections.lastIndexOfSubList(properties, sorted);
        List<String> in = clauses.fields(Kind.IN);
        if (start < 0 || !startsWithAll(properties, start + sorted.size(), used)) {
            return Optional.of("cannot sort by " + sorted
                    + ": an order follows the index, without a gap and after the fields with ==");
        }
        if (properties.size() - used.size() > MAX_UNUSED_PROPERTIES) {
            return Optional.of("would have more than two unused properties; add a clause or an order");
        }
        return !in.isEmpty() && startsWithAll(properties, Math.max(0, properties.size() - 2), in)
                ? Optional.of("takes in only on one of its last two properties")
                : Optional.empty();
    }

    /** Why the clauses do not lead down such an index. */
    Optional<String> aboutGaps(List<String> properties) {
        List<String> equal = clauses.fields(Kind.EQUAL);
        List<String> in = clauses.fields(Kind.IN);
        if (!startsWithAll(properties, used.size(), used)
                || !startsWithAll(properties, clauses.fields().size(), clauses.fields())) {
            return Optional.of(
                    "needs a clause on " + firstBut(properties, clauses.fields()) + ", which comes earlier in it");
        }
        if (!startsWithAll(properties, equal.size(), equal)) {
            return Optional.of("needs == on " + firstBut(properties, equal) + ", since a later property has ==");
        }
        return in.size() < 2 || startsWithAll(properties, equal.size() + in.size(), in)
                ? Optional.empty()
                : Optional.of("needs its in clauses ahead of the range");
    }

    private static String firstBut(List<String> properties, Collection<String> fields) {
        return properties.stream()
                .filter(field -> !fields.contains(field))
                .findFirst()
                .orElseThrow();
    }

    /** Whether all the fields are among the first {@code count} properties. */
    static boolean startsWithAll(List<String> properties, int count, Collection<String> fields) {
        for (String field : fields) {
            int position = properties.indexOf(field);
            if (position < 0 || position >= count) {
                return false;
            }
        }
        return true;
    }
}
