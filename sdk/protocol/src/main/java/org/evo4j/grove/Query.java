package org.evo4j.grove;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.evo4j.Bytes;
import org.jspecify.annotations.Nullable;

/** The keys wanted from one tree, their direction, and what is wanted from the tree under each. Immutable. */
public final class Query {
    private static final Branches NONE = key -> null;

    private final List<QueryItem> items;
    private final boolean ascending;
    private final Branches branches;
    private final @Nullable QueryItem totalled;

    private interface Branches {
        @Nullable
        Query under(Bytes key);
    }

    private Query(List<QueryItem> items, boolean ascending, Branches branches) {
        this(items, ascending, branches, null);
    }

    private Query(List<QueryItem> items, boolean ascending, Branches branches, @Nullable QueryItem totalled) {
        this.totalled = totalled;
        this.items = items;
        this.ascending = ascending;
        this.branches = branches;
    }

    public static Query of(Collection<QueryItem> items, boolean ascending) {
        return new Query(coalesce(items), ascending, NONE);
    }

    public static Query key(Bytes key) {
        return new Query(List.of(QueryItem.key(key)), true, NONE);
    }

    public static Query all(boolean ascending) {
        return new Query(List.of(QueryItem.ALL), ascending, NONE);
    }

    /** Asks what a range adds up to. The result is the tree itself, with that range's totals in place of its own. */
    public static Query total(QueryItem range) {
        return new Query(List.of(), true, NONE, range);
    }

    /** The range to add up, if this query wants that and no keys. */
    public @Nullable QueryItem totalled() {
        return totalled;
    }

    /** Returns a query that walks down the path and asks this one at its end. */
    public Query under(List<Bytes> path) {
        Query query = this;
        for (int i = path.size() - 1; i >= 0; i--) {
            query = key(path.get(i)).withSubquery(query);
        }
        return query;
    }

    /** Asks the subquery under every key, in place of all earlier branches. */
    public Query withSubquery(Query subquery) {
        return new Query(items, ascending, key -> subquery);
    }

    /** Asks the subquery under these keys. It overrides earlier branches, and selects no further key. */
    public Query withBranch(QueryItem keys, Query subquery) {
        return new Query(items, ascending, key -> keys.contains(key) ? subquery : branches.under(key));
    }

    /** Returns a query for all that either wants. Where both reach a tree, this one's direction holds. */
    public Query merge(Query other) {
        List<QueryItem> both = new ArrayList<>(items);
        both.addAll(other.items);
        return new Query(coalesce(both), ascending, key -> {
            Query ours = contains(key) ? subquery(key) : null;
            Query theirs = other.contains(key) ? other.subquery(key) : null;
            return ours == null ? theirs : theirs == null ? ours : ours.merge(theirs);
        });
    }

    /** The keys wanted: disjoint, none empty, and in ascending order whatever the direction. */
    public List<QueryItem> items() {
        return items;
    }

    public boolean ascending() {
        return ascending;
    }

    /** What is wanted under a matching key, or null if its own element is the result. */
    public @Nullable Query subquery(Bytes key) {
        return branches.under(key);
    }

    public boolean contains(Bytes key) {
        QueryItem item = firstReaching(key);
        return item != null && item.contains(key);
    }

    /** Whether a wanted key could lie in the range. */
    public boolean overlaps(QueryItem range) {
        QueryItem item = firstReaching(range.from());
        return item != null && !item.intersect(range).isEmpty();
    }

    private @Nullable QueryItem firstReaching(Bytes key) {
        int low = 0;
        for (int high = items.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (items.get(middle).endsBefore(key)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low < items.size() ? items.get(low) : null;
    }

    private static List<QueryItem> coalesce(Collection<QueryItem> items) {
        List<QueryItem> sorted = new ArrayList<>(items);
        sorted.removeIf(QueryItem::isEmpty);
        sorted.sort(Comparator.comparing(QueryItem::from));
        List<QueryItem> disjoint = new ArrayList<>();
        for (QueryItem item : sorted) {
            int last = disjoint.size() - 1;
            Bytes until = item.until();
            if (last < 0 || disjoint.get(last).endsBefore(item.from())) {
                disjoint.add(item);
            } else if (until == null || disjoint.get(last).endsBefore(until)) {
                disjoint.set(last, new QueryItem(disjoint.get(last).from(), until));
            }
        }
        return List.copyOf(disjoint);
    }
}
