package org.evo4j.contract;

import java.math.BigDecimal;
import java.math.BigInteger;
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
import org.evo4j.codec.Decimals;
import org.evo4j.document.EnumValue;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Turns Java values into the plain form that a property's type calls for. What does not fit is kept in its own plain
 * form, so that validation can report every mismatch at once. A number that would lose digits is refused at once. Not
 * public API.
 */
public final class PropertyValues {
    private static final int MAX_INTEGER_DIGITS = 38;

    private enum Source {
        JAVA,
        JSON,
        SIGNED
    }

    private PropertyValues() {}

    /** Converts a Java value. Text never becomes bytes: base58 and base64 cannot be told apart. */
    public static @Nullable Object convert(PropertyType type, @Nullable Object value) {
        return convert(type, value, Source.JAVA, "");
    }

    /** Converts a value from JSON, where bytes are padded base64. */
    public static @Nullable Object convertJson(PropertyType type, Value json) {
        return convert(type, json, Source.JSON, "");
    }

    /** Converts an object's members, into the order of storage, dropping nulls. */
    public static Map<String, Object> convertAll(PropertyType.Struct type, Map<?, ?> values, boolean json) {
        return members(type, values, json ? Source.JSON : Source.JAVA, "");
    }

    /** Converts the data of a signed transition as nodes do, who round a long integer in a {@code number}. */
    public static Map<String, Object> convertSigned(PropertyType.Struct type, Map<String, Value> data) {
        return members(type, data, Source.SIGNED, "");
    }

    private static Map<String, Object> members(PropertyType.Struct type, Map<?, ?> values, Source source, String path) {
        Map<String, Object> members = new LinkedHashMap<>();
        for (Property member : type.members()) {
            Object value = convert(member.type(), values.get(member.name()), source, path + "/" + member.name());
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

    private static @Nullable Object convert(PropertyType type, @Nullable Object given, Source source, String path) {
        Object value = given instanceof Value wrapped ? wrapped.toJava() : given;
        if (type instanceof PropertyType.Struct struct && value instanceof Map<?, ?> map) {
            return members(struct, map, source, path);
        }
        if (type instanceof PropertyType.Array array && value instanceof Collection<?> items) {
            List<@Nullable Object> list = new ArrayList<>();
            items.forEach(item -> list.add(convert(array.items(), item, source, path + "/" + list.size())));
            return Collections.unmodifiableList(list);
        }
        Object plain = plain(value, path);
        Object fitted = plain == null ? null : fit(type, plain, source, path);
        return fitted == null ? plain : fitted;
    }

    private static @Nullable Object plain(@Nullable Object value, String path) {
        if (value instanceof String || value instanceof Long) {
            return value;
        }
        if (value instanceof EnumValue constant) {
            return constant.value();
        }
        if (value instanceof BigDecimal decimal) {
            boolean whole = (long) decimal.precision() - decimal.scale() <= MAX_INTEGER_DIGITS
                    && decimal.stripTrailingZeros().scale() <= 0;
            return whole ? plain(decimal.toBigInteger(), path) : (Object) exactDouble(decimal, path);
        }
        try {
            return Value.of(value).toJava();
        } catch (IllegalArgumentException e) {
            throw refusal(path, String.valueOf(e.getMessage()));
        }
    }

    private static double exactDouble(BigDecimal number, String path) {
        if (!Decimals.fitsDouble(number)) {
            throw refusal(path, Decimals.INEXACT);
        }
        return number.doubleValue();
    }

    private static ValidationException refusal(String path, String problem) {
        return new ValidationException("value", List.of(new Violation(path, problem)));
    }

    private static @Nullable Object fit(PropertyType type, Object value, Source source, String path) {
        if (type == PropertyType.Scalar.NUMBER) {
            if (source != Source.SIGNED && (value instanceof Long || value instanceof BigInteger)) {
                return exactDouble(new BigDecimal(value.toString()), path);
            }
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
                return source == Source.JSON && value instanceof String text && text.length() % 4 == 0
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
