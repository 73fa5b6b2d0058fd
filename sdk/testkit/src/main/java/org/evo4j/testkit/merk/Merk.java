package org.evo4j.testkit.merk;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.ByteWriter;
import org.evo4j.grove.Element;
import org.evo4j.grove.MerkHash;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Total;
import org.evo4j.grove.TreeKind;
import org.jspecify.annotations.Nullable;

/**
 * A tree of keys, whose values may be trees. Immutable: a change copies only the nodes on its path, so every old state
 * stays readable for as long as someone holds it.
 */
public final class Merk implements Stored {
    public static final Merk EMPTY = empty(TreeKind.PLAIN);
    public static final Merk EMPTY_SUMMED = empty(TreeKind.SUM);

    /** Sums too, and hashes into each node how many lie under it. It holds only items. */
    public static final Merk EMPTY_COUNTED = empty(TreeKind.PROVABLE_COUNT_WITH_SUM);

    private static final int NOT_COUNTED = 15;
    private static final int NOT_SUMMED = 16;
    private static final int NOT_COUNTED_OR_SUMMED = 17;

    final @Nullable Node root;
    final TreeKind kind;

    /** The tag that keeps it out of its parent's totals, or 0. */
    private final int wrapper;

    private Merk(@Nullable Node root, TreeKind kind, int wrapper) {
        this.root = root;
        this.kind = kind;
        this.wrapper = wrapper;
    }

    public static Merk empty(TreeKind kind) {
        return new Merk(null, kind, 0);
    }

    /** The same tree, wrapped so that it adds nothing to the totals of a parent of this kind. */
    public Merk leftOutOf(TreeKind parent) {
        boolean summed = parent.sums() && kind.sums();
        return new Merk(
                root,
                kind,
                parent.counts() ? (summed ? NOT_COUNTED_OR_SUMMED : NOT_COUNTED) : (summed ? NOT_SUMMED : 0));
    }

    public boolean isEmpty() {
        return root == null;
    }

    public byte[] rootHash() {
        return root == null ? MerkHash.empty() : root.hash(kind.hashed());
    }

    @Override
    public Element.Tree element() {
        Optional<Bytes> rootKey = Optional.ofNullable(root).map(node -> node.entry.key);
        Total total = Node.total(root);
        return new Element.Tree(kind, rootKey, total.count(), total.sum(), Optional.empty());
    }

    @Override
    public byte[] valueHash() {
        byte[] own = MerkHash.value(elementBytes());
        return kind.isRanked() ? MerkHash.combine(own, rootHash(), rankings()) : MerkHash.combine(own, rootHash());
    }

    @Override
    public byte[] elementBytes() {
        return (wrapper == 0 ? new ByteWriter() : new ByteWriter().u8(wrapper))
                .raw(element().toBytes())
                .toArray();
    }

    @Override
    public Total share() {
        Total total = Node.total(root);
        return wrapper != 0
                ? Total.ZERO
                : new Total(kind.counts() ? total.count() : 1, kind.sums() ? total.sum() : BigInteger.ZERO);
    }

    /** The digest of a ranked tree's rankings. They are not kept, and only a query of them could tell that this stands in. */
    byte[] rankings() {
        return isEmpty() ? requireNonNull(element().emptyRankings()) : MerkHash.value(rootHash());
    }

    public @Nullable Stored get(List<Bytes> path) {
        Stored found = this;
        for (Bytes key : path) {
            found = found instanceof Merk tree ? tree.get(key) : null;
        }
        return found;
    }

    /** The bytes of the item at the path, following a reference. */
    public Optional<Bytes> item(List<Bytes> path) {
        return Optional.ofNullable(get(path)).flatMap(Stored::content);
    }

    /** The keys of the tree at the path, in ascending order. */
    public List<Bytes> keys(List<Bytes> path) {
        List<Bytes> keys = new ArrayList<>();
        if (get(path) instanceof Merk tree) {
            Node.collectKeys(tree.root, keys);
        }
        return keys;
    }

    /** Stores a value, making plain trees where the path has none. */
    public Merk put(List<Bytes> path, Stored value) {
        return put(path, 0, value, depth -> EMPTY);
    }

    /** Stores a value. Where the path has no tree, {@code trees} gives an empty one for the key at that position. */
    public Merk put(List<Bytes> path, Stored value, IntFunction<Merk> trees) {
        return put(path, 0, value, trees);
    }

    private Merk put(List<Bytes> path, int depth, Stored value, IntFunction<Merk> trees) {
        Bytes key = path.get(depth);
        Stored next = depth == path.size() - 1
                ? value
                : (get(key) instanceof Merk tree ? tree : trees.apply(depth)).put(path, depth + 1, value, trees);
        return new Merk(Node.put(root, new Entry(key, next)), kind, wrapper);
    }

    /** Removes a value, and the trees that this leaves empty, except those named by the path's first keys. */
    public Merk remove(List<Bytes> path, int keptKeys) {
        Bytes key = path.get(0);
        Stored old = get(key);
        if (path.size() > 1) {
            if (!(old instanceof Merk tree)) {
                return this;
            }
            Merk rest = tree.remove(path.subList(1, path.size()), keptKeys - 1);
            if (!rest.isEmpty() || keptKeys > 0) {
                return put(List.of(key), rest);
            }
        }
        return new Merk(Node.remove(root, key), kind, wrapper);
    }

    /** The items that a query finds, in its order, with references followed. */
    public List<Bytes> items(PathQuery query) {
        return entries(query).stream().map(Map.Entry::getValue).toList();
    }

    /** The same items, each with its whole path. */
    public List<Map.Entry<List<Bytes>, Bytes>> paths(PathQuery query) {
        return Search.run(this, query, new Layer());
    }

    /** The same items, each with its own key. */
    public List<Map.Entry<Bytes, Bytes>> entries(PathQuery query) {
        return paths(query).stream()
                .map(found -> Map.entry(found.getKey().get(found.getKey().size() - 1), found.getValue()))
                .toList();
    }

    /** One GroveDB proof that answers all the queries, each under its own limit. The first sets the direction. */
    public byte[] prove(List<PathQuery> queries, ProtocolVersion protocol) {
        Layer layer = new Layer();
        queries.forEach(query -> Search.run(this, query, layer));
        return ProofWriter.write(this, layer, protocol.usesOldProofEnvelope());
    }

    private @Nullable Stored get(Bytes key) {
        for (Node node = root; node != null; ) {
            int order = key.compareTo(node.entry.key);
            if (order == 0) {
                return node.entry.value;
            }
            node = order < 0 ? node.left : node.right;
        }
        return null;
    }
}
