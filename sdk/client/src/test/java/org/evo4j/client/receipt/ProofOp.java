package org.evo4j.client.receipt;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.grove.Aggregate;
import org.evo4j.grove.MerkHash;
import org.evo4j.grove.TreeKind;

/**
 * One operation of a Merk proof, by its plain ascending code.
 *
 * @param kept which totals the node hashes. Only the narrow ones are known here
 * @param child the root of a tree that is not entered, or the two child hashes of a collapsed subtree
 */
record ProofOp(
        int form,
        boolean descending,
        Bytes key,
        Bytes value,
        Bytes hash,
        Aggregate kept,
        long count,
        long sum,
        Bytes child) {
    static final int KEY_VALUE_HASH = 2;
    static final int ITEM = 3;
    static final int ELEMENT = 4;
    static final int BOUNDARY = 5;
    static final int REFERENCE = 6;

    private static final int WITH_FEATURE = 7;
    private static final int FIRST_JOIN = 0x10;
    private static final int LAST_JOIN = 0x13;
    private static final int WITH_CHILD = 0x1c;
    private static final int SUBTREE_TOTAL = 0x1e;
    private static final Map<Aggregate, Integer> FEATURES =
            Map.of(Aggregate.NONE, 0, Aggregate.COUNT, 5, Aggregate.SUM, 7, Aggregate.COUNT_SUM, 8);

    private static final Map<Integer, ProofOp> BY_CODE = Stream.of(
                    1,
                    KEY_VALUE_HASH,
                    ITEM,
                    ELEMENT,
                    BOUNDARY,
                    REFERENCE,
                    WITH_FEATURE,
                    WITH_CHILD,
                    SUBTREE_TOTAL,
                    FIRST_JOIN,
                    FIRST_JOIN + 1)
            .flatMap(form -> FEATURES.keySet().stream()
                    .flatMap(kept -> Stream.of(false, true)
                            .map(down -> new ProofOp(form, down, null, null, null, kept, 0, 0, null))))
            .collect(Collectors.toMap(op -> code(op.form, op.kept, op.descending), op -> op, (first, noCode) -> first));

    static ProofOp read(ByteReader in) {

        ProofOp op = BY_CODE.get(in.u8());
        int form = op.form;
        if (op.isJoin()) {
            return op;
        }
        Bytes key = form >= ITEM && form != SUBTREE_TOTAL ? in.bytes(in.u8()) : null;
        Bytes value = key != null && form != BOUNDARY ? in.bytes((int) in.fixed(2)) : null;
        Bytes hash = form == ITEM ? null : in.bytes(32);
        if (form != WITH_FEATURE && form != WITH_CHILD) {
            Bytes children = form == SUBTREE_TOTAL ? in.bytes(64) : null;
            return new ProofOp(
                    form,
                    op.descending,
                    key,
                    value,
                    hash,
                    op.kept,
                    op.kept.counts() ? in.fixed(8) : 0,
                    op.kept.sums() ? in.fixed(8) : 0,
                    children);
        }
        int feature = in.u8();
        TreeKind kind = Stream.of(TreeKind.values())
                .filter(each -> each.feature() == feature)
                .findFirst()
                .orElseThrow();
        long count = kind.counts() ? in.leb128() : 0;
        long zigzag = kind.sums() ? in.leb128() : 0;
        return new ProofOp(
                ELEMENT,
                op.descending,
                key,
                value,
                hash,
                kind.hashed(),
                count,
                (zigzag >>> 1) ^ -(zigzag & 1),
                form == WITH_CHILD ? in.bytes(32) : null);
    }

    void write(ByteWriter out) {
        boolean hasFeature = form == ELEMENT && (child != null || kept != Aggregate.NONE);
        out.u8(
                hasFeature
                        ? code(child != null ? WITH_CHILD : WITH_FEATURE, Aggregate.NONE, descending)
                        : code(form, kept, descending));
        Optional.ofNullable(key).ifPresent(bytes -> out.u8(bytes.size()).raw(bytes));
        Optional.ofNullable(value).ifPresent(bytes -> out.fixed(bytes.size(), 2).raw(bytes));
        Optional.ofNullable(hash).ifPresent(out::raw);
        if (hasFeature) {
            out.u8(FEATURES.get(kept));
            if (kept.counts()) {
                out.leb128(count);
            }
            if (kept.sums()) {
                out.leb128((sum << 1) ^ (sum >> 63));
            }
        }
        Optional.ofNullable(child).ifPresent(out::raw);
        if (!hasFeature) {
            out.raw(kept.encode(count, BigInteger.valueOf(sum)));
        }
    }

    /** The same node in another form. */
    ProofOp as(int other, Bytes shownValue, byte[] shownHash) {
        return new ProofOp(
                other,
                descending,
                other == KEY_VALUE_HASH ? null : key,
                shownValue,
                Bytes.of(shownHash),
                kept,
                count,
                sum,
                null);
    }

    ProofOp withMore() {
        return new ProofOp(form, descending, key, value, hash, kept, count + 1, sum + 1, child);
    }

    byte[] valueHash() {
        return switch (form) {
            case ITEM -> MerkHash.value(value.toArray());
            case REFERENCE -> MerkHash.combine(hash.toArray(), MerkHash.value(value.toArray()));
            default -> hash.toArray();
        };
    }

    private boolean isJoin() {
        return form >= FIRST_JOIN && form <= LAST_JOIN;
    }

    /** Gives -1 for a combination that has no code. */
    private static int code(int form, Aggregate kept, boolean descending) {
        if (kept == Aggregate.NONE) {
            return form == SUBTREE_TOTAL
                    ? -1
                    : form + (!descending ? 0 : form == WITH_CHILD ? 1 : form >= FIRST_JOIN ? 2 : 7);
        }
        int place = List.of(ITEM, KEY_VALUE_HASH, BOUNDARY, SUBTREE_TOTAL).indexOf(form);
        if (place < 0) {
            return -1;
        }
        return kept == Aggregate.COUNT
                ? (descending ? List.of(0x16, 0x17, 0x1b, 0x1f) : List.of(0x14, 0x15, 0x1a, 0x1e)).get(place)
                : (kept == Aggregate.SUM ? 0x30 : 0x40) + List.of(0, 2, 5, 6).get(place) + (descending ? 7 : 0);
    }
}
