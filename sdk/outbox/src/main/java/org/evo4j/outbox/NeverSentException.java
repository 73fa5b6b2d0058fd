package org.evo4j.outbox;

import org.evo4j.Evo4jException;
import org.evo4j.value.Json;

/** A write ended before it was signed, so it has no outcome and cost nothing. */
public final class NeverSentException extends Evo4jException {
    private final WriteStatus status;

    NeverSentException(WriteStatus status) {
        super("write '" + Json.printable(status.key()) + "' was never sent: "
                + status.problem().orElse(status.state().toString()));
        this.status = status;
    }

    /** Returns the write's status, with the problem. */
    public WriteStatus status() {
        return status;
    }
}
