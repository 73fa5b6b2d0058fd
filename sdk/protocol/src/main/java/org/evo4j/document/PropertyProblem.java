package org.evo4j.document;

import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;

/**
 * A violation, with the rule behind it.
 *
 * @param path where, as a JSON Pointer; a missing or unknown property is named by its own path
 * @param keyword the schema keyword that is broken, or {@link #FIELD_SIZE}
 * @param message what is wrong
 */
public record PropertyProblem(String path, String keyword, String message) {
    /** Stands in for a keyword when a value is over {@link ProtocolVersion#MAX_FIELD_SIZE}. */
    public static final String FIELD_SIZE = "fieldSize";

    /** Returns it without the keyword. */
    public Violation toViolation() {
        return new Violation(path, message);
    }
}
