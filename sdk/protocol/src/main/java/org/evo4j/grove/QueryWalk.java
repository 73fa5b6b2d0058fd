package org.evo4j.grove;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.jspecify.annotations.Nullable;

/** Runs a query over a proof, and refuses the proof wherever it could be hiding a match. */
final class QueryWalk {
    private final PathQuery pathQuery;
    private final boolean exact;
    private final boolean takesUnboundTrees;
    private final List<Bytes> path = new ArrayList<>();
    private final List<Matches.Match> found = new ArrayList<>();
    private int remaining;
    private boolean truncated;
    private List<Bytes> lastCounted = List.of();

    QueryWalk(PathQuery pathQuery, boolean exact, boolean takesUnboundTrees) {
        this.pathQuery = pathQuery;
        this.exact = exact;
        this.takesUnboundTrees = takesUnboundTrees;
        this.remaining = pathQuery.limit();
    }

    Matches run(Layer top) {
        walk(top, pathQuery.root());
        return new Matches(List.copyOf(found), truncated ? Optional.of(lastCounted) : Optional.empty());
    }

    private void walk(Layer layer, Query query) {
        boolean reversed = layer.merk.ascending != query.ascending();
        // A layer that several queries share runs in the direction of just one of them.
        if (reversed && exact) {
            throw refusal("runs against the query's direction");
        }
        List<MerkNode> nodes = layer.merk.nodes;
        int allowed = remaining;
        int shown = 0;
        int entered = 0;
        Bytes lastKey = null;
        boolean hidden = false;
        for (int i = 0; i < nodes.size(); i++) {
            MerkNode node = nodes.get(reversed ? nodes.size() - 1 - i : i);
            Bytes key = node.key;
            if (key == null) {
                hidden = true;
                continue;
            }
            if (hidden) {
                requireNothingWanted(query, lastKey, key);
            }
            hidden = false;
            lastKey = key;
            if (!query.contains(key)) {
                continue;
            }
            if (node.element != null && ++shown > allowed && exact) {
                throw refusal("shows more results than the limit");
            }
            if (remaining == 0) {
                truncated = true;
            } else {
                path.add(key);
                entered += visit(node, layer.children.get(key), query.subquery(key)) ? 1 : 0;
                path.remove(path.size() - 1);
            }
        }
        if (hidden) {
            requireNothingWanted(query, lastKey, null);
        }
        if (exact && entered != layer.children.size()) {
            throw refusal("has a layer that the query does not need");
        }
        if (remaining == allowed) {
            count();
        }
    }

    private void count() {
        if (--remaining == 0) {
            lastCounted = List.copyOf(path);
        }
    }

    private void requireNothingWanted(Query query, @Nullable Bytes before, @Nullable Bytes after) {
        if (query.overlaps(query.ascending() ? QueryItem.gap(before, after) : QueryItem.gap(after, before))) {
            if (remaining > 0) {
                throw refusal("hides keys that the query asks for");
            }
            truncated = true;
        }
    }

    /** Returns whether the layer below was used. */
    private boolean visit(MerkNode node, @Nullable Layer below, @Nullable Query subquery) {
        byte[] bytes = node.element;
        if (bytes == null) {
            throw refusal("hides a value that the query asks for");
        }
        Element element = Element.fromBytes(bytes);
        QueryItem totalled = subquery == null ? null : subquery.totalled();
        if (totalled != null && element instanceof Element.Tree tree) {
            addUp(node, bytes, tree, below, totalled);
            return below != null;
        }
        if (element instanceof Element.Tree tree) {
            if (tree.rootKey().isEmpty()) {
                requireRoot(node, bytes, MerkHash.empty(), ElementCodec.emptyRankings(tree, bytes));
            } else if (subquery != null && below != null) {
                if (tree.kind().isRanked() != (below.rankings != null)) {
                    throw refusal("has a layer of the wrong kind");
                }
                requireRoot(node, bytes, below.merk.root, below.rankings);
                walk(below, subquery);
                return true;
            } else if (subquery != null || !(node.carriesRoot || takesUnboundTrees)) {
                throw refusal("leaves out the layer of a tree that is not empty");
            }
        }
        if (subquery == null || !(element instanceof Element.Tree)) {
            found.add(new Matches.Match(List.copyOf(path), element, subquery != null));
        }
        count();
        return false;
    }

    /** An empty tree comes with an empty layer, or with none. */
    private void addUp(MerkNode node, byte[] bytes, Element.Tree tree, @Nullable Layer below, QueryItem range) {
        if (tree.kind().isRanked() || (below != null && (below.rankings != null || !below.children.isEmpty()))) {
            throw refusal("has a layer of the wrong kind");
        }
        requireRoot(node, bytes, below == null ? MerkHash.empty() : below.merk.root, null);
        Total total =
                below == null ? Total.ZERO : new RangeTotal(range, tree.kind().hashed()).of(below.merk);
        found.add(new Matches.Match(
                List.copyOf(path),
                new Element.Tree(tree.kind(), tree.rootKey(), total.count(), total.sum(), tree.flags()),
                false));
        count();
    }

    private void requireRoot(MerkNode node, byte[] element, byte[] root, byte @Nullable [] rankings) {
        byte[] own = MerkHash.value(element);
        byte[] expected = rankings == null ? MerkHash.combine(own, root) : MerkHash.combine(own, root, rankings);
        if (!Arrays.equals(node.valueHash, expected)) {
            throw refusal("shows a tree that does not match its hash");
        }
    }

    private DecodeException refusal(String problem) {
        return new DecodeException("invalid proof: at path " + path + " it " + problem);
    }
}
