package org.evo4j.contract;

import org.evo4j.value.Value;

/**
 * A property of a document type, or a member of a nested object.
 *
 * @param name its own name
 * @param path the names from the top, joined by dots, as indexes and queries write them
 * @param type how it is stored
 * @param required whether nodes store it as required
 * @param isTransient whether nodes check it but do not keep it
 * @param requiredSince the contract version from which it is required, or 0 if it always was or never is
 * @param schema its schema, with any {@code $ref} followed
 */
public record Property(
        String name,
        String path,
        PropertyType type,
        boolean required,
        boolean isTransient,
        long requiredSince,
        Value schema) {
    /** Whether nodes compute the value from other properties. */
    public boolean isGenerated() {
        return schema.get("generatedFrom").isPresent();
    }
}
