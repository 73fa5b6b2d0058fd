package org.evo4j.contract;

import java.util.stream.Stream;
import org.evo4j.value.Value;

/** Whether a reference in a type's own contract declares {@code consume}, so that a create can delete its documents. */
record Consumption(boolean possible) {
    static Consumption of(DocumentType type) {
        DataContract contract = type.contract();
        return new Consumption(
                Stream.concat(contract.documentSchemas().values().stream(), contract.definitions().values().stream())
                        .anyMatch(schema -> consumes(schema, new Value.Text(type.name()))));
    }

    /** A reference can stand at any depth: on a property, on an array's items, on the owner, or inside {@code anyOf}. */
    private static boolean consumes(Value value, Value typeName) {
        return (value.get("consume").flatMap(Value::asBoolean).orElse(false)
                        && value.get("documentType").filter(typeName::equals).isPresent())
                || Stream.concat(value.asMap().values().stream(), value.asList().stream())
                        .anyMatch(part -> consumes(part, typeName));
    }
}
