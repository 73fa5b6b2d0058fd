package org.evo4j.outbox;

import org.evo4j.Evo4jException;
import org.evo4j.value.Json;

/** A write has no outcome, since the outbox holds no signed bytes for it. Unless its problem says otherwise, it cost nothing. */
public final class NeverSentException extends Evo4jException {
    private final WriteStatus status;

    NeverSentException(WriteStatus status) {
        super("write '" + Json.printable(status.key()) + "' "
                + (status.mayHaveRun() ? "has no outcome: " : "was never sent: ")
                + status.problem().orElse(status.state().toString()));
        this.status = status;
    }

    /** Returns the write's status, with the problem. */
    public WriteStatus status() {
        return status;
    }
}
