package org.evo4j.contract;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.codec.ByteWriter;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Turns Java values into the plain form that a property's type calls for. What does not fit is kept in its own plain
 * form, so that validation can report every mismatch at once. Not public API.
 */
public final class PropertyValues {
    private PropertyValues() {}

    /** Converts a Java value. Text never becomes bytes: base58 and base64 cannot be told apart. */
    public static @Nullable Object convert(PropertyType type, @Nullable Object value) {
        return convert(type, value, false, "", 0);
    }

    /** Converts a value from JSON, where bytes are padded base64. */
    public static @Nullable Object convertJson(PropertyType type, Value json) {
        return convert(type, json, true, "", 0);
    }

    /** Converts an object's members, into the order of storage, dropping nulls. */
    public static Map<String, Object> convertAll(PropertyType.Struct type, Map<?, ?> values, boolean json) {
        return members(type, values, json, "", 0);
    }

    private static Map<String, Object> members(
            PropertyType.Struct type, Map<?, ?> values, boolean json, String path, int depth) {
        Map<String, Object> members = new LinkedHashMap<>();
        for (Property member : type.members()) {
            Object value =
                    convert(member.type(), values.get(member.name()), json, path + "/" + member.name(), depth + 1);
            if (value != null) {
                members.put(member.name(), value);
            }
        }
        if (members.size() < values.size()) {
            values.forEach((name, value) ->
                    members.computeIfAbsent(String.valueOf(name), key -> plain(value, path + "/" + key)));
        }
        return Collections.unmodifiableMap(members);
    }

    private static @Nullable Object convert(
            PropertyType type, @Nullable Object given, boolean json, String path, int depth) {
        Object value = given instanceof Value wrapped ? wrapped.toJava() : given;
        if (type instanceof PropertyType.Struct struct && value instanceof Map<?, ?> map) {
            return members(struct, map, json, path, depth);
        }
        if (type instanceof PropertyType.Array array && value instanceof Collection<?> items) {
            List<@Nullable Object> list = new ArrayList<>();
            items.forEach(item -> list.add(convert(array.items(), item, json, path + "/" + list.size(), depth + 1)));
            return Collections.unmodifiableList(list);
        }
        Object plain = plain(value, path);
        Object fitted = plain == null ? null : fit(type, plain, json);
        return fitted == null ? plain : fitted;
    }

    private static @Nullable Object plain(@Nullable Object value, String path) {
        if (value instanceof String || value instanceof Long) {
            return value;
        }
        if (value instanceof BigDecimal decimal) {
            boolean whole = decimal.precision() - decimal.scale() <= 39
                    && decimal.stripTrailingZeros().scale() <= 0;
            return whole ? plain(decimal.toBigInteger(), path) : (Object) decimal.doubleValue();
        }
        try {
            return Value.of(value).toJava();
        } catch (IllegalArgumentException e) {
            throw new ValidationException("value", List.of(new Violation(path, String.valueOf(e.getMessage()))));
        }
    }

    private static @Nullable Object fit(PropertyType type, Object value, boolean json) {
        if (type == PropertyType.Scalar.NUMBER) {
            return value instanceof Number number ? (Object) number.doubleValue() : null;
        }
        if (type instanceof PropertyType.Int) {
            // Beyond 2^53 a double may already have lost digits.
            return value instanceof Double real && real == Math.rint(real) && Math.abs(real) <= 0x1p53
                    ? (Object) real.longValue()
                    : null;
        }
        try {
            if (type == PropertyType.Scalar.IDENTIFIER) {
                Bytes bytes = bytes(value);
                return value instanceof String text
                        ? Identifier.parse(text)
                        : bytes == null ? null : Identifier.of(bytes.toArray());
            }
            if (type instanceof PropertyType.ByteArray) {
                return json && value instanceof String text && text.length() % 4 == 0
                        ? Bytes.of(Base64.getDecoder().decode(text))
                        : bytes(value);
            }
            return null;
        } catch (DecodeException | IllegalArgumentException mismatch) {
            return null;
        }
    }

    private static @Nullable Bytes bytes(Object value) {
        if (value instanceof List<?> items) {
            ByteWriter out = new ByteWriter();
            for (Object item : items) {
                if (!(item instanceof Long number) || number < 0 || number > 255) {
                    return null;
                }
                out.u8(number.intValue());
            }
            return Bytes.of(out.toArray());
        }
        return value instanceof Identifier id ? id.bytes() : value instanceof Bytes bytes ? bytes : null;
    }
}
