package org.evo4j.index;

import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.document.Document;
import org.evo4j.grove.QueryItem;
import org.evo4j.query.Condition;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.Operator;
import org.evo4j.value.Value;

/** Rewrites the clause on a query's first free level, so that the walk begins at a row's value without a cursor. */
final class Narrowing {
    private Narrowing() {}

    /** The clauses that replace those on the level's field, or nothing if none can say it. */
    static Optional<List<Condition>> clauses(DocumentQuery query, IndexLevels levels, Document row) {
        int level = levels.pinned();
        String field = levels.field(level);
        boolean ascending = levels.ascending(level);
        Bytes key = levels.key(row, level);
        List<Condition> own = query.conditions().stream()
                .filter(clause -> clause.field().equals(field))
                .toList();
        if (levels.clauses().is(field, Clauses.Kind.IN)) {
            QueryItem rest = IndexLevels.from(key, ascending, true);
            List<Value> values = own.get(0).values().stream()
                    .filter(value -> rest.contains(IndexKeys.of(levels.type(), field, value, levels.protocol())))
                    .toList();
            return Optional.of(List.of(new Condition(field, Operator.IN, values)));
        }
        if (key.size() == 0 && !ascending) {
            // Only absent values remain. An == null would turn the order of their ids round.
            Value least = Value.of(levels.leastPresent(level));
            return IndexKeys.of(levels.type(), field, least, levels.protocol()).size() == 0
                    ? Optional.empty()
                    : Optional.of(List.of(new Condition(field, Operator.LESS, List.of(least))));
        }
        if (key.size() == 0 || own.stream().anyMatch(clause -> clause.operator() == Operator.STARTS_WITH)) {
            return Optional.empty();
        }
        Value value = IndexKeys.value(row, field);
        Condition start =
                new Condition(field, ascending ? Operator.GREATER_OR_EQUAL : Operator.LESS_OR_EQUAL, List.of(value));
        Optional<Condition> end = own.stream()
                .flatMap(clause -> (ascending ? upperBound(clause) : lowerBound(clause)).stream())
                .findFirst();
        if (end.isEmpty()) {
            return Optional.of(List.of(start));
        }
        boolean comparable = nodesCompare(value, end.get().operand())
                && !key.equals(IndexKeys.of(levels.type(), field, end.get().operand(), levels.protocol()));
        return comparable ? Optional.of(List.of(start, end.get())) : Optional.empty();
    }

    /** Nodes compare two bounds with each other, and refuse types that differ or that they cannot order. */
    private static boolean nodesCompare(Value a, Value b) {
        return a instanceof Value.Text
                || (a instanceof Value.Int x
                        && b instanceof Value.Int y
                        && (x.value().signum() < 0) == (y.value().signum() < 0));
    }

    private static Optional<Condition> lowerBound(Condition clause) {
        return switch (clause.operator()) {
            case GREATER, BETWEEN_EXCLUDE_LEFT, BETWEEN_EXCLUDE_BOUNDS -> bound(clause, Operator.GREATER, 0);
            case GREATER_OR_EQUAL, BETWEEN, BETWEEN_EXCLUDE_RIGHT -> bound(clause, Operator.GREATER_OR_EQUAL, 0);
            default -> Optional.empty();
        };
    }

    private static Optional<Condition> upperBound(Condition clause) {
        int last = clause.values().size() - 1;
        return switch (clause.operator()) {
            case LESS, BETWEEN_EXCLUDE_RIGHT, BETWEEN_EXCLUDE_BOUNDS -> bound(clause, Operator.LESS, last);
            case LESS_OR_EQUAL, BETWEEN, BETWEEN_EXCLUDE_LEFT -> bound(clause, Operator.LESS_OR_EQUAL, last);
            default -> Optional.empty();
        };
    }

    private static Optional<Condition> bound(Condition clause, Operator operator, int value) {
        return Optional.of(
                new Condition(clause.field(), operator, List.of(clause.values().get(value))));
    }
}
