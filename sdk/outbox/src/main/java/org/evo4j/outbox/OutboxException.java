package org.evo4j.outbox;

import org.evo4j.Evo4jException;
import org.jspecify.annotations.Nullable;

/** The outbox's database failed or cannot be used. Nothing that was acknowledged is lost. */
public final class OutboxException extends Evo4jException {
    /** Creates an error that names the cause and the way forward. */
    public OutboxException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
