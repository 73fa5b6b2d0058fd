package org.evo4j.grove;

import java.util.Map;
import java.util.TreeMap;
import org.evo4j.Bytes;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteReader;
import org.jspecify.annotations.Nullable;

/** One tree's share of a proof, and the layers of the trees below it. */
final class Layer {
    private static final int MAX_DEPTH = 128;
    private static final int MAX_CHILDREN = 128;
    private static final int MERK = 0;
    private static final int RANKED = 5;

    final MerkProof merk;

    /** The digest of a ranked tree's rankings, or null under any other tree. */
    final byte @Nullable [] rankings;

    final Map<Bytes, Layer> children;

    Layer(ByteReader in, boolean oldEnvelope, int depth) {
        if (depth > MAX_DEPTH) {
            throw in.error("layers nest deeper than " + MAX_DEPTH);
        }
        int kind = oldEnvelope ? MERK : in.u8();
        if (kind != MERK && kind != RANKED) {
            throw new UpgradeRequiredException("proof layer kind " + kind);
        }
        ByteReader operations = in.slice(in.length());
        rankings = kind == RANKED ? operations.raw(MerkHash.SIZE) : null;
        merk = new MerkProof(operations, oldEnvelope);

        int count = in.length();
        if (count > MAX_CHILDREN) {
            throw in.error("a layer has more than " + MAX_CHILDREN + " below it");
        }
        children = count == 0 ? Map.of() : new TreeMap<>();
        Bytes last = null;
        for (int i = 0; i < count; i++) {
            Bytes key = in.bytes();
            if (last != null && key.compareTo(last) <= 0) {
                throw in.error("layers are out of order");
            }
            children.put(key, new Layer(in, oldEnvelope, depth + 1));
            last = key;
        }
    }
}
