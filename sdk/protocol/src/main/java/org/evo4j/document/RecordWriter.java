package org.evo4j.document;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.evo4j.Violation;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** Turns a record into properties. */
final class RecordWriter {
    private final List<Violation> mismatches = new ArrayList<>();

    private RecordWriter() {}

    /** Returns the existing properties with the record's laid over them. An absent value becomes {@code null}. */
    static Map<String, ?> write(DocumentType type, Record record, Map<?, ?> existing) {
        RecordWriter writer = new RecordWriter();
        Map<String, ?> properties = writer.members(type.body(), record, existing, "");
        if (!writer.mismatches.isEmpty()) {
            throw new RecordMismatchException(record.getClass(), type, writer.mismatches, null);
        }
        return properties;
    }

    private Map<String, ?> members(PropertyType.Struct type, Record record, Map<?, ?> existing, String path) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        existing.forEach((name, value) -> members.put(String.valueOf(name), value));
        for (RecordShape.Component component : RecordShape.of(record.getClass()).components) {
            String name = component.property();
            String at = Pointers.child(path, name);
            Optional<Property> property = type.member(name);
            if (property.isPresent()) {
                members.put(name, value(property.get().type(), component.read(record), existing.get(name), at));
            } else if (!path.isEmpty() || !component.isSystemField()) {
                mismatches.add(component.unknownIn(type, at));
            }
        }
        return members;
    }

    private @Nullable Object value(PropertyType type, @Nullable Object value, @Nullable Object existing, String path) {
        if (value instanceof Optional<?> optional) {
            return value(type, optional.orElse(null), existing, path);
        } else if (value instanceof OptionalLong optional) {
            return optional.isPresent() ? optional.getAsLong() : null;
        } else if (value instanceof OptionalInt optional) {
            return optional.isPresent() ? optional.getAsInt() : null;
        } else if (value instanceof OptionalDouble optional) {
            return optional.isPresent() ? optional.getAsDouble() : null;
        } else if (value instanceof Enum<?> constant) {
            return RecordShape.textOf(constant);
        } else if (value instanceof Instant time) {
            return time.toEpochMilli();
        } else if (value instanceof Collection<?> items && type instanceof PropertyType.Array array) {
            List<@Nullable Object> list = new ArrayList<>();
            items.forEach(item -> list.add(value(array.items(), item, null, path + "/" + list.size())));
            return list;
        } else if (value instanceof Record nested && !(value instanceof Value)) {
            if (type instanceof PropertyType.Struct struct) {
                return members(struct, nested, existing instanceof Map<?, ?> old ? old : Map.of(), path);
            }
            mismatches.add(new Violation(
                    path,
                    "is " + ValueNames.of(type) + ", so it cannot take a "
                            + nested.getClass().getSimpleName()));
        }
        return value;
    }
}
