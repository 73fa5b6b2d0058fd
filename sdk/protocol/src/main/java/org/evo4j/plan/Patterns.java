package org.evo4j.plan;

import java.util.function.Function;
import org.evo4j.pattern.LinearPattern;

/** The shapes of the regular expressions in a contract. */
final class Patterns {
    static final Shape OF_CONTEST = shape(LinearPattern::ofContest, false);
    static final Shape OF_SCHEMA = Shape.TEXT.and(shape(LinearPattern::ofSchema, true));

    private Patterns() {}

    private static Shape shape(Function<String, LinearPattern> reader, boolean tighterLimit) {
        return (value, path, findings) -> value.asText().ifPresent(source -> {
            try {
                LinearPattern pattern = reader.apply(source);
                if (tighterLimit) {
                    pattern.requireFitsInContract();
                    if (pattern.barelyFitsInContract()) {
                        findings.warn(
                                path, "its repetitions unfold to nearly the size at which nodes refuse a pattern");
                    }
                }
                pattern.surprises().forEach(surprise -> findings.warn(path, surprise));
            } catch (IllegalArgumentException e) {
                findings.error(path, "is not a pattern that nodes take: " + e.getMessage());
            }
        });
    }
}
