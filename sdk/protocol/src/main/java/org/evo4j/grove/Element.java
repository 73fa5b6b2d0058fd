package org.evo4j.grove;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.jspecify.annotations.Nullable;

/** What a key holds. Each may carry flags, in which Drive notes who paid for the storage. */
public sealed interface Element {
    /** Bytes. A summed one, such as a document that its type adds up, also has a number. */
    record Item(Bytes value, OptionalLong sum, Optional<Bytes> flags) implements Element {}

    /** A number that its tree adds up, such as a balance. */
    record SumItem(long value, Optional<Bytes> flags) implements Element {}

    /** A tree. It has a root key unless it is empty. */
    record Tree(TreeKind kind, Optional<Bytes> rootKey, long count, BigInteger sum, Optional<Bytes> flags)
            implements Element {
        /** The digest that a ranked tree's rankings have while it is empty, or null for another kind of tree. */
        public byte @Nullable [] emptyRankings() {
            return ElementCodec.emptyRankings(this, toBytes());
        }
    }

    /**
     * A pointer to the element at {@code path} below the first {@code height} keys of its own path. Proofs carry the
     * target in its place, so it is only ever written.
     */
    record Reference(int height, List<Bytes> path, Optional<Bytes> flags) implements Element {}

    static Item item(Bytes value) {
        return new Item(value, OptionalLong.empty(), Optional.empty());
    }

    static SumItem sumItem(long value) {
        return new SumItem(value, Optional.empty());
    }

    static Tree tree(Optional<Bytes> rootKey) {
        return new Tree(TreeKind.PLAIN, rootKey, 0, BigInteger.ZERO, Optional.empty());
    }

    static Tree sumTree(Optional<Bytes> rootKey, long sum) {
        return new Tree(TreeKind.SUM, rootKey, 0, BigInteger.valueOf(sum), Optional.empty());
    }

    static Reference reference(int height, List<Bytes> path) {
        return new Reference(height, List.copyOf(path), Optional.empty());
    }

    /** Reads an element as a proof carries it. */
    static Element fromBytes(byte[] bytes) {
        return ElementCodec.read(bytes);
    }

    Optional<Bytes> flags();

    default byte[] toBytes() {
        return ElementCodec.write(this);
    }
}
