package org.evo4j.grove;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntConsumer;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.jspecify.annotations.Nullable;

/** The bytes of an element: a tag, its fields, then optional flags. */
final class ElementCodec {
    private static final int ITEM = 0;
    private static final int REFERENCE = 1;
    private static final int SUM_ITEM = 3;
    private static final int SUMMED_ITEM = 9;
    private static final int FIRST_WRAPPER = 15;
    private static final int LAST_WRAPPER = 17;
    private static final int SUMMED_REFERENCE = 18;
    private static final int UPSTREAM_ROOT_HEIGHT = 1;
    private static final int SUM_AXIS = 1;

    private ElementCodec() {}

    static boolean isItem(byte[] bytes) {
        int tag = readTag(new ByteReader(bytes, "element"));
        return tag == ITEM || tag == SUM_ITEM || tag == SUMMED_ITEM;
    }

    /** The digest of a ranked tree's rankings while it is empty, or null for another kind of tree. */
    static byte @Nullable [] emptyRankings(Element.Tree tree, byte[] bytes) {
        if (!tree.kind().isRanked()) {
            return null;
        }
        ByteReader in = new ByteReader(bytes, "element");
        List<Integer> axes = new ArrayList<>();
        readTree(TreeKind.ofTag(readTag(in)), in, axes::add);
        if (axes.isEmpty()) {
            return MerkHash.empty();
        }
        byte[] input = new ByteWriter()
                .list(axes, (out, axis) -> out.u8(axis).raw(MerkHash.empty()))
                .toArray();
        return Blake3.hash(Arrays.copyOf(input, Blake3.buffer(input.length).length), input.length);
    }

    /** Looks through a wrapper, which only keeps the element out of its parent's count or sum. */
    private static int readTag(ByteReader in) {
        int tag = in.u8();
        return tag >= FIRST_WRAPPER && tag <= LAST_WRAPPER ? in.u8() : tag;
    }

    static Element read(byte[] bytes) {
        ByteReader in = new ByteReader(bytes, "element");
        int tag = readTag(in);
        Element element = switch (tag) {
            case ITEM -> new Element.Item(in.bytes(), OptionalLong.empty(), optionalBytes(in));
            case SUMMED_ITEM -> new Element.Item(in.bytes(), OptionalLong.of(in.i64()), optionalBytes(in));
            case SUM_ITEM -> new Element.SumItem(in.i64(), optionalBytes(in));
            case REFERENCE, SUMMED_REFERENCE -> throw in.error("a reference comes without its target");
            default -> readTree(TreeKind.ofTag(tag), in, axis -> {});
        };
        in.expectEnd();
        return element;
    }

    private static Element readTree(TreeKind kind, ByteReader in, IntConsumer onAxis) {
        Optional<Bytes> rootKey = optionalBytes(in);
        boolean hasAxes = hasAxes(kind);
        if (kind.isRanked() && !hasAxes) {
            optionalBytes(in);
        }
        long count = kind.counts ? in.u64() : 0;
        BigInteger sum = kind.sumWidth == 0 ? BigInteger.ZERO : in.i128();
        for (int axes = hasAxes ? in.length() : 0; axes > 0; axes--) {
            onAxis.accept(in.u8());
            optionalBytes(in);
        }
        return new Element.Tree(kind, rootKey, count, sum, optionalBytes(in));
    }

    private static boolean hasAxes(TreeKind kind) {
        return kind.isRanked() && kind.counts() && kind.sums();
    }

    private static Optional<Bytes> optionalBytes(ByteReader in) {
        return in.bool() ? Optional.of(in.bytes()) : Optional.empty();
    }

    static byte[] write(Element element) {
        ByteWriter out = new ByteWriter();
        if (element instanceof Element.Item item) {
            out.u8(item.sum().isPresent() ? SUMMED_ITEM : ITEM).bytes(item.value());
            item.sum().ifPresent(out::i64);
        } else if (element instanceof Element.SumItem item) {
            out.u8(SUM_ITEM).i64(item.value());
        } else if (element instanceof Element.Reference reference) {
            out.u8(REFERENCE).u8(UPSTREAM_ROOT_HEIGHT).u8(reference.height());
            out.list(reference.path(), ByteWriter::bytes).bool(false);
        } else if (element instanceof Element.Tree tree) {
            writeTree(tree, out);
        }
        return out.optional(element.flags(), ByteWriter::bytes).toArray();
    }

    private static void writeTree(Element.Tree tree, ByteWriter out) {
        TreeKind kind = tree.kind();
        boolean hasAxes = hasAxes(kind);
        out.u8(kind.tag).optional(tree.rootKey(), ByteWriter::bytes);
        // Only the test kit writes elements. It keeps no rankings, so the tree's root key stands in for theirs.
        if (kind.isRanked() && !hasAxes) {
            out.optional(tree.rootKey(), ByteWriter::bytes);
        }
        if (kind.counts) {
            out.uint(tree.count());
        }
        if (kind.sumWidth > 0) {
            out.i128(tree.sum());
        }
        if (hasAxes) {
            out.uint(1).u8(SUM_AXIS).optional(tree.rootKey(), ByteWriter::bytes);
        }
    }
}
