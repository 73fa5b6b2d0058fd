package org.evo4j.index;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Element;
import org.evo4j.grove.Matches;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.grove.Total;
import org.evo4j.grove.TreeKind;
import org.evo4j.index.Clauses.Kind;
import org.evo4j.index.TotalQuery.Measure;
import org.evo4j.query.Condition;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Operator;
import org.evo4j.query.Order;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** What a node reads for a count, a sum or an average, under one protocol version. */
public final class TotalPlan {

    private final TotalQuery query;
    private final ProtocolVersion protocol;
    private final Clauses clauses;
    private final Optional<String> in;
    private final Optional<String> range;
    private final @Nullable IndexOptions index;
    private final Query walk;

    private TotalPlan(TotalQuery query, ProtocolVersion protocol) {
        if (!protocol.hasTypedQueries()) {
            throw new InvalidQueryException("counts and sums need protocol 12, and the network runs " + protocol);
        }
        this.query = query;
        this.protocol = protocol;
        this.clauses = new Clauses(query.documents(), protocol);
        this.in = clauses.fields(Kind.IN).stream().findFirst();
        this.range = clauses.fields(Kind.RANGE).stream().findFirst();
        checkShape();
        TotalChoice choice = new TotalChoice(query, clauses);
        if (clauses.fields().isEmpty()) {
            choice.requireOfType();
            index = null;
            walk = Query.key(DrivePaths.MAIN);
        } else if (range.isEmpty()) {
            TotalChoice.Source source = choice.ofValues();
            index = source.index();
            int pinned = clauses.fields().size();
            walk = down(
                    index,
                    pinned,
                    source.wholeLastLevel()
                            ? Query.key(DrivePaths.name(index.properties().get(pinned)))
                            : null);
        } else {
            index = choice.ofRange(range.get());
            if (!walksRange() && choice.passesRanking(index)) {
                throw new InvalidQueryException(
                        "nodes add up no range of index " + index + ", since it passes through a ranking; group by "
                                + range.get() + " instead, or leave the range out");
            }
            walk = walksRange()
                    ? down(index, index.properties().size(), null)
                    : down(
                            index,
                            index.properties().size() - 1,
                            Query.key(DrivePaths.name(range.get()))
                                    .withSubquery(Query.total(
                                            clauses.keys(range.get()).get(0))));
        }
    }

    /** Plans one request, and throws {@link InvalidQueryException} where a node would refuse it. */
    public static TotalPlan of(TotalQuery query, ProtocolVersion protocol) {
        return new TotalPlan(query, protocol);
    }

    public TotalQuery query() {
        return query;
    }

    public ProtocolVersion protocol() {
        return protocol;
    }

    /** The field to group by in the request. Nodes add up a range under several values only for each of them. */
    public Optional<String> groupBy() {
        return query.groupBy().or(() -> in.filter(any -> range.isPresent()));
    }

    /** The order to send. */
    public List<Order> order() {
        return groupBy().filter(any -> !ascending()).map(field -> new Order(field, false)).stream()
                .toList();
    }

    /** The limit to send. Only the values of a range come in pages. */
    public OptionalInt limit() {
        return walksRange()
                ? OptionalInt.of(Math.min(query.documents().limit().orElse(QueryPlan.PAGE_SIZE), QueryPlan.PAGE_SIZE))
                : OptionalInt.empty();
    }

    public PathQuery rows() {
        DocumentType type = query.documents().type();
        return PathQuery.of(DrivePaths.documentType(type.contract().id(), type.name()), walk)
                .withLimit(limit().orElse(PathQuery.UNLIMITED));
    }

    /** The keys that have a total even if the state has no tree for them, in order. */
    public List<Bytes> namedGroups() {
        return query.groupBy().filter(field -> clauses.is(field, Kind.IN)).stream()
                .flatMap(field -> clauses.keys(field).stream())
                .map(QueryItem::from)
                .sorted(ascending() ? Comparator.<Bytes>naturalOrder() : Comparator.<Bytes>reverseOrder())
                .toList();
    }

    /** The key of the group that a result belongs to. Without groups, all have the empty key. */
    public Bytes group(Matches.Match match) {
        return query.groupBy()
                .map(field -> match.path()
                        .get(DrivePaths.TYPE_DEPTH
                                + 2 * requireNonNull(index).properties().indexOf(field)
                                + 1))
                .orElse(Bytes.EMPTY);
    }

