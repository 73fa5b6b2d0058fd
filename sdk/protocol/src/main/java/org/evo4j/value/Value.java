package org.evo4j.value;

import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigInteger;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.jspecify.annotations.Nullable;

/**
 * A value exactly as Platform sends it in schemas and transitions, with its wire type and member order.
 *
 * <p>Most code needs only the <em>plain</em> form, which {@link #toJava()} gives: {@code String}, {@code Long} ({@code
 * BigInteger} beyond its range), {@code Double}, {@code Boolean}, {@link Bytes}, {@link Identifier}, {@code List},
 * {@code Map} and {@code null}.
 */
public sealed interface Value {
    /** The deepest nesting that is read, from bytes, JSON or Java collections. */
    int MAX_DEPTH = 128;

    /**
     * Converts a plain value, any other integer or floating-point box, or a {@code byte[]}.
     *
     * @throws IllegalArgumentException for any other class
     */
    static Value of(@Nullable Object value) {
        return PlainValues.toValue(value, 0);
    }

    /** Returns the plain form. Two values mean the same when their plain forms are equal. */
    @JsonValue
    default @Nullable Object toJava() {
        return PlainValues.toJava(this);
    }

    /** Returns a member of an object, or nothing if there is none or this is no object. */
    default Optional<Value> get(String key) {
        return Optional.empty();
    }

    /** Returns the members of an object in order, or none if this is no object. */
    default Map<String, Value> asMap() {
        return Map.of();
    }

    /** Returns the items of an array, or none if this is no array. */
    default List<Value> asList() {
        return this instanceof Array array ? array.items() : List.of();
    }

    /** Returns the text, if this is text. */
    default Optional<String> asText() {
        return this instanceof Text text ? Optional.of(text.value()) : Optional.empty();
    }

    /** Returns the number, if this is an integer of any width. */
    default Optional<BigInteger> asInteger() {
        return this instanceof Int integer ? Optional.of(integer.value()) : Optional.empty();
    }

    /** Returns the truth value, if this is one. */
    default Optional<Boolean> asBoolean() {
        return this instanceof Bool bool ? Optional.of(bool.value()) : Optional.empty();
    }

    /** An integer with its wire type. */
    record Int(BigInteger value, IntegerType type) implements Value {
        /** Checks the range. */
        public Int {
            if (!type.holds(value)) {
                throw new IllegalArgumentException("an integer of " + value.bitLength() + " bits does not fit " + type);
            }
        }
    }

    /** A floating-point number. */
    record Real(double value) implements Value {}

    /** Text. */
    record Text(String value) implements Value {}

    /** True or false. */
    record Bool(boolean value) implements Value {}

    /** No value. */
    record Null() implements Value {}

    /** An identifier. */
    record Id(Identifier value) implements Value {}

    /** Bytes. Those of 20, 32 or 36 have a second wire type, without a length. */
    record Binary(Bytes value, boolean fixedSize) implements Value {
        /** Checks that a fixed size has a wire type. */
        public Binary {
            if (fixedSize && value.size() != 20 && value.size() != 32 && value.size() != 36) {
                throw new IllegalArgumentException("a fixed size is 20, 32 or 36 bytes, not " + value.size());
            }
        }
    }

    /** A list. */
    record Array(List<Value> items) implements Value {
        /** Copies the list. */
        public Array {
            items = List.copyOf(items);
        }
    }

    /** One key and value of a {@link Struct}. */
    record Member(Value key, Value value) {}

    /** An object, whose members keep their order. */
    record Struct(List<Member> members) implements Value {
        /** Copies the list. */
        public Struct {
            members = List.copyOf(members);
        }

        @Override
        public Optional<Value> get(String key) {
            for (Member member : members) {
                if (member.key() instanceof Text text && text.value().equals(key)) {
                    return Optional.of(member.value());
                }
            }
            return Optional.empty();
        }

        @Override
        public Map<String, Value> asMap() {
            Map<String, Value> map = new LinkedHashMap<>();
            members.forEach(member -> map.put(PlainValues.keyText(member.key()), member.value()));
            return Collections.unmodifiableMap(map);
        }
    }
}
