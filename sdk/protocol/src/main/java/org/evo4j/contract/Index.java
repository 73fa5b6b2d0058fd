package org.evo4j.contract;

import java.util.List;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/**
 * An index of a document type.
 *
 * @param name its name; empty in the oldest contracts
 * @param properties the indexed properties in order, as dotted paths or system names such as {@code $ownerId}
 * @param unique whether no two documents may share all these values
 * @param nullSearchable whether documents that have none of these properties are indexed
 * @param schema the whole definition, with the keywords that evo4j does not interpret
 */
public record Index(String name, List<String> properties, boolean unique, boolean nullSearchable, Value schema) {
    /** Copies the list. */
    public Index {
        properties = List.copyOf(properties);
    }

    static Index read(Value schema) {
        return new Index(
                schema.get("name").flatMap(Value::asText).orElse(""),
                schema.get("properties").stream()
                        .flatMap(list -> list.asList().stream())
                        .flatMap(entry -> entry.asMap().keySet().stream())
                        .toList(),
                schema.get("unique").flatMap(Value::asBoolean).orElse(false),
                schema.get("nullSearchable").flatMap(Value::asBoolean).orElse(true),
                schema);
    }

    /** Whether masternodes vote on who gets some of its values. */
    public boolean contested() {
        return schema.get("contested").isPresent();
    }

    @Override
    public String toString() {
        return Json.printable(name + properties + (unique ? " unique" : ""));
    }
}
