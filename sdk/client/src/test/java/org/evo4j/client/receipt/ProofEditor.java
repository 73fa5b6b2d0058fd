package org.evo4j.client.receipt;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.grove.Element;
import org.evo4j.grove.MerkHash;

/** Takes a recorded proof apart into layers and operations, and puts it together again with one lie in it. */
final class ProofEditor {
    private static final byte[] EMPTY_TREE = {2, 0, 0};

    private static final Map<Integer, Integer> PLAIN_CODES = Map.of(0x14, 3, 0x15, 2, 0x1a, 5, 0x1c, 4);

    /** A stated hash takes operation 07, whose feature then carries the count. */
    private static final Map<Integer, Integer> COUNTED_CODES = Map.of(3, 0x14, 2, 0x15, 5, 0x1a, 4, 0x07);

    private static final int COUNT_FEATURE = 5;
    private static final int WITH_CHILD = 0x1c;

    private final boolean old;
    private final List<Part> parts = new ArrayList<>();
    private final Part top;

    private record Part(List<Op> ops, Map<Bytes, Part> children) {}

    /**
     * Recordings use only the operations up to 06 in either direction, and the four that join nodes. In the tree of
     * addresses a node also has a count, and is held here under its plain code. So is a tree that is not entered,
     * whose {@code child} is a plain feature and its root.
     */
    private record Op(int code, Bytes key, Bytes value, Bytes hash, Long count, Bytes child) {
        int form() {
            return code >= 0x10 ? 0 : (code - 1) % 7 + 1;
        }

        Op as(int form, Bytes key, Bytes value, byte[] hash) {
            return new Op(code - form() + form, key, value, hash == null ? null : Bytes.of(hash), count, null);
        }

        byte[] valueHash() {
            return switch (form()) {
                case 3 -> MerkHash.value(value.toArray());
                case 6 -> MerkHash.combine(hash.toArray(), MerkHash.value(value.toArray()));
                default -> hash.toArray();
            };
        }
    }

    enum Lie {
        DROP_OPERATION,
        SWAP_OPERATIONS,
        REPEAT_OPERATION,
        DROP_LAYER,
        // These keep the root, and so the signature.
        HIDE_NODE,
        HIDE_VALUE,
        CLAIM_EMPTY_TREE,
        CLAIM_SUM_TREE,
        FORGE_VALUE
    }

    ProofEditor(byte[] proof) {
        ByteReader in = new ByteReader(proof, "proof");
        old = in.u8() == 0;
        top = readPart(in);
    }

    byte[] tell(Lie lie, Random random) {
        Part part = parts.get(random.nextInt(parts.size()));
        List<Op> ops = part.ops();
        int any = random.nextInt(ops.size());
        switch (lie) {
            case DROP_OPERATION -> ops.remove(any);
            case SWAP_OPERATIONS -> Collections.swap(ops, any, random.nextInt(ops.size()));
            case REPEAT_OPERATION -> ops.add(any, ops.get(any));
            case DROP_LAYER -> part.children().clear();
            default -> {
                List<Op> keyed = ops.stream().filter(op -> op.key() != null).toList();
                Op op = keyed.get(random.nextInt(keyed.size()));
                part.children().remove(op.key());
                ops.set(ops.indexOf(op), disguise(op, lie));
            }
        }
        ByteWriter out = new ByteWriter().bool(!old);
        writePart(out, top);
        return (old ? out.u8(1) : out).toArray();
    }

    private static Op disguise(Op op, Lie lie) {
        byte[] hash = op.valueHash();
        return switch (lie) {
            case HIDE_NODE -> op.as(2, null, null, MerkHash.keyValue(op.key().toArray(), hash));
            case HIDE_VALUE -> op.as(5, op.key(), null, hash);
            case CLAIM_EMPTY_TREE -> op.as(4, op.key(), Bytes.of(EMPTY_TREE), hash);
            case CLAIM_SUM_TREE ->
                op.as(
                        4,
                        op.key(),
                        Bytes.of(Element.sumTree(Optional.of(op.key()), 7).toBytes()),
                        hash);
            default -> op.as(4, op.key(), Bytes.of(forged(op).toBytes()), hash);
        };
    }

    private static Element forged(Op op) {
        return op.count() == null
                ? Element.sumItem(1_000_000_007)
                : new Element.Item(Bytes.of(new byte[4]), OptionalLong.of(1_000_000_007), Optional.empty());
    }

    private Part readPart(ByteReader in) {
        if (!old) {
            in.u8();
        }
        List<Op> ops = new ArrayList<>();
        for (ByteReader run = in.slice(in.length()); run.remaining() > 0; ) {
            int sent = run.u8();
            int code = PLAIN_CODES.getOrDefault(sent, sent);
            int form = new Op(code, null, null, null, null, null).form();
            Bytes key = form >= 3 ? run.bytes(run.u8()) : null;
            Bytes value = form >= 3 && form != 5 ? run.bytes((int) run.fixed(2)) : null;
            ops.add(new Op(
                    code,
                    key,
                    value,
                    form != 0 && form != 3 ? run.bytes(32) : null,
                    code == sent || sent == WITH_CHILD ? null : run.fixed(8),
                    sent == WITH_CHILD ? run.bytes(33) : null));
        }
        Part part = new Part(ops, new TreeMap<>(in.map(ByteReader::bytes, this::readPart)));
        parts.add(part);
        return part;
    }

    private void writePart(ByteWriter out, Part part) {
        ByteWriter run = new ByteWriter();
        for (Op op : part.ops()) {
            run.u8(op.child() != null ? WITH_CHILD : op.count() == null ? op.code() : COUNTED_CODES.get(op.code()));
            Optional.ofNullable(op.key()).ifPresent(key -> run.u8(key.size()).raw(key));
            Optional.ofNullable(op.value())
                    .ifPresent(value -> run.fixed(value.size(), 2).raw(value));
            Optional.ofNullable(op.hash()).ifPresent(run::raw);
            Optional.ofNullable(op.child()).ifPresent(run::raw);
            if (op.count() != null && op.form() == 4) {
                run.u8(COUNT_FEATURE).leb128(op.count());
            } else if (op.count() != null) {
                run.fixed(op.count(), 8);
            }
        }
        (old ? out : out.u8(0))
                .bytes(run.toArray())
                .map(part.children(), Comparator.naturalOrder(), ByteWriter::bytes, this::writePart);
    }
}
