package org.evo4j;

import org.jspecify.annotations.Nullable;

/** Bytes or text are damaged, cut short, or beyond a stated limit. */
public class DecodeException extends Evo4jException {
    /** Creates an error that says what could not be read, and where. */
    public DecodeException(String message) {
        super(message);
    }

    /** Creates an error that wraps another. */
    public DecodeException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
