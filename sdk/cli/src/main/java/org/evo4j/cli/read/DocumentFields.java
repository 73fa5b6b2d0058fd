package org.evo4j.cli.read;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.cli.input.Times;
import org.evo4j.cli.output.Field;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.document.Timestamp;
import org.evo4j.value.Value;

/** The fields of a type's documents: their columns in a table, and which of them hold times. */
final class DocumentFields {
    private static final Set<Timestamp> TIMES =
            EnumSet.of(Timestamp.CREATED_AT, Timestamp.UPDATED_AT, Timestamp.TRANSFERRED_AT, Timestamp.MODERATED_AT);

    private DocumentFields() {}

    /** They depend on the type alone, so that every export has the same columns. */
    static List<Field> of(DocumentType type) {
        List<Field> fields =
                new ArrayList<>(type.indexOnly() ? Field.named("$ownerId") : Field.named("$id", "$ownerId"));
        if (type.hasRevision()) {
            fields.addAll(Field.named("$revision"));
        }
        if (type.tradeMode() != DocumentType.TradeMode.NONE) {
            fields.addAll(Field.named("$price"));
        }
        for (Timestamp stamp : Timestamp.values()) {
            if (type.requires(stamp.fieldName())) {
                Field field = Field.at(stamp.fieldName(), List.of(stamp.fieldName()));
                fields.add(TIMES.contains(stamp) ? field.asTime() : field);
            }
        }
        leaves(type.properties())
                .forEach(property ->
                        fields.add(Field.at(property.path(), List.of(("data." + property.path()).split("\\.", -1)))));
        return fields;
    }

    /** Returns clauses with their dates as milliseconds. What is no clause is left for the query to refuse. */
    static Value withTimes(DocumentType type, Value clauses) {
        return !(clauses instanceof Value.Array)
                ? clauses
                : new Value.Array(clauses.asList().stream()
                        .map(clause -> {
                            List<Value> parts = clause.asList();
                            return parts.size() == 3
                                            && holdsTimes(
                                                    type, parts.get(0).asText().orElse(""))
                                    ? new Value.Array(List.of(parts.get(0), parts.get(1), inMillis(parts.get(2))))
                                    : clause;
                        })
                        .toList());
    }

    private static boolean holdsTimes(DocumentType type, String field) {
        return TIMES.stream().anyMatch(stamp -> stamp.fieldName().equals(field))
                || type.property(field).map(Property::type).filter(Times::fitIn).isPresent();
    }

    private static Value inMillis(Value value) {
        return value instanceof Value.Array array
                ? new Value.Array(
                        array.items().stream().map(DocumentFields::inMillis).toList())
                : value.asText()
                        .filter(Times::looksLikeOne)
                        .map(text -> Value.of(Times.parse(text).toEpochMilli()))
                        .orElse(value);
    }

    private static Stream<Property> leaves(List<Property> properties) {
        return properties.stream()
                .flatMap(property -> property.type() instanceof PropertyType.Struct struct
                        ? leaves(struct.members())
                        : Stream.of(property));
    }
}
