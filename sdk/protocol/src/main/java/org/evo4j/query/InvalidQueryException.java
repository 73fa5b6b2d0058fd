package org.evo4j.query;

import org.evo4j.Evo4jException;
import org.evo4j.value.Json;

/** No node can answer this query: it breaks a rule and was not sent, or several nodes refuse it. */
public final class InvalidQueryException extends Evo4jException {
    /** Creates an error that names the field or the rule. */
    public InvalidQueryException(String message) {
        super("invalid query: " + Json.printable(message));
    }
}
