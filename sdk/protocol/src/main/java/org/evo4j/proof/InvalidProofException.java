package org.evo4j.proof;

import org.evo4j.Evo4jException;
import org.jspecify.annotations.Nullable;

/** A node's answer does not prove what it claims. The node is at fault, and the answer says nothing either way. */
public final class InvalidProofException extends Evo4jException {
    /** Creates an error that names the broken rule. */
    public InvalidProofException(String message) {
        super(message);
    }

    /** Creates an error that wraps another. */
    public InvalidProofException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
