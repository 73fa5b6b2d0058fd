package org.evo4j.query;

import org.evo4j.Evo4jException;
import org.evo4j.value.Json;

/** No node could answer this query, so it was not sent. */
public final class InvalidQueryException extends Evo4jException {
    /** Creates an error that names the field or the rule. */
    public InvalidQueryException(String message) {
        super("invalid query: " + Json.printable(message));
    }
}
