package org.evo4j.testkit.merk;

import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.grove.MerkHash;
import org.evo4j.grove.Total;
import org.jspecify.annotations.Nullable;

/** A key and what it holds. Every copy of a node shares its entry, and so the entry's hash. */
final class Entry {
    private static final int MAX_KEY_SIZE = 255;

    final Bytes key;
    final Stored value;
    final Total share;
    private byte @Nullable [] hash;

    Entry(Bytes key, Stored value) {
        if (key.size() > MAX_KEY_SIZE) {
            throw new Evo4jException("an indexed value has at most " + MAX_KEY_SIZE + " bytes, not " + key.size());
        }
        this.key = key;
        this.value = value;
        this.share = value.share();
    }

    byte[] hash() {
        if (hash == null) {
            hash = MerkHash.keyValue(key.toArray(), value.valueHash());
        }
        return hash;
    }
}
