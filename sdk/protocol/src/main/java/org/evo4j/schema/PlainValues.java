package org.evo4j.schema;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.jspecify.annotations.Nullable;

/** Values as nodes see them when they validate: text, numbers, booleans, lists, maps and null. */
final class PlainValues {
    private PlainValues() {}

    /** Bytes and identifiers become lists of numbers, and an infinity or NaN becomes 0. Nested values stay as they are. */
    static @Nullable Object of(@Nullable Object value) {
        if (value instanceof Identifier id) {
            return of(id.bytes());
        } else if (value instanceof Bytes bytes) {
            return IntStream.range(0, bytes.size())
                    .mapToObj(i -> (long) bytes.get(i))
                    .toList();
        } else if (value instanceof Double number && !Double.isFinite(number)) {
            return 0.0;
        }
        return value;
    }

    /** The JSON Schema type. A whole number is an integer however it is held. */
    static String typeOf(@Nullable Object value) {
        if (value instanceof String) {
            return "string";
        } else if (value instanceof Double number) {
            return number == Math.rint(number) ? "integer" : "number";
        } else if (value instanceof Number) {
            return "integer";
        } else if (value instanceof Boolean) {
            return "boolean";
        } else if (value instanceof List) {
            return "array";
        }
        return value instanceof Map ? "object" : "null";
    }

    /** The characters of a text, the items of a list or the members of a map. */
    static int sizeOf(@Nullable Object value) {
        if (value instanceof String text) {
            return text.codePointCount(0, text.length());
        } else if (value instanceof List<?> items) {
            return items.size();
        }
        return value instanceof Map<?, ?> members ? members.size() : 0;
    }

    /** A form that is equal for values which nodes take to be the same, such as 1 and 1.0. */
    static Object comparable(@Nullable Object given) {
        Object value = of(given);
        if (value instanceof Number number) {
            return exact(number).stripTrailingZeros();
        } else if (value instanceof List<?> items) {
            return items.stream().map(PlainValues::comparable).toList();
        } else if (value instanceof Map<?, ?> members) {
            return members.entrySet().stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, member -> comparable(member.getValue())));
        }
        return value == null ? Optional.empty() : value;
    }

    /** Nodes compare integers with doubles without rounding either. */
    static BigDecimal exact(Number number) {
        if (number instanceof Double real) {
            return new BigDecimal(real);
        }
        return number instanceof BigInteger large ? new BigDecimal(large) : BigDecimal.valueOf(number.longValue());
    }
}
