package org.evo4j;

import org.evo4j.value.Json;

/**
 * One broken rule.
 *
 * @param path where, as a JSON Pointer such as {@code /address/city}; empty for the whole
 * @param message what is wrong, and what would be right
 */
public record Violation(String path, String message) {
    /** Returns the path and the message, safe for a terminal. */
    @Override
    public String toString() {
        return Json.printable(path.isEmpty() ? message : path + ": " + message);
    }
}
