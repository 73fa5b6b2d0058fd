package org.evo4j.testkit.merk;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.jspecify.annotations.Nullable;

/** Runs a query as GroveDB does, and notes what a proof of it must show. */
final class Search {
    private final List<Map.Entry<List<Bytes>, Bytes>> items = new ArrayList<>();
    private final List<Bytes> path = new ArrayList<>();
    private int remaining;

    private Search(int limit) {
        remaining = limit;
    }

    static List<Map.Entry<List<Bytes>, Bytes>> run(Merk grove, PathQuery query, Layer proof) {
        Search search = new Search(query.limit());
        search.enter(grove, query.root(), proof);
        return search.items;
    }

    private void enter(Merk tree, Query query, Layer layer) {
        if (query.totalled() != null) {
            layer.totalled = query.totalled();
            remaining--;
            return;
        }
        if (layer.shown.isEmpty()) {
            layer.ascending = query.ascending();
        }
        // A layer shows as many matches as the limit allows, even if the trees under the first use the limit up.
        Matches matches = new Matches(query, layer, remaining);
        matches.visit(tree.root, null, null);
        if (matches.found.isEmpty()) {
            remaining--;
        }
        for (int i = 0; i < matches.found.size() && remaining > 0; i++) {
            Entry entry = matches.found.get(i);
            Query subquery = query.subquery(entry.key);
            path.add(entry.key);
            if (subquery != null && entry.value instanceof Merk below && !below.isEmpty()) {
                enter(below, subquery, layer.below.computeIfAbsent(entry.key, key -> new Layer()));
            } else {
                layer.show(entry.key, Layer.Detail.RESULT);
                remaining--;
                entry.value.content().ifPresent(content -> items.add(Map.entry(List.copyOf(path), content)));
            }
            path.remove(path.size() - 1);
        }
    }

    /** The matching entries of one tree, in the query's direction. */
    private record Matches(Query query, Layer layer, int limit, List<Entry> found) {
        Matches(Query query, Layer layer, int limit) {
            this(query, layer, limit, new ArrayList<>());
        }

        void visit(@Nullable Node node, @Nullable Bytes low, @Nullable Bytes high) {
            if (found.size() >= limit || !matters(low, high)) {
                return;
            }
            if (node == null) {
                layer.show(low, Layer.Detail.KEY);
                layer.show(high, Layer.Detail.KEY);
                return;
            }
            visitChild(node, query.ascending(), low, high);
            if (found.size() < limit && query.contains(node.entry.key)) {
                found.add(node.entry);
                layer.show(node.entry.key, Layer.Detail.ELEMENT);
            }
            visitChild(node, !query.ascending(), low, high);
        }

        private void visitChild(Node node, boolean left, @Nullable Bytes low, @Nullable Bytes high) {
            visit(left ? node.left : node.right, left ? low : node.entry.key, left ? node.entry.key : high);
        }

        // No key fits between k and k ‖ 00, but upstream's verifier wants to see the excluded bound all the same.
        private boolean matters(@Nullable Bytes low, @Nullable Bytes high) {
            return query.overlaps(QueryItem.gap(low, high))
                    || (high != null
                            && query.contains(high)
                            && high.size() > 0
                            && high.get(high.size() - 1) == 0
                            && query.items().stream().noneMatch(QueryItem.key(high)::equals));
        }
    }
}
