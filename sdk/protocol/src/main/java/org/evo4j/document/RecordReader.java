package org.evo4j.document;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.Violation;
import org.evo4j.codec.Decimals;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.schema.Pointers;
import org.jspecify.annotations.Nullable;

/** Turns a document into a record. */
final class RecordReader {
    private final List<Violation> mismatches = new ArrayList<>();
    private @Nullable Throwable refusal;

    private RecordReader() {}

    static <R extends Record> R read(Document document, Class<R> target) {
        Map<String, Object> values = new HashMap<>(document.toMap());
        values.remove("data");
        values.putAll(document.properties());
        RecordReader reader = new RecordReader();
        Object record = reader.record(document.type().body(), values, target, "");
        if (record == null) {
            throw new RecordMismatchException(target, document.type(), reader.mismatches, reader.refusal);
        }
        return target.cast(record);
    }

    private @Nullable Object record(PropertyType.Struct type, Map<?, ?> values, Class<?> target, String path) {
        RecordShape shape = RecordShape.of(target);
        int before = mismatches.size();
        List<@Nullable Object> arguments = new ArrayList<>();
        for (RecordShape.Component component : shape.components) {
            String at = Pointers.child(path, component.property());
            PropertyType member =
                    type.member(component.property()).map(Property::type).orElse(null);
            if (member == null && !(path.isEmpty() && component.isSystemField())) {
                mismatches.add(component.unknownIn(type, at));
            } else {
                arguments.add(value(member, values.get(component.property()), component.type(), at));
            }
        }
        try {
            return mismatches.size() == before ? shape.create(arguments) : null;
        } catch (InvocationTargetException e) {
            refusal = e.getCause();
            return mismatch(path, "the constructor of " + target.getSimpleName() + " threw " + refusal);
        }
    }

    private @Nullable Object value(@Nullable PropertyType type, @Nullable Object value, Type target, String path) {
        Class<?> raw = raw(target);
        if (raw == Optional.class) {
            return Optional.ofNullable(value(type, value, argument(target, 0), path));
        } else if (raw == OptionalLong.class) {
            return value(type, value, Long.class, path) instanceof Long n ? OptionalLong.of(n) : OptionalLong.empty();
        } else if (raw == OptionalInt.class) {
            return value(type, value, Integer.class, path) instanceof Integer n
                    ? OptionalInt.of(n)
                    : OptionalInt.empty();
        } else if (raw == OptionalDouble.class) {
            return value(type, value, Double.class, path) instanceof Double n
                    ? OptionalDouble.of(n)
                    : OptionalDouble.empty();
        } else if (value == null) {
            return raw.isPrimitive()
                    ? mismatch(path, "is absent, which a " + raw + " cannot be; use an Optional")
                    : null;
        } else if (raw.isRecord() && type instanceof PropertyType.Struct struct && value instanceof Map<?, ?> members) {
            return record(struct, members, raw, path);
        } else if ((raw == List.class || raw == Set.class || raw == Collection.class)
                && type instanceof PropertyType.Array array
                && value instanceof List<?> items) {
            List<@Nullable Object> list = new ArrayList<>();
            items.forEach(item -> list.add(value(array.items(), item, argument(target, 0), path + "/" + list.size())));
            return raw == Set.class
                    ? Collections.unmodifiableSet(new LinkedHashSet<>(list))
                    : Collections.unmodifiableList(list);
        } else if (raw == Map.class
                && type instanceof PropertyType.Struct struct
                && value instanceof Map<?, ?> members) {
            Map<String, @Nullable Object> map = new LinkedHashMap<>();
            struct.members().stream()
                    .filter(member -> members.containsKey(member.name()))
                    .forEach(member -> map.put(
                            member.name(),
                            value(
                                    member.type(),
                                    members.get(member.name()),
                                    argument(target, 1),
                                    Pointers.child(path, member.name()))));
            return Collections.unmodifiableMap(map);
        }
        Object converted = scalar(value, raw);
        return converted != null
                ? converted
                : mismatch(path, "holds " + ValueNames.ofValue(value) + " that does not fit " + raw.getSimpleName());
    }

    private static @Nullable Object scalar(Object value, Class<?> target) {
        if (target.isInstance(value)
                || (target == boolean.class && value instanceof Boolean)
                || (target == double.class && value instanceof Double)) {
            return value;
        } else if (value instanceof Identifier id) {
            return target == String.class ? id.toString() : scalar(id.bytes(), target);
        } else if (value instanceof Bytes bytes) {
            return target == byte[].class ? bytes.toArray() : null;
        } else if (value instanceof String text && target.isEnum()) {
            return Stream.of(target.getEnumConstants())
                    .filter(constant -> RecordShape.textOf((Enum<?>) constant).equals(text))
                    .findFirst()
                    .orElse(null);
        } else if (value instanceof Double number && Double.isFinite(number)) {
            if (target == float.class || target == Float.class) {
                return number.floatValue() == number.doubleValue() ? number.floatValue() : null;
            }
            BigDecimal decimal = Decimals.of(number);
            boolean whole = number == Math.rint(number);
            return target == BigDecimal.class ? decimal : whole ? scalar(decimal.toBigInteger(), target) : null;
        } else if (value instanceof Long || value instanceof BigInteger) {
            try {
                return integer(value instanceof BigInteger big ? big : BigInteger.valueOf((Long) value), target);
            } catch (ArithmeticException overflow) {
                return null;
            }
        }
        return null;
    }

    private static @Nullable Object integer(BigInteger number, Class<?> target) {
        if (target == long.class || target == Long.class) {
            return number.longValueExact();
        } else if (target == int.class || target == Integer.class) {
            return number.intValueExact();
        } else if (target == short.class || target == Short.class) {
            return number.shortValueExact();
        } else if (target == byte.class || target == Byte.class) {
            return number.byteValueExact();
        } else if (target == Instant.class) {
            return Instant.ofEpochMilli(number.longValueExact());
        }
        return target == BigInteger.class ? number : target == BigDecimal.class ? new BigDecimal(number) : null;
    }

    private static Class<?> raw(Type type) {
        if (type instanceof ParameterizedType generic) {
            return raw(generic.getRawType());
        }
        return type instanceof Class<?> plain ? plain : Object.class;
    }

    private static Type argument(Type type, int index) {
        Type argument =
                type instanceof ParameterizedType generic ? generic.getActualTypeArguments()[index] : Object.class;
        return argument instanceof WildcardType wildcard ? wildcard.getUpperBounds()[0] : argument;
    }

    private @Nullable Object mismatch(String path, String problem) {
        mismatches.add(new Violation(path, problem));
        return null;
    }
}
