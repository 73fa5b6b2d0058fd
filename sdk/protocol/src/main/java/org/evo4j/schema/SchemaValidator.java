package org.evo4j.schema;

import java.util.Map;
import org.evo4j.value.Value;

/** A compiled document schema. Safe for use by many threads. */
public final class SchemaValidator {
    private final Rule schema;

    /**
     * Compiles a document type's schema.
     *
     * @throws IllegalArgumentException if it is not one that a node would have accepted
     */
    public SchemaValidator(Value root, Map<String, Value> definitions) {
        schema = SchemaCompiler.compile(root, definitions);
    }

    /** Reports every assertion that the plain values fail. */
    public void validate(Map<?, ?> properties, Failures failures) {
        schema.check(properties, "", failures);
    }

    /** Takes failed assertions. */
    @FunctionalInterface
    public interface Failures {
        /** Takes the JSON Pointer of the value, the keyword that it fails, and what is wrong. */
        void add(String path, String keyword, String message);
    }

    /** Whether nodes record this field when a type's {@code required} lists it, and so do not look for it in the data. */
    public static boolean isTimestamp(String name) {
        return name.matches("\\$(created|updated|transferred)At((Core)?BlockHeight)?");
    }
}