    /** The value that a group's key stands for, which is null for the documents without one. */
    public @Nullable Object value(Bytes group) {
        return IndexKeys.read(query.documents().type(), query.groupBy().orElseThrow(), group, protocol);
    }

    /** Whether the clauses select a group. */
    public boolean selects(Bytes group) {
        return clauses.selects(query.groupBy().orElseThrow(), group);
    }

    /**
     * The query for the groups after one. Nodes cannot compare two bounds of every type, so it lacks the far bound, and ends
     * at the first group that this plan does not {@linkplain #selects select}.
     */
    public Optional<TotalQuery> after(Bytes group) {
        String field = query.groupBy().orElseThrow();
        Object value = value(group);
        if (value == null && !ascending()) {
            return Optional.empty();
        }
        Condition further = value == null
                ? new Condition(
                        field,
                        Operator.GREATER_OR_EQUAL,
                        List.of(Value.of(IndexKeys.least(query.documents().type(), field, protocol))))
                : Queries.beyond(field, value, ascending());
        return Optional.of(query.with(Queries.replacing(query.documents(), further)));
    }

    /** Reads what was asked for from a result. A counter stands for as many documents as its sum. */
    public Total total(Matches.Match match) {
        boolean byCounters = index != null && index.counterOf().isPresent() && query.measure() == Measure.COUNT;
        boolean counts = query.measure().counts() && !byCounters;
        boolean sums = query.measure().sums() || byCounters;
        Total total;
        if (match.element() instanceof Element.Tree tree && keeps(tree.kind(), counts, sums) && tree.count() >= 0) {
            total = new Total(tree.count(), tree.sum());
        } else if (match.element() instanceof Element.SumItem counter && !match.inPlaceOfTree()) {
            total = new Total(1, BigInteger.valueOf(counter.value()));
        } else {
            throw new DecodeException(
                    "the state has no " + query.measure() + " at " + match.path() + " in the layout that was expected");
        }
        return byCounters
                ? new Total(total.sum().longValue(), BigInteger.ZERO)
                : new Total(counts ? total.count() : 0, sums ? total.sum() : BigInteger.ZERO);
    }

    /** A part of a tree has only the numbers that its nodes hash. */
    private boolean keeps(TreeKind kind, boolean counts, boolean sums) {
        boolean ofPart = range.isPresent() && !walksRange();
        return (!counts || (ofPart ? kind.hashed().counts() : kind.counts()))
                && (!sums || (ofPart ? kind.hashed().sums() : kind.sums()));
    }

    private boolean walksRange() {
        return range.isPresent() && query.groupBy().equals(range);
    }

    private boolean ascending() {
        return query.groupBy()
                .map(field -> Queries.isAscending(query.documents().order(), field))
                .orElse(true);
    }

    /** Walks down the first levels of an index by their clauses, and asks something under the last values. */
    private Query down(IndexOptions through, int levels, @Nullable Query last) {
        Query below = last;
        for (int level = levels - 1; level >= 0; level--) {
            String field = through.properties().get(level);
            // Nodes look values up in ascending order, whatever order is asked for.
            Query values = Query.of(
                    clauses.keys(field), range.isEmpty() || !groupBy().equals(Optional.of(field)) || ascending());
            below = Query.key(DrivePaths.name(field)).withSubquery(below == null ? values : values.withSubquery(below));
        }
        return requireNonNull(below);
    }

    private void checkShape() {
        DocumentQuery documents = query.documents();
        require(documents.cursor().isEmpty(), "takes no cursor");
        require(clauses.fields(Kind.IN).size() < 2, "takes one in clause, not " + clauses.fields(Kind.IN));
        require(
                query.groupBy().isPresent() || documents.limit().isEmpty(),
                "takes no limit, since it covers every match");

        query.groupBy()
                .ifPresent(field -> require(
                        clauses.branches(field), "can be grouped by " + field + " only with a range or in on that"));
        require(
                !walksRange() || in.isEmpty(),
                "cannot be grouped by a range beside an in clause; ask for one value at a time");
        in.filter(field -> IndexKeys.isArray(documents.type(), field))
                .ifPresent(field -> require(
                        query.groupBy().equals(in) && range.isEmpty(),
                        "would meet a document once for each of its elements; group by " + field
                                + " without a range, or use contains"));
    }

    private void require(boolean holds, String rule) {
        if (!holds) {
            throw new InvalidQueryException(query + " " + rule);
        }
    }
}
