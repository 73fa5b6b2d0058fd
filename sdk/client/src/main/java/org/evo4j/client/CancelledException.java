package org.evo4j.client;

import org.evo4j.Evo4jException;

/** A call ended because its thread was interrupted or its client closed. An interrupt stays set. */
public final class CancelledException extends Evo4jException {
    /** Creates an error that says which. */
    public CancelledException(String message) {
        super(message);
    }
}
