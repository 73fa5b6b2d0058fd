package org.evo4j.query;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.PropertyType;
import org.evo4j.contract.PropertyValues;
import org.evo4j.document.Timestamp;
import org.evo4j.grove.DrivePaths;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** Builds a clause, converting its values as the schema types the field. */
final class Conditions {
    private static final int MAX_IN_VALUES = 100;
    private static final int MAX_KEY_SIZE = 255;

    private Conditions() {}

    static Condition of(DocumentType type, String field, Operator operator, @Nullable Object operand, boolean json) {
        PropertyType fieldType = comparedType(fieldType(type, field), field, operator);
        Object plain = operand instanceof Value value ? value.toJava() : operand;
        if (operator.takesList() && !(plain instanceof Collection<?>)) {
            throw new InvalidQueryException(field + " " + operator.symbol() + " needs a list of values");
        }
        Collection<?> given =
                operator.takesList() && plain instanceof Collection<?> all ? all : Collections.singletonList(plain);
        Stream<Value> typed = given.stream().map(value -> convert(field, fieldType, value, json));
        List<Value> values = (operator.takesSet() ? typed.distinct() : typed).toList();

        if (operator.takesSet() && (values.isEmpty() || values.size() > MAX_IN_VALUES)) {
            throw new InvalidQueryException(
                    field + " " + operator.symbol() + " needs 1 to 100 values, not " + values.size());
        } else if (!operator.takesSet() && operator.takesList() && values.size() != 2) {
            throw new InvalidQueryException(field + " " + operator.symbol() + " needs two values");
        } else if (operator == Operator.STARTS_WITH
                && values.get(0).asText().orElse("").isEmpty()) {
            throw new InvalidQueryException(field + " startsWith needs a text field and at least one character");
        } else if (operator != Operator.EQUAL && operator != Operator.IN && values.contains(new Value.Null())) {
            throw new InvalidQueryException(field + " " + operator.symbol() + " cannot compare with null");
        }
        return new Condition(field, operator, values);
    }

    private static PropertyType comparedType(PropertyType type, String field, Operator operator) {
        if (type instanceof PropertyType.Array array && operator.readsElements()) {
            return array.items();
        } else if (type instanceof PropertyType.Array) {
            throw new InvalidQueryException(
                    field + " is an array, which takes contains or containsAny, and not " + operator.symbol());
        } else if (operator.readsElements()) {
            throw new InvalidQueryException(
                    operator.symbol() + " looks for an element of an array, and " + field + " is no array of values");
        }
        return type;
    }

    static PropertyType fieldType(DocumentType type, String field) {
        if (field.equals(DocumentQuery.ID)
                || field.equals("$ownerId")
                || field.equals("$creatorId")
                || field.equals("$moderatedBy")) {
            return PropertyType.Scalar.IDENTIFIER;
        }
        for (Timestamp timestamp : Timestamp.values()) {
            if (timestamp.fieldName().equals(field)) {
                return new PropertyType.Int(timestamp.width() == 4 ? IntegerType.U32 : IntegerType.U64);
            }
        }
        return type.property(field)
                .orElseThrow(() -> new InvalidQueryException(
                        type + " has no field " + field + "; its indexes are " + type.indexes()))
                .type();
    }

    private static Value convert(String field, PropertyType type, @Nullable Object given, boolean json) {
        Value value;
        try {
            value = Value.of(
                    json ? PropertyValues.convertJson(type, Value.of(given)) : PropertyValues.convert(type, given));
        } catch (ValidationException e) {
            throw new InvalidQueryException(field + " cannot be compared with this value: "
                    + e.violations().get(0));
        }
        if (type.equals(new PropertyType.ByteArray(OptionalInt.of(Identifier.SIZE))) && given instanceof String text) {
            value = fromBase58(text).orElse(value);
        }
        if (type instanceof PropertyType.Int integer
                && value instanceof Value.Int number
                && integer.width().holds(number.value())) {
            return new Value.Int(number.value(), integer.width());
        }
        if (!fits(type, value)) {
            String shown = Json.write(value);
            throw new InvalidQueryException(field + " needs " + describe(type) + ", not "
                    + (shown.length() > 80 ? shown.substring(0, 80) + "…" : shown));
        }
        return value;
    }

    /** For 32 bytes, base58 cannot be mistaken for base64, which would end in padding. */
    private static Optional<Value> fromBase58(String text) {
        try {
            return Optional.of(Value.of(Identifier.parse(text).bytes()));
        } catch (DecodeException notBase58) {
            return Optional.empty();
        }
    }

    private static boolean fits(PropertyType type, Value value) {
        if (type instanceof PropertyType.ByteArray array && value instanceof Value.Binary bytes) {
            int size = bytes.value().size();
            return size <= MAX_KEY_SIZE && array.fixedSize().orElse(size) == size;
        }
        if (type == PropertyType.Scalar.TEXT && value instanceof Value.Text text) {
            return DrivePaths.name(text.value()).size() <= MAX_KEY_SIZE;
        }
        return value instanceof Value.Null
                || (type == PropertyType.Scalar.BOOLEAN && value instanceof Value.Bool)
                || (type == PropertyType.Scalar.NUMBER
                        && value instanceof Value.Real real
                        && !Double.isNaN(real.value()))
                || (type == PropertyType.Scalar.IDENTIFIER && value instanceof Value.Id);
    }

    private static String describe(PropertyType type) {
        if (type instanceof PropertyType.Scalar scalar) {
            return switch (scalar) {
                case TEXT -> "text of at most 255 bytes";
                case BOOLEAN -> "true or false";
                case NUMBER -> "a number";
                case IDENTIFIER -> "an identifier (32 bytes, or their base58)";
            };
        }
        if (type instanceof PropertyType.ByteArray array) {
            return (array.fixedSize().isPresent() ? "" : "at most ")
                    + array.fixedSize().orElse(MAX_KEY_SIZE) + " bytes (base64 in JSON)";
        }
        return type instanceof PropertyType.Int integer
                ? "an integer that fits " + integer.width()
                : "to be a single value rather than an object or an array";
    }
}
