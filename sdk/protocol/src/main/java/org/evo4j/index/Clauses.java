package org.evo4j.index;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.grove.QueryItem;
import org.evo4j.query.Condition;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Operator;
import org.evo4j.query.Order;

/** A query's conditions by field, grouped as nodes group them, with the keys that each selects. */
final class Clauses {
    private static final int MAX_COMBINATIONS = 100;

    enum Kind {
        EQUAL,
        IN,
        RANGE
    }

    private record Clause(Kind kind, List<QueryItem> keys) {}

    private final List<Condition> conditions;
    private final Map<String, Clause> byField = new LinkedHashMap<>();
    private final Map<Kind, List<String>> byKind = new EnumMap<>(Kind.class);

    Clauses(DocumentQuery query, ProtocolVersion protocol) {
        conditions = query.conditions();
        for (Condition condition : query.conditions()) {
            String field = condition.field();
            if (IndexKeys.isArray(query.type(), field)) {
                checkArray(query, condition, protocol);
            }
            List<Bytes> keys = condition.values().stream()
                    .map(value -> IndexKeys.of(query.type(), field, value, protocol))
                    .toList();
            Clause clause = clause(condition.operator(), keys);
            Clause earlier = byField.get(field);
            byField.put(field, earlier == null ? clause : bothEnds(query, field, earlier, clause));
        }
        byField.forEach((field, clause) ->
                byKind.computeIfAbsent(clause.kind(), kind -> new ArrayList<>()).add(field));
        for (Order order : query.order()) {
            if (IndexKeys.isArray(query.type(), order.field()) && !is(order.field(), Kind.IN)) {
                throw new InvalidQueryException(order.field() + " is an array, so only containsAny can sort by it");
            }
        }
        if (fields(Kind.RANGE).size() > 1) {
            throw new InvalidQueryException("only one field may have a range, not " + fields(Kind.RANGE));
        }
        if (fields(Kind.IN).size() > 1) {
            checkSeveralIns(query, protocol);
        }
    }

    Set<String> fields() {
        return byField.keySet();
    }

    List<String> fields(Kind kind) {
        return byKind.getOrDefault(kind, List.of());
    }

    boolean is(String field, Kind kind) {
        Clause clause = byField.get(field);
        return clause != null && clause.kind() == kind;
    }

    /** Whether a clause selects several keys of the field. Nodes want an order for each such field. */
    boolean branches(String field) {
        return byField.containsKey(field) && !is(field, Kind.EQUAL);
    }

    boolean hasPrefix(String field) {
        return conditions.stream()
                .anyMatch(clause -> clause.field().equals(field) && clause.operator() == Operator.STARTS_WITH);
    }

    /** Whether the clause on a field, if there is one, selects this key. */
    boolean selects(String field, Bytes key) {
        return keys(field).stream().anyMatch(keys -> keys.contains(key));
    }

    boolean excludesAbsent(String field) {
        return !selects(field, Bytes.EMPTY);
    }

    List<QueryItem> keys(String field) {
        Clause clause = byField.get(field);
        return clause == null ? List.of(QueryItem.ALL) : clause.keys();
    }

    private void checkArray(DocumentQuery query, Condition condition, ProtocolVersion protocol) {
        if (!protocol.hasIndexOnlyTypesAndArrays()) {
            throw new InvalidQueryException(
                    condition.operator().symbol() + " needs protocol 14, and the network runs " + protocol);
        }
        if (byField.containsKey(condition.field())) {
            throw new InvalidQueryException("the array " + condition.field()
                    + " may have one clause; ask for one element, and filter the results for the others");
        }
        if (condition.operator() == Operator.CONTAINS_ANY && query.cursor().isPresent()) {
            throw new InvalidQueryException(
                    "containsAny takes no cursor, since a document can be under several elements; use contains");
        }
    }

    private static Clause clause(Operator operator, List<Bytes> keys) {
        Bytes first = keys.get(0);
        Bytes last = keys.get(keys.size() - 1);
        return switch (operator) {
            case EQUAL, CONTAINS -> new Clause(Kind.EQUAL, List.of(QueryItem.key(first)));
            case IN, CONTAINS_ANY ->
                new Clause(Kind.IN, keys.stream().map(QueryItem::key).toList());
            case GREATER -> range(QueryItem.above(first), QueryItem.ALL);
            case GREATER_OR_EQUAL -> range(QueryItem.atLeast(first), QueryItem.ALL);
            case LESS -> range(QueryItem.ALL, QueryItem.below(first));
            case LESS_OR_EQUAL -> range(QueryItem.ALL, QueryItem.atMost(first));
            case BETWEEN -> range(QueryItem.atLeast(first), QueryItem.atMost(last));
            case BETWEEN_EXCLUDE_BOUNDS -> range(QueryItem.above(first), QueryItem.below(last));
            case BETWEEN_EXCLUDE_LEFT -> range(QueryItem.above(first), QueryItem.atMost(last));
            case BETWEEN_EXCLUDE_RIGHT -> range(QueryItem.atLeast(first), QueryItem.below(last));
            case STARTS_WITH -> range(QueryItem.startingWith(first), QueryItem.ALL);
        };
    }

    private static Clause range(QueryItem from, QueryItem until) {
        return new Clause(Kind.RANGE, List.of(from.intersect(until)));
    }

    private static Clause bothEnds(DocumentQuery query, String field, Clause first, Clause second) {
        List<Condition> bounds = query.conditions().stream()
                .filter(condition -> condition.field().equals(field))
                .sorted(Comparator.comparing(condition -> condition.operator().symbol()))
                .toList();
        List<String> symbols =
                bounds.stream().map(bound -> bound.operator().symbol()).toList();
        if (symbols.size() != 2
                || !symbols.get(0).startsWith("<")
                || !symbols.get(1).startsWith(">")) {
            throw new InvalidQueryException(
                    field + " may have one clause, or a lower and an upper bound, not " + symbols);
        }
        Clause both = range(first.keys().get(0), second.keys().get(0));
        // Flipped keys may be in order where their values are not, and nodes compare the values.
        List<BigInteger> numbers = bounds.stream()
                .flatMap(bound -> bound.operand().asInteger().stream())
                .toList();
        if (both.keys().get(0).isEmpty()
                || (numbers.size() == 2 && numbers.get(0).compareTo(numbers.get(1)) < 0)) {
            throw new InvalidQueryException("the lower bound of " + field + " must sort below its upper bound");
        }
        return both;
    }

    private void checkSeveralIns(DocumentQuery query, ProtocolVersion protocol) {
        if (!protocol.hasRevisedQueries()) {
            throw new InvalidQueryException("protocol " + protocol + " allows one in clause, not " + fields(Kind.IN));
        }
        if (query.cursor().isPresent()) {
            throw new InvalidQueryException(
                    "nodes cannot resume a query with several in clauses; narrow it to one page");
        }
        if (fields(Kind.IN).stream().mapToDouble(field -> keys(field).size()).reduce(1, (a, b) -> a * b)
                > MAX_COMBINATIONS) {
            throw new InvalidQueryException("the in clauses may make at most " + MAX_COMBINATIONS + " combinations");
        }
    }
}
