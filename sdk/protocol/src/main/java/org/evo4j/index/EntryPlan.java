package org.evo4j.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.contract.DocumentType;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.index.Clauses.Kind;
import org.evo4j.query.Condition;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Operator;
import org.evo4j.query.Order;
import org.evo4j.value.Value;

/**
 * What a node does with one page of a query on an {@code indexOnly} type. There are no cursors, so it also says which
 * queries lead on from a place in the index.
 */
public final class EntryPlan {
    private final DocumentQuery query;
    private final Clauses clauses;
    private final IndexOptions index;
    private final List<Order> order;
    private final Query walk;

    /** Every field of the index, in the direction in which it is walked. */
    private final List<Order> directions;

    private EntryPlan(DocumentQuery query) {
        this.query = query;
        this.clauses = new Clauses(query, IndexEntries.KEYS);
        DocumentType type = query.type();
        List<String> used = IndexRules.of(clauses, query.order()).used();
        if (query.cursor().isPresent() || used.contains(DocumentQuery.ID)) {
            throw new InvalidQueryException(
                    type + " is indexOnly, so its documents have no id for a clause, an order or a cursor;"
                            + " to go on after a document, ask for greater values than it has");
        }
        Optional<IndexChoice> byProperties =
                used.isEmpty() ? Optional.empty() : IndexChoice.find(query, clauses, IndexEntries.KEYS);
        if (byProperties.isPresent()) {
            index = byProperties.get().index();
            order = byProperties.get().order();
            IndexLevels levels = new IndexLevels(type, index.index(), clauses, order, IndexEntries.KEYS);
            walk = IndexWalk.of(levels, null);
            directions = IntStream.range(0, index.fields().size())
                    .mapToObj(i -> new Order(index.fields().get(i), levels.ascending(Math.min(i, levels.size() - 1))))
                    .toList();
        } else {
            TerminalWalk byTerminal = TerminalWalk.find(query, clauses, limit())
                    .orElseThrow(() -> used.isEmpty()
                            ? new InvalidQueryException(
                                    type + " is indexOnly, so a query needs a clause or an order. Its indexes are "
                                            + IndexOptions.of(type))
                            : IndexChoice.refusal(query, clauses));
            index = byTerminal.index();
            order = byTerminal.order();
            walk = byTerminal.query(limit());
            directions = index.fields().stream()
                    .map(field -> new Order(field, byTerminal.ascending(field)))
                    .toList();
        }
    }

    /** Plans a query as it stands, and throws {@link InvalidQueryException} where a node would refuse it. */
    public static EntryPlan of(DocumentQuery query) {
        return new EntryPlan(query);
    }

    /**
     * Plans the first page of a stream. If nodes would refuse the query, it tries a limit that covers an {@code in}, and a
     * lower bound on a field that is only sorted by, which steers them away from an index that starts with that field.
     */
    public static EntryPlan first(DocumentQuery query) {
        try {
            return of(query);
        } catch (InvalidQueryException refused) {
            DocumentQuery whole = query.limit(QueryPlan.PAGE_SIZE);
            Stream<DocumentQuery> bounded = query.order().stream()
                    .map(Order::field)
                    .filter(field -> query.conditions().stream()
                            .noneMatch(clause -> clause.field().equals(field)))
                    .filter(field -> !field.equals(DocumentQuery.ID) && !IndexKeys.isArray(query.type(), field))
                    .limit(1)
                    .map(field -> query.where(
                            field, Operator.GREATER_OR_EQUAL, IndexKeys.least(query.type(), field, IndexEntries.KEYS)));
            return Stream.concat(Stream.of(whole), bounded)
                    .flatMap(other -> tryOf(other).stream())
                    .findFirst()
                    .orElseThrow(() -> refused);
        }
    }

    public DocumentQuery query() {
        return query;
    }

    public IndexOptions index() {
        return index;
    }

