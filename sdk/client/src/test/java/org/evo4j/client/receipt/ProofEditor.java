package org.evo4j.client.receipt;

import java.math.BigInteger;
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
import org.evo4j.grove.Aggregate;
import org.evo4j.grove.Element;
import org.evo4j.grove.MerkHash;
import org.evo4j.grove.TreeKind;

/** Takes a recorded proof apart into layers and operations, and puts it together again with one lie in it. */
final class ProofEditor {
    private static final byte[] EMPTY_TREE = {2, 0, 0};
    private static final int RANKED = 5;

    private final boolean old;
    private final List<Part> parts = new ArrayList<>();
    private final Part top;

    /** Only a ranked tree's layer has rankings. */
    private record Part(Bytes rankings, List<ProofOp> ops, Map<Bytes, Part> children) {}

    enum Lie {
        DROP_OPERATION,
        SWAP_OPERATIONS,
        REPEAT_OPERATION,
        DROP_LAYER,
        RAISE_TOTALS,
        // These keep the root, and so the signature.
        HIDE_NODE,
        HIDE_VALUE,
        CLAIM_EMPTY_TREE,
        CLAIM_SUM_TREE,
        CLAIM_COUNT_TREE,
        FORGE_VALUE
    }

    ProofEditor(byte[] proof) {
        ByteReader in = new ByteReader(proof, "proof");
        old = in.u8() == 0;
        top = readPart(in);
    }

    /** Half of all lies are told in a lowest layer, where the results are. */
    byte[] tell(Lie lie, Random random) {
        Part part = parts.get(random.nextBoolean() ? 0 : random.nextInt(parts.size()));
        List<ProofOp> ops = part.ops();
        int any = random.nextInt(ops.size());
        List<ProofOp> keyed = ops.stream().filter(op -> op.key() != null).toList();
        switch (lie) {
            case DROP_OPERATION -> ops.remove(any);
            case SWAP_OPERATIONS -> Collections.swap(ops, any, random.nextInt(ops.size()));
            case REPEAT_OPERATION -> ops.add(any, ops.get(any));
            case DROP_LAYER ->
                parts.get(random.nextInt(parts.size())).children().clear();
            case RAISE_TOTALS -> ops.set(any, ops.get(any).withMore());
            default ->
                keyed.stream()
                        .skip(random.nextInt(Math.max(1, keyed.size())))
                        .findFirst()
                        .ifPresent(op -> {
                            part.children().remove(op.key());
                            ops.set(ops.indexOf(op), disguise(op, lie));
                        });
        }
        ByteWriter out = new ByteWriter().bool(!old);
        writePart(out, top);
        return (old ? out.u8(1) : out).toArray();
    }

    private static ProofOp disguise(ProofOp op, Lie lie) {
        byte[] hash = op.valueHash();
        Optional<Bytes> rootKey = Optional.of(op.key());
        return switch (lie) {
            case HIDE_NODE ->
                op.as(ProofOp.KEY_VALUE_HASH, null, MerkHash.keyValue(op.key().toArray(), hash));
            case HIDE_VALUE -> op.as(ProofOp.BOUNDARY, null, hash);
            case CLAIM_EMPTY_TREE -> op.as(ProofOp.ELEMENT, Bytes.of(EMPTY_TREE), hash);
            case CLAIM_SUM_TREE -> claim(op, Element.sumTree(rootKey, 7));
            case CLAIM_COUNT_TREE ->
                claim(op, new Element.Tree(TreeKind.COUNT_SUM, rootKey, 77, BigInteger.TEN, Optional.empty()));
            default ->
                claim(
                        op,
                        op.kept() == Aggregate.NONE
                                ? Element.sumItem(1_000_000_007)
                                : new Element.Item(
                                        Bytes.of(new byte[4]), OptionalLong.of(1_000_000_007), Optional.empty()));
        };
    }

    private static ProofOp claim(ProofOp op, Element element) {
        return op.as(ProofOp.ELEMENT, Bytes.of(element.toBytes()), op.valueHash());
    }

    private Part readPart(ByteReader in) {
        boolean ranked = !old && in.u8() == RANKED;
        ByteReader run = in.slice(in.length());
        Bytes rankings = ranked ? run.bytes(32) : Bytes.EMPTY;
        List<ProofOp> ops = new ArrayList<>();
        while (run.remaining() > 0) {
            ops.add(ProofOp.read(run));
        }
        Part part = new Part(rankings, ops, new TreeMap<>(in.map(ByteReader::bytes, this::readPart)));
        parts.add(part);
        return part;
    }

    private void writePart(ByteWriter out, Part part) {
        ByteWriter run = new ByteWriter().raw(part.rankings());
        part.ops().forEach(op -> op.write(run));
        (old ? out : out.u8(part.rankings().size() == 0 ? 0 : RANKED))
                .bytes(run.toArray())
                .map(part.children(), Comparator.naturalOrder(), ByteWriter::bytes, this::writePart);
    }
}
