package org.evo4j.outbox;

import org.evo4j.Evo4jException;
import org.evo4j.value.Json;

/**
 * A write that is waited for is not in the outbox: the transaction that submitted it was rolled back, or its key's time is up.
 *
 * @since 0.2.0
 */
public final class NotStoredException extends Evo4jException {
    NotStoredException(String key, boolean joined) {
        super("write '" + Json.printable(key) + "' is not in the outbox: "
                + (joined
                        ? "the transaction that submitted it was rolled back, so nothing is sent"
                        : "its key's time is up, or the database has lost it"));
    }
}
