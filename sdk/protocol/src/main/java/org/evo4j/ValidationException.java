package org.evo4j;

import java.util.List;
import java.util.stream.Collectors;
import org.evo4j.value.Json;

/** A write breaks rules that nodes enforce, so it was not signed and cost nothing. */
public final class ValidationException extends Evo4jException {
    private static final int MOST_SHOWN = 20;

    private final List<Violation> violations;

    /** Creates an error about a subject, such as {@code "note document"}. */
    public ValidationException(String subject, List<Violation> violations) {
        super("invalid " + Json.printable(subject) + ": "
                + violations.stream().limit(MOST_SHOWN).map(Violation::toString).collect(Collectors.joining("; "))
                + (violations.size() > MOST_SHOWN ? "; and " + (violations.size() - MOST_SHOWN) + " more" : ""));
        this.violations = List.copyOf(violations);
    }

    /** Throws if there is any violation. */
    public static void throwIfAny(String subject, List<Violation> violations) {
        if (!violations.isEmpty()) {
            throw new ValidationException(subject, violations);
        }
    }

    /** Returns every broken rule. */
    public List<Violation> violations() {
        return violations;
    }
}
