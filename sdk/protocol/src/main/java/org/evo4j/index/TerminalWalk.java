package org.evo4j.index;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.contract.DocumentType;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.index.Clauses.Kind;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Order;
import org.jspecify.annotations.Nullable;

/** The walk over an index of an {@code indexOnly} type for a query that names its terminal, or that has only a terminal. */
record TerminalWalk(DocumentType type, IndexOptions index, Clauses clauses, List<Order> order) {
    static final String NEEDS_ALL_PROPERTIES =
            "takes a clause or an order on its terminal only with == on all its properties,"
                    + " or with in on the last of them and == on the terminal";

    private static final int MAX_UNUSED_FIELDS = 2;

    /** Picks the closest fit, but last one whose pages could fall short. If the clauses do not suit that, nodes try no other. */
    static Optional<TerminalWalk> find(DocumentQuery query, Clauses clauses, int limit) {
        return IndexOptions.of(query.type()).stream()
                .flatMap(index -> IndexChoice.completeOrder(query, clauses, index.fields()).stream()
                        .map(order -> new TerminalWalk(query.type(), index, clauses, order)))
                .filter(TerminalWalk::fits)
                .min(Comparator.comparing((TerminalWalk walk) -> walk.mayFallShort(limit))
                        .thenComparingInt(TerminalWalk::unused));
    }

    /** Throws unless the clauses suit the index. */
    Query query(int limit) {
        List<String> free = index.properties().stream()
                .filter(field -> !clauses.is(field, Kind.EQUAL))
                .toList();
        if (!free.isEmpty()) {
            String last = index.properties().get(index.properties().size() - 1);
            require(
                    free.equals(List.of(last))
                            && clauses.is(last, Kind.IN)
                            && pinned() == index.terminal().size(),
                    NEEDS_ALL_PROPERTIES);
            require(!mayFallShort(limit), "needs a limit of at least the number of values of " + last);
        }
        Query walk = Query.key(DrivePaths.MAIN).withSubquery(members());
        for (int level = index.properties().size() - 1; level >= 0; level--) {
            String field = index.properties().get(level);
            walk = Query.key(DrivePaths.name(field))
                    .withSubquery(
                            Query.of(clauses.keys(field), ascending(field)).withSubquery(walk));
        }
        return index.properties().isEmpty()
                ? Query.key(IndexEntries.flatLevel(index)).withSubquery(walk)
                : walk;
    }

    /** The direction in which a field's values come. The free fields of a terminal all follow the first. */
    boolean ascending(String field) {
        boolean inTail = index.terminal().indexOf(field) >= pinned();
        return clauses.is(field, Kind.EQUAL)
                || Queries.isAscending(order, inTail ? index.terminal().get(pinned()) : field);
    }

    private boolean fits() {
        IndexRules rules = IndexRules.of(clauses, order);
        List<String> properties = rules.used().stream()
                .filter(field -> !index.terminal().contains(field))
                .toList();
        List<String> equal = properties.stream()
                .filter(field -> clauses.is(field, Kind.EQUAL))
                .toList();
        List<String> sorted =
                rules.sorted().stream().filter(properties::contains).toList();
        return (properties.size() < rules.used().size() || index.properties().isEmpty())
                && IndexRules.startsWithAll(index.properties(), properties.size(), properties)
                && IndexRules.startsWithAll(index.properties(), equal.size(), equal)
                && Collections.lastIndexOfSubList(index.properties(), sorted) >= 0
                && properties.stream().noneMatch(field -> clauses.is(field, Kind.RANGE))
                && unused() <= MAX_UNUSED_FIELDS
                && rules.aboutDocuments(index).isEmpty();
    }

    /** A value without the wanted member counts against the limit too. */
    private boolean mayFallShort(int limit) {
        return index.properties().stream().anyMatch(field -> clauses.keys(field).size() > limit);
    }

    private int unused() {
        List<String> used = IndexRules.of(clauses, order).used();
        return (int) index.properties().stream()
                .filter(field -> !used.contains(field))
                .count();
    }

    /** How many fields of the terminal, from the first, have one value. */
    private int pinned() {
        return (int) index.terminal().stream()
                .takeWhile(field -> clauses.is(field, Kind.EQUAL))
                .count();
    }

    /** A member is the terminal's keys joined, so the members with given first keys form a range. */
    private Query members() {
        List<String> terminal = index.terminal();
        int pinned = pinned();
        Bytes prefix = IndexEntries.join(terminal.subList(0, pinned).stream()
                .map(field -> clauses.keys(field).get(0).from())
                .toList());
        if (pinned == terminal.size()) {
            return Query.key(prefix);
        }
        List<String> free = terminal.subList(pinned, terminal.size());
        String next = free.get(0);
        require(
                free.stream().skip(1).noneMatch(clauses.fields()::contains),
                "takes == on its terminal's first fields, and then one other clause, on " + next);
        List<Order> sorted =
                order.stream().filter(by -> free.contains(by.field())).toList();
        require(
                sorted.equals(free.subList(0, sorted.size()).stream()
                        .map(field -> new Order(field, ascending(next)))
                        .toList()),
                "sorts by its terminal only from " + next + " on, and in one direction");
        require(
                terminal.size() == 1 || !clauses.hasPrefix(next),
                "takes no startsWith on a terminal of several fields");
        return Query.of(
                clauses.keys(next).stream()
                        .map(keys -> members(prefix, keys, free))
                        .toList(),
                ascending(next));
    }

    private QueryItem members(Bytes prefix, QueryItem keys, List<String> free) {
        Bytes from = requireNonNullElse(firstMember(prefix, keys.from(), free), prefix);
        Bytes until =
                keys.until() == null ? QueryItem.startingWith(prefix).until() : firstMember(prefix, keys.until(), free);
        boolean none = firstMember(prefix, keys.from(), free) == null;
        return new QueryItem(from, none ? from : until);
    }

    /** The least member whose next key is at least this bound, or null if there can be none. */
    private @Nullable Bytes firstMember(Bytes prefix, Bytes bound, List<String> free) {
        int size = IndexKeys.size(type, free.get(0)).orElse(bound.size());
        if (free.size() == 1 || bound.size() <= size) {
            return IndexEntries.join(List.of(prefix, bound));
        }
        // The bound is the successor of a key, and the later fields of that key's members sort above it.
        return QueryItem.startingWith(
                        IndexEntries.join(List.of(prefix, Bytes.of(Arrays.copyOf(bound.toArray(), size)))))
                .until();
    }

    private void require(boolean holds, String rule) {
        if (!holds) {
            throw new InvalidQueryException(
                    "nodes pick index " + index + " of " + type + " for this query, and that " + rule);
        }
    }
}
