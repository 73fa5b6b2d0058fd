package org.evo4j;

import org.jspecify.annotations.Nullable;

/** The root of every error that evo4j raises, apart from the JDK's own for a wrong argument or state. */
public class Evo4jException extends RuntimeException {
    /** Creates an error whose message names the cause and the way forward. */
    public Evo4jException(String message) {
        super(message);
    }

    /** Creates an error that wraps another. */
    public Evo4jException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
