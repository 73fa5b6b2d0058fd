package org.evo4j.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.document.Document;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.query.Condition;
import org.evo4j.query.Cursor;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Operator;
import org.evo4j.query.Order;
import org.jspecify.annotations.Nullable;

/** What a node does with one page of a query under one protocol version. */
public final class QueryPlan {
    /** The most documents in one answer, and the number that a request without a limit asks for. */
    public static final int PAGE_SIZE = 100;

    private final DocumentQuery query;
    private final ProtocolVersion protocol;
    private final Clauses clauses;
    private final List<Order> order;
    private final @Nullable IndexLevels levels;

    private QueryPlan(DocumentQuery query, ProtocolVersion protocol) {
        this.query = query;
        this.protocol = protocol;
        this.clauses = new Clauses(query, protocol);
        if (query.type().indexOnly()) {
            throw new InvalidQueryException(query.type()
                    + " is indexOnly, so its documents have no id to be read by; query them by their values");
        }
        boolean byId = clauses.fields().contains(DocumentQuery.ID);
        boolean sortedById =
                query.order().stream().allMatch(each -> each.field().equals(DocumentQuery.ID));
        if (byId && (clauses.fields().size() > 1 || clauses.is(DocumentQuery.ID, Clauses.Kind.RANGE) || !sortedById)) {
            throw new InvalidQueryException("a query by $id takes == or in, and no other clause or order");
        }
        if (byId || (clauses.fields().isEmpty() && sortedById)) {
            order = query.order();
            levels = null;
        } else {
            IndexChoice choice = IndexChoice.of(query, clauses, protocol);
            order = choice.order();
            levels = new IndexLevels(query.type(), choice.index().index(), clauses, order, protocol);
        }
    }

    /** Plans the first page, and throws {@link InvalidQueryException} where a node would refuse. */
    public static QueryPlan of(DocumentQuery query, ProtocolVersion protocol) {
        return new QueryPlan(query, protocol);
    }

    /** The query for one stored document. */
    public static PathQuery document(DocumentType type, Identifier id, ProtocolVersion protocol) {
        return inPrimaryTree(type, Query.key(id.bytes()), protocol);
    }

    public DocumentQuery query() {
        return query;
    }

    public ProtocolVersion protocol() {
        return protocol;
    }

    /** The order to send. Nodes want one for each field with a range or in, which the query may have left out. */
    public List<Order> order() {
        return order;
    }

    public int limit() {
        return Math.min(query.limit().orElse(PAGE_SIZE), PAGE_SIZE);
    }

    /** The index walked, or nothing for documents in the order of their ids. */
    public Optional<Index> index() {
        return Optional.ofNullable(levels).map(IndexLevels::index);
    }

    /**
     * The query for the rows, to be passed through {@link #withoutPadding}.
     *
     * @param cursor the stored document that the query's cursor names, if it has one
     */
    public PathQuery rows(@Nullable Document cursor) {
        boolean included = query.cursor().map(Cursor::included).orElse(true);
        if (levels == null) {
            boolean ascending = order.stream().allMatch(Order::ascending);
            QueryItem range = cursor == null || clauses.is(DocumentQuery.ID, Clauses.Kind.EQUAL)
                    ? QueryItem.ALL
                    : IndexLevels.from(cursor.id().bytes(), ascending, included);
            List<QueryItem> ids = clauses.keys(DocumentQuery.ID).stream()
                    .map(range::intersect)
                    .toList();
            Query documents = Query.of(ids, ascending || clauses.is(DocumentQuery.ID, Clauses.Kind.EQUAL));
            return inPrimaryTree(query.type(), documents, protocol).withLimit(limit());
        }
        if (cursor != null && levels.lacksElement(cursor)) {
            throw new InvalidQueryException(
                    "it starts from document " + cursor.id() + ", which lacks the element that it asks for");
        }
        Query walk =
                protocol.hasRevisedQueries() ? IndexWalk.of(levels, cursor) : OldIndexWalk.of(levels, cursor, included);
        return PathQuery.of(path(query.type()), walk).withLimit(isPadded() ? limit() + 1 : limit());
    }

