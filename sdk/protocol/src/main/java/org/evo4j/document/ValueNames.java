package org.evo4j.document;

import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.PropertyType;
import org.jspecify.annotations.Nullable;

/** Names kinds of values in error messages, which never quote the values themselves. */
final class ValueNames {
    private ValueNames() {}

    static String of(PropertyType type) {
        if (type instanceof PropertyType.Scalar scalar) {
            return switch (scalar) {
                case TEXT -> "text";
                case BOOLEAN -> "true or false";
                case NUMBER -> "a number";
                case IDENTIFIER -> "an identifier (32 bytes, or their base58 text)";
            };
        } else if (type instanceof PropertyType.Int) {
            return "an integer";
        } else if (type instanceof PropertyType.ByteArray) {
            return "bytes (a byte[] in Java, padded base64 in JSON)";
        }
        return type instanceof PropertyType.Array ? "a list" : "an object";
    }

    static String ofValue(@Nullable Object value) {
        if (value instanceof String text) {
            return "text of " + text.length() + " characters";
        } else if (value instanceof Bytes bytes) {
            return bytes.size() + " bytes";
        } else if (value instanceof Number) {
            return value instanceof Double ? "a floating-point number" : "an integer";
        } else if (value instanceof Identifier) {
            return "an identifier";
        } else if (value instanceof List) {
            return "a list";
        }
        return value instanceof Map ? "an object" : String.valueOf(value);
    }
}
