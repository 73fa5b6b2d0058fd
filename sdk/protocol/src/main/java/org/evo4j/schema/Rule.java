package org.evo4j.schema;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A compiled schema, or one of its keywords. */
@FunctionalInterface
interface Rule {
    Rule NONE = (value, path, failures) -> {};

    /** Reports what is wrong with a value that {@link PlainValues#of} has given. */
    void check(@Nullable Object value, String path, SchemaValidator.Failures failures);

    default boolean accepts(@Nullable Object value) {
        boolean[] failed = {false};
        check(value, "", (path, keyword, message) -> failed[0] = true);
        return !failed[0];
    }

    static Rule of(String keyword, Predicate<@Nullable Object> test, String problem) {
        return (value, path, failures) -> {
            if (!test.test(value)) {
                failures.add(path, keyword, problem);
            }
        };
    }

    static Rule all(List<Rule> rules) {
        return (value, path, failures) -> rules.forEach(rule -> rule.check(value, path, failures));
    }
}
