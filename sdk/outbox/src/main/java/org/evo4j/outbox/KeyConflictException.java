package org.evo4j.outbox;

import org.evo4j.Evo4jException;
import org.evo4j.value.Json;

/** A key was submitted again with a different write. The first write stands, and nothing was stored. */
public final class KeyConflictException extends Evo4jException {
    private final String key;

    /** Creates an error about one key. */
    public KeyConflictException(String key) {
        super("key '" + Json.printable(key) + "' already stands for a different write; give this one a key of its own");
        this.key = key;
    }

    /** Returns the key. */
    public String key() {
        return key;
    }
}