    /** The order to send, which has every field with a range or in. */
    public List<Order> order() {
        return order;
    }

    public int limit() {
        return Math.min(query.limit().orElse(QueryPlan.PAGE_SIZE), QueryPlan.PAGE_SIZE);
    }

    public PathQuery rows() {
        return PathQuery.of(
                        DrivePaths.documentType(
                                query.type().contract().id(), query.type().name()),
                        walk)
                .withLimit(limit());
    }

    /** The keys that a path of the walk has for the index's fields. Above an entry it has only the first ones. */
    public List<Bytes> place(List<Bytes> path) {
        return IndexEntries.of(query.type()).keys(index, path);
    }

    /** Whether the query's clauses select a place. */
    public boolean selects(List<Bytes> place) {
        return IntStream.range(0, place.size())
                .allMatch(i -> clauses.selects(index.fields().get(i), place.get(i)));
    }

    /**
     * The pages that hold all that follows a place, in order: the rest under its last value but one, then under the one
     * before, and so on. Nodes cannot compare two bounds of every type, so each lacks the far bound of its range, and ends
     * at the first place that this plan does not {@linkplain #selects select}.
     */
    public List<EntryPlan> after(List<Bytes> place) {
        List<EntryPlan> rest = new ArrayList<>();
        for (int depth = place.size() - 1; depth >= 0; depth--) {
            Optional<Condition> further = further(directions.get(depth), place.get(depth));
            if (further.isPresent()) {
                rest.add(following(place.subList(0, depth), further.get()));
            }
        }
        return rest;
    }

    private Optional<Condition> further(Order by, Bytes key) {
        String field = by.field();
        if (clauses.is(field, Kind.EQUAL)) {
            return Optional.empty();
        }
        if (!clauses.is(field, Kind.IN)) {
            return Optional.of(Queries.beyond(field, value(field, key), by.ascending()));
        }
        QueryItem beyond = IndexLevels.from(key, by.ascending(), false);
        List<Value> values = clauses.keys(field).stream()
                .map(QueryItem::from)
                .filter(beyond::contains)
                .map(later -> Value.of(value(field, later)))
                .toList();
        Operator anyOf = IndexKeys.isArray(query.type(), field) ? Operator.CONTAINS_ANY : Operator.IN;
        return values.isEmpty() ? Optional.empty() : Optional.of(new Condition(field, anyOf, values));
    }

    private EntryPlan following(List<Bytes> pinned, Condition further) {
        int depth = pinned.size();
        List<String> fields = index.fields();
        List<Condition> conditions = new ArrayList<>();
        for (int i = 0; i < depth; i++) {
            conditions.add(Queries.pinning(query.type(), fields.get(i), value(fields.get(i), pinned.get(i))));
        }
        conditions.add(further);
        query.conditions().stream()
                .filter(clause -> fields.indexOf(clause.field()) > depth)
                .forEach(conditions::add);
        // Sorting by all later properties steers nodes to this index, and not to another that starts like it.
        int end = Math.max(depth + 1, index.properties().size());
        List<Order> sorted = directions.subList(depth, end).stream()
                .filter(by -> !clauses.is(by.field(), Kind.EQUAL))
                .toList();
        return tryOf(Queries.of(query.type(), conditions, sorted))
                .filter(plan -> plan.index.fields().equals(fields)
                        && plan.directions
                                .subList(depth, fields.size())
                                .equals(directions.subList(depth, fields.size())))
                .orElseThrow(() -> new InvalidQueryException("nodes cannot resume " + query + " in index " + index
                        + ", since they would pick another index for the rest; narrow it to one page"));
    }

    private Object value(String field, Bytes key) {
        return IndexEntries.of(query.type()).value(field, key);
    }

    private static Optional<EntryPlan> tryOf(DocumentQuery query) {
        try {
            return Optional.of(of(query));
        } catch (InvalidQueryException refused) {
            return Optional.empty();
        }
    }
}
