package org.evo4j.schema;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.path.PathType;
import java.util.Locale;
import java.util.Map;
import org.evo4j.value.Value;

/** A compiled document schema. Safe for use by many threads. */
public final class SchemaValidator {
    private static final SchemaRegistry REGISTRY = SchemaRegistry.withDefaultDialect(
            Dialect.builder(Dialects.getDraft202012())
                    .keywords(NodeKeyword.all())
                    .build(),
            registry -> registry.schemaCacheEnabled(false)
                    .schemaLoader(loader -> loader.block(anything -> true))
                    .schemaRegistryConfig(SchemaRegistryConfig.builder()
                            .locale(Locale.ROOT)
                            .pathType(PathType.JSON_POINTER)
                            .regularExpressionFactory(pattern -> ValueRules.matcher(pattern)::test)
                            .build()));

    private final Schema schema;

    /**
     * Compiles a document type's schema.
     *
     * @throws IllegalArgumentException if it is not one that a node would have accepted
     */
    public SchemaValidator(Value root, Map<String, Value> definitions) {
        try {
            schema = REGISTRY.getSchema(StandardSchema.of(root, definitions));
            schema.initializeValidators();
        } catch (RuntimeException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** Reports every assertion that the plain values fail. */
    public void validate(Map<?, ?> properties, Failures failures) {
        for (com.networknt.schema.Error error : schema.validate(StandardSchema.json(properties))) {
            String path = error.getInstanceLocation().toString();
            String keyword = error.getKeyword();
            switch (keyword) {
                case "required" -> failures.add(Pointers.child(path, error.getProperty()), keyword, "is required");
                case "additionalProperties" ->
                    failures.add(Pointers.child(path, error.getProperty()), keyword, "is not a property of this type");
                default -> failures.add(path, keyword, error.getMessage());
            }
        }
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
