package org.evo4j.index;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.query.Condition;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Operator;
import org.evo4j.query.Order;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** Makes queries from the parts of others. */
public final class Queries {
    private Queries() {}

    /** A query without a cursor or a limit. */
    static DocumentQuery of(DocumentType type, List<Condition> conditions, List<Order> order) {
        DocumentQuery built = DocumentQuery.of(type);
        for (Condition clause : conditions) {
            built = built.where(clause.field(), clause.operator(), clause.operand());
        }
        for (Order by : order) {
            built = by.ascending() ? built.orderBy(by.field()) : built.orderByDescending(by.field());
        }
        return built;
    }

    /** The same query, but for its cursor and its limit, with one clause in place of all on that field. It comes last. */
    static DocumentQuery replacing(DocumentQuery query, Condition clause) {
        List<Condition> conditions = new ArrayList<>(query.conditions());
        conditions.removeIf(other -> other.field().equals(clause.field()));
        conditions.add(clause);
        boolean pins = clause.operator() == Operator.EQUAL || clause.operator() == Operator.CONTAINS;
        return of(
                query.type(),
                conditions,
                query.order().stream()
                        .filter(by -> !pins || !by.field().equals(clause.field()))
                        .toList());
    }

    /** One query for each value of a query's {@code containsAny} clause, in order, or nothing if it has no such clause. */
    public static List<DocumentQuery> byElement(DocumentQuery query) {
        Condition any = query.conditions().stream()
                .filter(clause -> clause.operator() == Operator.CONTAINS_ANY)
                .findFirst()
                .orElse(null);
        if (any == null) {
            return List.of();
        }
        Order first = QueryPlan.of(query, ProtocolVersion.LATEST).order().get(0);
        if (!first.field().equals(any.field())) {
            throw new InvalidQueryException(
                    "containsAny cannot be resumed after a range or in on " + first.field() + "; use == there");
        }
        Comparator<Value> byKey =
                Comparator.comparing(value -> IndexKeys.of(query.type(), any.field(), value, ProtocolVersion.LATEST));
        return any.values().stream()
                .sorted(first.ascending() ? byKey : byKey.reversed())
                .map(value -> replacing(query, new Condition(any.field(), Operator.CONTAINS, List.of(value))))
                .toList();
    }

    /** The clause that a field has exactly this value, or if it is an array, this element. */
    static Condition pinning(DocumentType type, String field, @Nullable Object value) {
        return new Condition(
                field, IndexKeys.isArray(type, field) ? Operator.CONTAINS : Operator.EQUAL, List.of(Value.of(value)));
    }

    static Condition beyond(String field, @Nullable Object value, boolean ascending) {
        return new Condition(field, ascending ? Operator.GREATER : Operator.LESS, List.of(Value.of(value)));
    }

    static boolean isAscending(List<Order> order, String field) {
        return !order.contains(new Order(field, false));
    }
}
