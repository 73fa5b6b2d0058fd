package org.evo4j.query;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Which documents of one type to read. Immutable: each method returns a changed copy.
 *
 * <pre>{@code
 * DocumentQuery.of(post)
 *         .where("$ownerId", "==", authorId)
 *         .where("$createdAt", ">", since)
 *         .orderByDescending("$createdAt")
 *         .limit(20);
 * }</pre>
 *
 * <p>Nodes answer only from an index: the clauses must bind its first properties, those with {@code ==} first. A
 * mistake throws {@link InvalidQueryException} before anything is sent.
 */
public final class DocumentQuery {
    /** The name of the field that holds a document's id. */
    public static final String ID = "$id";

    private final DocumentType type;
    private final List<Condition> conditions;
    private final List<Order> order;
    private final OptionalInt limit;
    private final @Nullable Cursor cursor;

    private DocumentQuery(
            DocumentType type,
            List<Condition> conditions,
            List<Order> order,
            OptionalInt limit,
            @Nullable Cursor cursor) {
        this.type = type;
        this.conditions = conditions;
        this.order = order;
        this.limit = limit;
        this.cursor = cursor;
    }

    /** Returns a query for every document of a type, in the order of their ids. */
    public static DocumentQuery of(DocumentType type) {
        return new DocumentQuery(type, List.of(), List.of(), OptionalInt.empty(), null);
    }

    /** Returns a query for those of 1 to 100 documents that exist. */
    public static DocumentQuery byIds(DocumentType type, Collection<Identifier> ids) {
        return ids.size() == 1
                ? of(type).where(ID, Operator.EQUAL, ids.iterator().next())
                : of(type).where(ID, Operator.IN, ids);
    }

    /**
     * Adds a clause. The schema decides what the value becomes: an identifier, or an array of 32 bytes, may be an
     * {@link Identifier}, a {@code byte[]} or base58 text.
     *
     * @param value a {@code Collection} for {@code in}, {@code between} and {@code containsAny}
     */
    public DocumentQuery where(String field, Operator operator, @Nullable Object value) {
        return with(Conditions.of(type, field, operator, value, false));
    }

    /** Adds a clause whose operator is {@code == < <= > >= in between startsWith contains containsAny}. */
    public DocumentQuery where(String field, String operator, @Nullable Object value) {
        return where(field, Operator.parse(operator), value);
    }

    /** Adds clauses from JSON such as {@code [["age", ">", 17]]}, in which bytes are base64 and identifiers base58. */
    public DocumentQuery whereJson(Value clauses) {
        DocumentQuery query = this;
        for (List<Value> clause : rows(clauses, 3, "where looks like [[\"field\", \"==\", value]]")) {
            query = query.with(
                    Conditions.of(type, text(clause.get(0)), Operator.parse(text(clause.get(1))), clause.get(2), true));
        }
        return query;
    }

    /** Sorts by a field, least first, after any earlier order. A field with a range or {@code in} needs no such call. */
    public DocumentQuery orderBy(String field) {
        return with(new Order(field, true));
    }

    /** Sorts by a field, greatest first, after any earlier order. */
    public DocumentQuery orderByDescending(String field) {
        return with(new Order(field, false));
    }

    /** Adds an order from JSON such as {@code [["age", "desc"]]}. */
    public DocumentQuery orderByJson(Value fields) {
        DocumentQuery query = this;
        for (List<Value> entry : rows(fields, 2, "an order looks like [[\"field\", \"asc\"]]")) {
            String direction = text(entry.get(1));
            if (!direction.equals("asc") && !direction.equals("desc")) {
                throw new InvalidQueryException("a direction is asc or desc, not " + direction);
            }
            query = query.with(new Order(text(entry.get(0)), direction.equals("asc")));
        }
        return query;
    }

    /** Stops after this many documents. */
    public DocumentQuery limit(int count) {
        if (count < 1) {
            throw new InvalidQueryException("a limit is at least 1, not " + count);
        }
        return new DocumentQuery(type, conditions, order, OptionalInt.of(count), cursor);
    }

    /** Returns the limit, if there is one. */
    public OptionalInt limit() {
        return limit;
    }

    /** Starts after a document, which must still exist. */
    public DocumentQuery startAfter(Identifier id) {
        return new DocumentQuery(type, conditions, order, limit, new Cursor(id, false));
    }

    /** Starts with a document, which must still exist. */
    public DocumentQuery startAt(Identifier id) {
        return new DocumentQuery(type, conditions, order, limit, new Cursor(id, true));
    }

    /** Returns the same query on another version of its type, such as one from a newer contract. */
    public DocumentQuery withType(DocumentType version) {
        if (!version.equals(type)) {
            throw new InvalidQueryException(version + " is not a version of " + type);
        }
        List<Condition> retyped = conditions.stream()
                .map(clause -> Conditions.of(version, clause.field(), clause.operator(), clause.operand(), false))
                .toList();
        return new DocumentQuery(version, retyped, order, limit, cursor);
    }

    /** Returns the type. */
    public DocumentType type() {
        return type;
    }

    /** Returns the clauses. */
    public List<Condition> conditions() {
        return conditions;
    }

    /** Returns the order. */
    public List<Order> order() {
        return order;
    }

    /** Returns where results start, if not at the first. */
    public Optional<Cursor> cursor() {
        return Optional.ofNullable(cursor);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DocumentQuery that && parts().equals(that.parts());
    }

    @Override
    public int hashCode() {
        return parts().hashCode();
    }

    @Override
    public String toString() {
        return type + (conditions.isEmpty() ? "" : " where " + conditions);
    }

    private List<Object> parts() {
        return List.of(type, conditions, order, limit, cursor());
    }

    private DocumentQuery with(Condition condition) {
        return new DocumentQuery(type, append(conditions, condition), order, limit, cursor);
    }

    private DocumentQuery with(Order next) {
        Conditions.fieldType(type, next.field());
        if (order.stream().anyMatch(earlier -> earlier.field().equals(next.field()))) {
            throw new InvalidQueryException("it is sorted by " + next.field() + " twice");
        }
        return new DocumentQuery(type, conditions, append(order, next), limit, cursor);
    }

    private static <T> List<T> append(List<T> list, T item) {
        return Stream.concat(list.stream(), Stream.of(item)).toList();
    }

    private static List<List<Value>> rows(Value json, int width, String shape) {
        List<List<Value>> rows = json.asList().stream().map(Value::asList).toList();
        if (!(json instanceof Value.Array) || rows.stream().anyMatch(row -> row.size() != width)) {
            throw new InvalidQueryException(shape);
        }
        return rows;
    }

    private static String text(Value value) {
        return value.asText().orElseThrow(() -> new InvalidQueryException("fields, operators and directions are text"));
    }
}
