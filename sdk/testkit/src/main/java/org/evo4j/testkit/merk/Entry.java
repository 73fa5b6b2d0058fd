package org.evo4j.testkit.merk;

import org.evo4j.Bytes;
import org.evo4j.grove.MerkHash;
import org.jspecify.annotations.Nullable;

/** A key and what it holds. Every copy of a node shares its entry, and so the entry's hash. */
final class Entry {
    final Bytes key;
    final Stored value;
    private byte @Nullable [] hash;

    Entry(Bytes key, Stored value) {
        this.key = key;
        this.value = value;
    }

    byte[] hash() {
        if (hash == null) {
            hash = MerkHash.keyValue(key.toArray(), value.valueHash());
        }
        return hash;
    }
}
