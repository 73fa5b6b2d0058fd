package org.evo4j.index;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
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

    static IndexChoice of(DocumentQuery query, Clauses clauses, ProtocolVersion protocol) {
        List<Index> indexes = new ArrayList<>(query.type().indexes());
        indexes.removeIf(index -> !isOpenTo(index, query.type(), clauses));
        indexes.sort(Comparator.comparing(Index::name, ByteWriter.KEY_ORDER));
        for (List<Order> order : completeOrders(query, clauses, indexes)) {
            Index best = null;
            for (Index index : indexes) {
                boolean candidate = matches(index, clauses, order)
                        && (!protocol.hasRevisedQueries() || isGapless(index, clauses, order));
                if (candidate
                        && (best == null
                                || index.properties().size() < best.properties().size())) {
                    best = index;
                }
            }
            // Older nodes may pick an index with a gap, and then search the wrong trees.
            if (best != null && isGapless(best, clauses, order)) {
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

    private static boolean matches(Index index, Clauses clauses, List<Order> order) {
        List<String> properties = index.properties();
        List<String> sorted = order.stream().map(Order::field).toList();
        int start = Collections.lastIndexOfSubList(properties, sorted);
        Set<String> used = used(clauses, order);
        int lastIn = clauses.fields(Kind.IN).stream()
                .mapToInt(properties::indexOf)
                .max()
                .orElse(properties.size());
        return start >= 0
                && properties.subList(0, start + sorted.size()).containsAll(used)
                && lastIn >= properties.size() - 2
                && properties.size() - used.size() <= MAX_UNUSED_PROPERTIES;
    }

    private static Set<String> used(Clauses clauses, List<Order> order) {
        Set<String> used = new HashSet<>(clauses.fields());
        order.forEach(each -> used.add(each.field()));
        return used;
    }

    private static boolean isGapless(Index index, Clauses clauses, List<Order> order) {
        Set<String> used = used(clauses, order);
        List<String> bound = index.properties().subList(0, clauses.fields().size());
        List<String> equal = clauses.fields(Kind.EQUAL);
        List<String> in = clauses.fields(Kind.IN);
        return bound.containsAll(clauses.fields())
                && used.containsAll(index.properties().subList(0, used.size()))
                && bound.subList(0, equal.size()).containsAll(equal)
                && (in.size() < 2
                        || bound.subList(equal.size(), equal.size() + in.size()).containsAll(in));
    }

    /** An index of buckets needs operators of its own, and one that skips documents must not be seen to miss them. */
    private static boolean isOpenTo(Index index, DocumentType type, Clauses clauses) {
        Value schema = index.schema();
        Value skip = schema.get("skipIfAbsent").orElse(new Value.Bool(false));
        Stream<String> skipped = skip.asBoolean().orElse(false)
                ? index.properties().stream()
                        .filter(field ->
                                type.property(field).filter(p -> !p.required()).isPresent())
                : skip.asList().stream().flatMap(name -> name.asText().stream());
        return schema.get("timeRange").isEmpty()
                && schema.get("integerRange").isEmpty()
                && skipped.allMatch(clauses.fields()::contains);
    }
}
