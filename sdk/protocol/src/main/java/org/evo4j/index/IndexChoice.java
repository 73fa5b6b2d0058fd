package org.evo4j.index;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.evo4j.ProtocolVersion;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Order;

/**
 * The index that a node picks for a query, by the index's properties.
 *
 * @param order the query's order, completed for fields with a range or in
 */
record IndexChoice(IndexOptions index, List<Order> order) {

    static IndexChoice of(DocumentQuery query, Clauses clauses, ProtocolVersion protocol) {
        return find(query, clauses, protocol).orElseThrow(() -> refusal(query, clauses));
    }

    static Optional<IndexChoice> find(DocumentQuery query, Clauses clauses, ProtocolVersion protocol) {
        List<IndexOptions> indexes = IndexOptions.of(query.type());
        Set<List<Order>> orders = new LinkedHashSet<>();
        query.type()
                .indexes()
                .forEach(index ->
                        completeOrder(query, clauses, index.properties()).ifPresent(orders::add));
        for (List<Order> order : orders) {
            IndexRules rules = IndexRules.of(clauses, order);
            // Older nodes may pick an index with a gap, and then search the wrong trees.
            Optional<IndexOptions> best = indexes.stream()
                    .filter(index -> index.properties().containsAll(rules.used())
                            && rules.aboutShape(index.properties()).isEmpty()
                            && rules.aboutDocuments(index).isEmpty()
                            && (!protocol.hasRevisedQueries()
                                    || rules.aboutGaps(index.properties()).isEmpty()))
                    .min(Comparator.comparingInt(index -> index.properties().size()))
                    .filter(index -> rules.aboutGaps(index.properties()).isEmpty());
            if (best.isPresent()) {
                return Optional.of(new IndexChoice(best.get(), order));
            }
        }
        return Optional.empty();
    }

    /** Says which rule each index that has the query's fields would break. */
    static InvalidQueryException refusal(DocumentQuery query, Clauses clauses) {
        List<String> used = IndexRules.of(clauses, query.order()).used();
        List<String> reasons = IndexOptions.of(query.type()).stream()
                .filter(index -> index.fields().containsAll(used))
                .map(index -> "Index " + index + " " + reason(query, clauses, index))
                .toList();
        return new InvalidQueryException("no index of " + query.type() + " serves clauses on " + clauses.fields()
                + " sorted by " + query.order().stream().map(Order::field).toList() + ". "
                + (reasons.isEmpty() ? "None has all of " + used : String.join(". ", reasons))
                + ". Its indexes are " + IndexOptions.of(query.type()));
    }

    private static String reason(DocumentQuery query, Clauses clauses, IndexOptions index) {
        IndexRules rules = IndexRules.of(
                clauses, completeOrder(query, clauses, index.fields()).orElse(query.order()));
        if (!index.properties().containsAll(rules.used())) {
            return rules.aboutDocuments(index).orElse(TerminalWalk.NEEDS_ALL_PROPERTIES);
        }
        return rules.aboutDocuments(index)
                .or(() -> rules.aboutGaps(index.properties()))
                .or(() -> rules.aboutShape(index.properties()))
                .orElse("would serve from protocol 14, but older nodes pick another index by mistake");
    }

    /** The order as given, or with its missing fields added where these fields have them. */
    static Optional<List<Order>> completeOrder(DocumentQuery query, Clauses clauses, List<String> fields) {
        List<Order> all = new ArrayList<>(query.order());
        for (String field : clauses.fields()) {
            if (clauses.branches(field)
                    && all.stream().noneMatch(order -> order.field().equals(field))) {
                all.add(new Order(field, true));
            }
        }
        if (all.size() == query.order().size()) {
            return Optional.of(query.order());
        }
        all.sort(Comparator.comparingInt(order -> fields.indexOf(order.field())));
        return Optional.of(List.copyOf(all))
                .filter(order ->
                        order.stream().filter(query.order()::contains).toList().equals(query.order()));
    }
}
