package org.evo4j.cli.input;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.value.Value;

/**
 * A column that a table of input may have.
 *
 * @param names the headers that stand for it, the usual one first
 * @param path where its value goes in the JSON object that a row stands for
 */
public record Column(List<String> names, List<String> path, Function<Cell, Value> reader) {
    /** The name of the column that every table has, and by which its header row is found. */
    static final String KEY = "key";

    public static Column of(String name, Function<Cell, Value> reader) {
        return new Column(List.of(name), List.of(name), reader);
    }

    public static Column key() {
        return of(KEY, Cell::asKey);
    }

    /** Returns a column under {@code data} for each property, and for each member of a nested one. */
    public static List<Column> ofProperties(DocumentType type) {
        Column createdAt = new Column(
                List.of(DocumentValues.CREATED_AT),
                List.of("data", DocumentValues.CREATED_AT),
                cell -> cell.asInteger(true));
        return Stream.concat(flattened(type.properties()), Stream.of(createdAt).filter(any -> type.indexOnly()))
                .toList();
    }

    private static Stream<Column> flattened(List<Property> properties) {
        return properties.stream().flatMap(property -> {
            String path = "data." + property.path();
            Column own = new Column(
                    List.of(property.path(), path), List.of(path.split("\\.", -1)), cell -> read(cell, property));
            return Stream.concat(
                    Stream.of(own),
                    property.type() instanceof PropertyType.Struct struct
                            ? flattened(struct.members())
                            : Stream.empty());
        });
    }

    private static Value read(Cell cell, Property property) {
        PropertyType type = property.type();
        if (type instanceof PropertyType.Int) {
            return cell.asInteger(Times.fitIn(type));
        } else if (type instanceof PropertyType.Array || type instanceof PropertyType.Struct) {
            return cell.asJson();
        } else if (type == PropertyType.Scalar.NUMBER) {
            return cell.asNumber();
        } else if (type == PropertyType.Scalar.BOOLEAN) {
            return cell.asBoolean();
        }
        String format = property.schema().get("format").flatMap(Value::asText).orElse("");
        return format.equals("date") || format.equals("date-time") ? cell.asDateText() : cell.asText();
    }
}
