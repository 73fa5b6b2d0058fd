package org.evo4j.index;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.index.Clauses.Kind;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Order;
import org.evo4j.value.Value;

/**
 * The index that a node picks for a query.
 *
 * @param order the query's order, completed for fields with a range or in
 */
record IndexChoice(Index index, List<Order> order) {
    private static final int MAX_UNUSED_PROPERTIES = 2;
    private static final Comparator<Index> PREFERENCE = Comparator.<Index>comparingInt(
                    index -> index.properties().size())
            .thenComparing(Index::name, ByteWriter.KEY_ORDER);

    static IndexChoice of(DocumentQuery query, Clauses clauses, ProtocolVersion protocol) {
        List<Index> indexes = query.type().indexes();
        for (List<Order> order : completeOrders(query, clauses, indexes)) {
            List<String> sorted = new ArrayList<>();
            order.forEach(each -> sorted.add(each.field()));
            List<String> used = new ArrayList<>(clauses.fields());
            used.removeAll(sorted);
            used.addAll(sorted);
            Index best = null;
            for (Index index : indexes) {
                if (matches(index, clauses, sorted, used)
                        && (!protocol.hasRevisedQueries() || isGapless(index, clauses, used))
                        && isOpenTo(index, query.type(), clauses)
                        && (best == null || PREFERENCE.compare(index, best) < 0)) {
                    best = index;
                }
            }
            // Older nodes may pick an index with a gap, and then search the wrong trees.
            if (best != null && isGapless(best, clauses, used)) {
                return new IndexChoice(best, order);
            }
        }
        throw new InvalidQueryException("no index of " + query.type() + " serves clauses on " + clauses.fields()
                + " sorted by " + query.order().stream().map(Order::field).toList() + ". Its indexes are "
                + query.type().indexes()
                + ". Clauses and order must cover an index's first properties, those with == first;"
                + " in must be on one of the last two, and at most two may go unused");
    }

    /** The order as given, or else each way to add its missing fields that follows some index. */
    private static List<List<Order>> completeOrders(DocumentQuery query, Clauses clauses, List<Index> indexes) {
        List<Order> all = new ArrayList<>(query.order());
        for (String field : clauses.fields()) {
            if (clauses.branches(field)
                    && all.stream().noneMatch(order -> order.field().equals(field))) {
                all.add(new Order(field, true));
            }
        }
        if (all.size() == query.order().size()) {
            return List.of(query.order());
        }
        return indexes.stream()
                .map(index -> all.stream()
                        .sorted(Comparator.comparingInt(
                                order -> index.properties().indexOf(order.field())))
                        .toList())
                .filter(order ->
                        order.stream().filter(query.order()::contains).toList().equals(query.order()))
                .toList();
    }

    private static boolean matches(Index index, Clauses clauses, List<String> sorted, List<String> used) {
        List<String> properties = index.properties();
        int start = Collections.lastIndexOfSubList(properties, sorted);
        int lastTwo = Math.max(0, properties.size() - 2);
        List<String> in = clauses.fields(Kind.IN);
        return start >= 0
                && properties.size() - used.size() <= MAX_UNUSED_PROPERTIES
                && startsWithAll(properties, start + sorted.size(), used)
                && (in.isEmpty() || !startsWithAll(properties, lastTwo, in));
    }

    private static boolean isGapless(Index index, Clauses clauses, List<String> used) {
        List<String> properties = index.properties();
        List<String> equal = clauses.fields(Kind.EQUAL);
        List<String> in = clauses.fields(Kind.IN);
        return startsWithAll(properties, used.size(), used)
                && startsWithAll(properties, clauses.fields().size(), clauses.fields())
                && startsWithAll(properties, equal.size(), equal)
                && (in.size() < 2 || startsWithAll(properties, equal.size() + in.size(), in));
    }

    /** Whether all the fields are among the first {@code count} properties. */
    private static boolean startsWithAll(List<String> properties, int count, Collection<String> fields) {
        for (String field : fields) {
            int position = properties.indexOf(field);
            if (position < 0 || position >= count) {
                return false;
            }
        }
        return true;
    }

    /** An index of buckets or of an array needs operators of its own, and one that skips documents must not be seen to miss them. */
    private static boolean isOpenTo(Index index, DocumentType type, Clauses clauses) {
        Value schema = index.schema();
        return schema.get("timeRange").isEmpty()
                && schema.get("integerRange").isEmpty()
                && !hasArray(index, type)
                && schema.get("skipIfAbsent")
                        .map(skip -> skipped(index, type, skip).allMatch(clauses::excludesAbsent))
                        .orElse(true);
    }

    private static boolean hasArray(Index index, DocumentType type) {
        for (Property property : type.properties()) {
            if (property.type() instanceof PropertyType.Array
                    && index.properties().contains(property.name())) {
                return true;
            }
        }
        return false;
    }

    private static Stream<String> skipped(Index index, DocumentType type, Value skip) {
        return skip.asBoolean().orElse(false)
                ? index.properties().stream()
                        .filter(field -> type.property(field)
                                .filter(property -> !property.required())
                                .isPresent())
                : skip.asList().stream().flatMap(name -> name.asText().stream());
    }
}
