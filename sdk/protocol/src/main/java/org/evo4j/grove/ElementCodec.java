package org.evo4j.grove;

import java.math.BigInteger;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;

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

    private ElementCodec() {}

    static Element read(byte[] bytes) {
        ByteReader in = new ByteReader(bytes, "element");
        int tag = in.u8();
        // A wrapper only keeps the element out of its parent's count or sum.
        if (tag >= FIRST_WRAPPER && tag <= LAST_WRAPPER) {
            tag = in.u8();
        }
        Element element = switch (tag) {
            case ITEM -> new Element.Item(in.bytes(), OptionalLong.empty(), optionalBytes(in));
            case SUMMED_ITEM -> new Element.Item(in.bytes(), OptionalLong.of(in.i64()), optionalBytes(in));
            case SUM_ITEM -> new Element.SumItem(in.i64(), optionalBytes(in));
            case REFERENCE, SUMMED_REFERENCE -> throw in.error("a reference comes without its target");
            default -> readTree(TreeKind.ofTag(tag), in);
        };
        in.expectEnd();
        return element;
    }

    private static Element readTree(TreeKind kind, ByteReader in) {
        Optional<Bytes> rootKey = optionalBytes(in);
        boolean hasAxes = kind.isRanked() && kind.counts && kind.sumWidth > 0;
        if (kind.isRanked() && !hasAxes) {
            optionalBytes(in);
        }
        long count = kind.counts ? in.u64() : 0;
        BigInteger sum = kind.sumWidth == 0 ? BigInteger.ZERO : in.i128();
        for (int axes = hasAxes ? in.length() : 0; axes > 0; axes--) {
            in.u8();
            optionalBytes(in);
        }
        return new Element.Tree(kind, rootKey, count, sum, optionalBytes(in));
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
        if (kind.isRanked()) {
            throw new IllegalArgumentException("a ranked tree cannot be written, since its rankings are not kept");
        }
        out.u8(kind.tag).optional(tree.rootKey(), ByteWriter::bytes);
        if (kind.counts) {
            out.uint(tree.count());
        }
        if (kind.sumWidth > 0) {
            out.i128(tree.sum());
        }
    }
}
