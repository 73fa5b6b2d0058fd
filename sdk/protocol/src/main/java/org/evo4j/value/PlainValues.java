package org.evo4j.value;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.jspecify.annotations.Nullable;

/** Converts between {@link Value} and plain Java values. */
final class PlainValues {
    private PlainValues() {}

    static Value toValue(@Nullable Object value, int depth) {
        if (depth > Value.MAX_DEPTH) {
            throw new IllegalArgumentException("values nest deeper than " + Value.MAX_DEPTH + " levels");
        }
        if (value == null) {
            return new Value.Null();
        } else if (value instanceof Value already) {
            return already;
        } else if (value instanceof String text) {
            return new Value.Text(text);
        } else if (value instanceof Long
                || value instanceof Integer
                || value instanceof Short
                || value instanceof Byte) {
            return integer(BigInteger.valueOf(((Number) value).longValue()));
        } else if (value instanceof BigInteger integer) {
            return integer(integer);
        } else if (value instanceof Double || value instanceof Float) {
            return new Value.Real(((Number) value).doubleValue());
        } else if (value instanceof Boolean bool) {
            return new Value.Bool(bool);
        } else if (value instanceof Bytes bytes) {
            return new Value.Binary(bytes, false);
        } else if (value instanceof byte[] bytes) {
            return new Value.Binary(Bytes.of(bytes), false);
        } else if (value instanceof Identifier id) {
            return new Value.Id(id);
        } else if (value instanceof Collection<?> items) {
            List<Value> list = new ArrayList<>();
            items.forEach(item -> list.add(toValue(item, depth + 1)));
            return new Value.Array(list);
        } else if (value instanceof Map<?, ?> map) {
            List<Value.Member> members = new ArrayList<>();
            map.forEach(
                    (key, item) -> members.add(new Value.Member(toValue(key, depth + 1), toValue(item, depth + 1))));
            return new Value.Struct(members);
        }
        throw new IllegalArgumentException(
                "Platform has no value like a " + value.getClass().getName());
    }

    private static Value integer(BigInteger value) {
        if (value.signum() < 0) {
            return new Value.Int(value, IntegerType.I64.holds(value) ? IntegerType.I64 : IntegerType.I128);
        }
        return new Value.Int(value, IntegerType.U64.holds(value) ? IntegerType.U64 : IntegerType.U128);
    }

    static @Nullable Object toJava(Value value) {
        if (value instanceof Value.Text text) {
            return text.value();
        } else if (value instanceof Value.Int integer) {
            return integer.value().bitLength() < 64 ? (Object) integer.value().longValue() : integer.value();
        } else if (value instanceof Value.Real real) {
            return real.value();
        } else if (value instanceof Value.Bool bool) {
            return bool.value();
        } else if (value instanceof Value.Binary binary) {
            return binary.value();
        } else if (value instanceof Value.Id id) {
            return id.value();
        } else if (value instanceof Value.Array array) {
            List<@Nullable Object> list = new ArrayList<>();
            array.items().forEach(item -> list.add(toJava(item)));
            return Collections.unmodifiableList(list);
        } else if (value instanceof Value.Struct struct) {
            Map<String, @Nullable Object> map = new LinkedHashMap<>();
            struct.members().forEach(member -> map.put(keyText(member.key()), toJava(member.value())));
            return Collections.unmodifiableMap(map);
        }
        return null;
    }

    static String keyText(Value key) {
        return String.valueOf(toJava(key));
    }
}
