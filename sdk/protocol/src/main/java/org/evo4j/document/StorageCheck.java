package org.evo4j.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.schema.Pointers;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** Checks what JSON Schema cannot say: that each value can be stored as its property's type, and Platform's own keywords. */
final class StorageCheck {
    private final Document document;
    private final List<PropertyProblem> problems = new ArrayList<>();
    private final Set<String> settled = new HashSet<>();

    StorageCheck(Document document) {
        this.document = document;
    }

    /** Returns the properties, with a placeholder for each value that is unfit to show to a schema validator. */
    Map<?, ?> run() {
        return members(document.type().body(), document.properties(), "");
    }

    List<PropertyProblem> problems() {
        return problems;
    }

    /** Whether nothing more is to be said about a path: its value is unfit, or the node will supply it. */
    boolean isSettled(String path) {
        return settled.contains(path);
    }

    private Map<?, ?> members(PropertyType.Struct type, Map<?, ?> values, String path) {
        Map<Object, Object> fit = new LinkedHashMap<>();
        // Of an unknown property only the name matters.
        values.keySet().forEach(name -> fit.put(name, true));
        for (Property member : type.members()) {
            Object value = values.get(member.name());
            String at = Pointers.child(path, member.name());
            if (value != null) {
                fit.put(member.name(), value(member.type(), member.schema(), value, at));
                keywords(member, value, at);
            } else if (member.isGenerated() && !GeneratedValues.isPredictable(member)) {
                settled.add(at);
            }
        }
        return fit;
    }

    private void keywords(Property property, Object value, String path) {
        if (property.isGenerated()
                && GeneratedValues.isPredictable(property)
                && !GeneratedValues.expected(property, document).equals(Optional.of(value))) {
            problems.add(new PropertyProblem(path, "generatedFrom", "is not what nodes generate for it; leave it out"));
        }
    }

    private Object value(PropertyType type, Value schema, @Nullable Object value, String path) {
        if (type instanceof PropertyType.Struct struct && value instanceof Map<?, ?> map) {
            return members(struct, map, path);
        }
        if (type instanceof PropertyType.Array array && value instanceof List<?> items) {
            Value itemSchema = schema.get("items").orElse(schema);
            List<Object> fit = new ArrayList<>();
            items.forEach(item -> fit.add(value(array.items(), itemSchema, item, path + "/" + fit.size())));
            return fit;
        }
        if (type == PropertyType.Scalar.TEXT && value instanceof String text) {
            return text(text, schema, path);
        }
        if (type instanceof PropertyType.ByteArray && value instanceof Bytes bytes) {
            return bytes.size() > ProtocolVersion.MAX_FIELD_SIZE ? tooLarge(bytes.size(), path) : bytes;
        }
        if (type instanceof PropertyType.Int integer && (value instanceof Long || value instanceof BigInteger)) {
            return integer(integer.width(), schema, value, path);
        }
        if (type == PropertyType.Scalar.NUMBER && value instanceof Double number) {
            return Double.isFinite(number) ? number : unfit(path, "type", "must be a finite number, not " + number);
        }
        if ((type == PropertyType.Scalar.BOOLEAN && value instanceof Boolean)
                || (type == PropertyType.Scalar.IDENTIFIER && value instanceof Identifier)) {
            return value;
        }
        return unfit(path, "type", "must be " + ValueNames.of(type) + ", not " + ValueNames.ofValue(value));
    }

    private Object text(String text, Value schema, String path) {
        if (text.codePoints().anyMatch(c -> c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
            return unfit(path, "type", "holds half of a surrogate pair, which UTF-8 cannot carry");
        }
        int size = text.getBytes(UTF_8).length;
        if (size > ProtocolVersion.MAX_FIELD_SIZE) {
            return tooLarge(size, path);
        }
        schema.get("maxBytes")
                .flatMap(Value::asInteger)
                .filter(most -> most.compareTo(BigInteger.valueOf(size)) < 0)
                .ifPresent(most -> problems.add(new PropertyProblem(
                        path, "maxBytes", "must be at most " + most + " bytes in UTF-8, not " + size)));
        return text;
    }

    private Object integer(IntegerType width, Value schema, Object value, String path) {
        BigInteger number = value instanceof BigInteger big ? big : BigInteger.valueOf((Long) value);
        String bound = number.signum() < 0 ? "minimum" : "maximum";
        if (width.holds(number)) {
            return value;
        }
        String rule = schema.get(bound)
                .map(limit -> "must have a " + bound + " value of " + Json.write(limit))
                .orElse("does not fit the " + (width.signed() ? "signed " : "unsigned ") + width.width() * 8
                        + " bits in which it is stored");
        return unfit(path, bound, rule);
    }

    private Object tooLarge(int size, String path) {
        return unfit(
                path,
                PropertyProblem.FIELD_SIZE,
                "takes " + size + " bytes, and a field holds at most " + ProtocolVersion.MAX_FIELD_SIZE);
    }

    /** The placeholder is the path, so that two unfit items do not look like duplicates. */
    private Object unfit(String path, String keyword, String message) {
        problems.add(new PropertyProblem(path, keyword, message));
        settled.add(path);
        return path;
    }
}
