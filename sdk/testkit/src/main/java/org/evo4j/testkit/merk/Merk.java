package org.evo4j.testkit.merk;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.grove.Element;
import org.evo4j.grove.MerkHash;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.TreeKind;
import org.jspecify.annotations.Nullable;

/**
 * A tree of keys, whose values may be trees. Immutable: a change copies only the nodes on its path, so every old state
 * stays readable for as long as someone holds it.
 */
public final class Merk implements Stored {
    public static final Merk EMPTY = new Merk(null, TreeKind.PLAIN, 0);
    public static final Merk EMPTY_SUMMED = new Merk(null, TreeKind.SUM, 0);

    /** Sums too, and hashes into each node how many lie under it. It holds only items. */
    public static final Merk EMPTY_COUNTED = new Merk(null, TreeKind.PROVABLE_COUNT_WITH_SUM, 0);

    final @Nullable Node root;
    final TreeKind kind;
    private final long sum;

    private Merk(@Nullable Node root, TreeKind kind, long sum) {
        this.root = root;
        this.kind = kind;
        this.sum = sum;
    }

    public boolean isEmpty() {
        return root == null;
    }

    public byte[] rootHash() {
        return root == null ? MerkHash.empty() : root.hash(kind.hashed());
    }

    @Override
    public Element element() {
        Optional<Bytes> rootKey = Optional.ofNullable(root).map(node -> node.entry.key);
        return switch (kind) {
            case PLAIN -> Element.tree(rootKey);
            case SUM -> Element.sumTree(rootKey, sum);
            default -> new Element.Tree(kind, rootKey, Node.count(root), BigInteger.valueOf(sum), Optional.empty());
        };
    }

    @Override
    public byte[] valueHash() {
        return MerkHash.combine(MerkHash.value(element().toBytes()), rootHash());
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
        Stored found = get(path);
        return (found instanceof Link link ? link.target() : found) instanceof Item item
                ? Optional.of(item.value())
                : Optional.empty();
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
        Bytes key = path.get(0);
        Stored old = get(key);
        Stored next = path.size() == 1
                ? value
                : (old instanceof Merk tree ? tree : EMPTY).put(path.subList(1, path.size()), value);
        return new Merk(Node.put(root, new Entry(key, next)), kind, sum - amount(old) + amount(next));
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
        return new Merk(Node.remove(root, key), kind, sum - amount(old));
    }

    /** The items that a query finds, in its order, with references followed. */
    public List<Bytes> items(PathQuery query) {
        return entries(query).stream().map(Map.Entry::getValue).toList();
    }

    /** The same items, each with its own key. */
    public List<Map.Entry<Bytes, Bytes>> entries(PathQuery query) {
        return Search.run(this, query, new Layer());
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

    private static long amount(@Nullable Stored value) {
        if (value instanceof Merk tree) {
            return tree.kind == TreeKind.PLAIN ? 0 : tree.sum;
        }
        if (value instanceof SummedItem item) {
            return item.sum();
        }
        return value instanceof Sum number ? number.value() : 0;
    }
}