    /** The query that a node proves: the rows, and the cursor's document so that a verifier can derive them. */
    public PathQuery toProve(@Nullable Document cursor) {
        PathQuery rows = rows(cursor);
        if (cursor == null) {
            return rows;
        }
        boolean amongRows = levels == null
                && query.cursor().orElseThrow().included()
                && Query.of(clauses.keys(DocumentQuery.ID), true)
                        .contains(cursor.id().bytes());
        // Nodes give the cursor's layer the direction of the first level that a clause does not pin.
        boolean ascending = levels == null
                || (levels.bound() == levels.pinned() && levels.bound() > 0)
                || levels.ascending(levels.pinned());
        Query key = Query.of(List.of(QueryItem.key(cursor.id().bytes())), ascending);
        return rows.merge(inPrimaryTree(query.type(), key, protocol)).withLimit(rows.limit() + (amongRows ? 0 : 1));
    }

    /** Drops the extra row that nodes fetch when they turn a start after a document into a start at it. */
    public List<Document> withoutPadding(List<Document> rows) {
        if (!isPadded() || rows.isEmpty()) {
            return rows;
        }
        return rows.get(0).id().equals(query.cursor().orElseThrow().id())
                ? rows.subList(1, rows.size())
                : rows.subList(0, Math.min(rows.size(), limit()));
    }

    /** Whether the node walks by the rules up to protocol 13. */
    public boolean usesOldWalk() {
        return levels != null && !protocol.hasRevisedQueries();
    }

    /** Whether results come in the order asked for. */
    public boolean keepsOrder() {
        return levels == null || !usesOldWalk() || OldIndexWalk.keepsOrder(levels);
    }

    /** Whether starting at a document yields it and all that follow, perhaps after some of its ties. */
    public boolean resumesWithoutLoss() {
        return levels == null
                || (usesOldWalk() ? OldIndexWalk.resumesWithoutLoss(levels) : IndexWalk.resumesWithoutLoss(levels));
    }

    /**
     * The same query with a range that excludes nothing on its first free level, if it can have one. Nodes sort and resume
     * more queries rightly with a range than without.
     */
    public Optional<QueryPlan> withFullRange() {
        if (levels == null || levels.bound() > levels.pinned() || levels.bound() == levels.size()) {
            return Optional.empty();
        }
        String field = levels.field(levels.bound());
        return levels.least(levels.bound())
                .map(least -> of(query.where(field, Operator.GREATER_OR_EQUAL, least), protocol))
                .filter(plan -> plan.index().equals(index()));
    }

    public RowOrder rowOrder() {
        return new RowOrder(this, levels);
    }

    public QueryPlan withoutCursorOrLimit() {
        return of(withClauses(query.conditions()), protocol);
    }

    /**
     * The same walk with fewer of the rows that precede one of its rows, or else this plan. It keeps that row's place
     * and all that follow, and needs no stored document to say where that is.
     */
    public QueryPlan narrowedTo(Document row) {
        if (levels == null || levels.pinned() == levels.size()) {
            return this;
        }
        String field = levels.field(levels.pinned());
        List<Condition> all = new ArrayList<>(query.conditions());
        all.removeIf(clause -> clause.field().equals(field));
        Optional<List<Condition>> narrower = Narrowing.clauses(query, levels, row);
        if (narrower.isEmpty()) {
            return this;
        }
        all.addAll(narrower.get());
        try {
            QueryPlan plan = of(withClauses(all), protocol);
            return plan.index().equals(index()) && plan.keepsOrder() ? plan : this;
        } catch (InvalidQueryException refused) {
            return this;
        }
    }

    private DocumentQuery withClauses(List<Condition> conditions) {
        return Queries.of(query.type(), conditions, query.order());
    }

    private boolean isPadded() {
        return levels != null
                && !usesOldWalk()
                && !query.cursor().map(Cursor::included).orElse(true);
    }

    private static PathQuery inPrimaryTree(DocumentType type, Query ids, ProtocolVersion protocol) {
        boolean nested = type.documentsKeepHistory() && protocol.nestsDocumentHistory();
        Query documents = nested ? ids.withSubquery(Query.key(DrivePaths.MAIN)) : ids;
        return PathQuery.of(path(type), Query.key(DrivePaths.MAIN).withSubquery(documents));
    }

    private static List<Bytes> path(DocumentType type) {
        return DrivePaths.documentType(type.contract().id(), type.name());
    }
}
