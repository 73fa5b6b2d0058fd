package org.evo4j.plan;

import static org.evo4j.plan.Schemas.flag;
import static org.evo4j.plan.Schemas.has;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.evo4j.contract.DataContract;
import org.evo4j.schema.SchemaValidator;
import org.evo4j.value.Value;

/** Checks the indexes of one document type against each other and against its properties. */
final class IndexCheck {
    /** A key holds 255 bytes, and a character takes up to four. */
    private static final int MAX_TEXT_LENGTH = 63;

    private static final int MAX_BYTES = 255;

    private final DataContract contract;
    private final Value type;
    private final Findings findings;
    private final Set<String> names = new HashSet<>();
    private final Set<Object> keys = new HashSet<>();

    IndexCheck(DataContract contract, Value type, Findings findings) {
        this.contract = contract;
        this.type = type;
        this.findings = findings;
    }

    void run(String typePath) {
        List<Value> indexes = Schemas.items(type, "indices");
        long unique =
                indexes.stream().filter(index -> flag(index, "unique", false)).count();
        for (int i = 0; i < indexes.size(); i++) {
            Value index = indexes.get(i);
            String path = typePath + "/indices/" + i;
            index.get("name")
                    .flatMap(Value::asText)
                    .ifPresent(name -> findings.require(
                            names.add(name), path + "/name", "another index is also named '" + name + "'"));
            if (index instanceof Value.Struct) {
                properties(index, path + "/properties");
            }
            if (has(index, "contested")) {
                contest(index, path + "/contested", unique);
            }
        }
    }

    private void properties(Value index, String path) {
        findings.require(has(index, "properties") || flag(type, "indexOnly", false), path, "is required");
        List<Value> entries = Schemas.items(index, "properties");
        List<String> fields = new ArrayList<>();
        for (int i = 0; i < entries.size(); i++) {
            for (String field : entries.get(i).asMap().keySet()) {
                if (fields.contains(field)) {
                    findings.warn(path + "/" + i, "'" + field + "' is in this index twice");
                }
                fields.add(field);
                field(field, path + "/" + i);
            }
        }
        // Windows of different sizes over the same properties are different trees.
        List<Object> key = List.of(
                fields,
                index.get("timeRange").map(Value::toJava),
                index.get("integerRange").map(Value::toJava));
        findings.require(
                fields.isEmpty() || keys.add(key), path, "another index has the same properties in the same order");
    }

    private void field(String field, String path) {
        if (field.equals("$id")) {
            findings.error(path, "$id is always indexed, and may not be named");
            return;
        }
        Optional<Value> schema = Schemas.property(contract, type, field);
        if (schema.isEmpty()) {
            findings.require(
                    SystemFields.isIndexable(field, type, contract.config()) || isThroughReference(field),
                    path,
                    "'" + field + "' is not a property of this type");
            if (SchemaValidator.isTimestamp(field)
                    && !Schemas.names(type, "required").contains(field)) {
                findings.warn(
                        path, field + " is recorded only if required lists it, so it will be absent from this index");
            }
            return;
        }
        boolean modern = findings.protocol.schemaGeneration() >= 3;
        findings.require(
                !modern || !Schemas.names(type, "transient").contains(field.split("\\.", -1)[0]),
                path,
                "'" + field + "' is transient, so it is never stored");
        Value value = schema.get().get("items").map(Schemas::longForm).orElse(schema.get());
        switch (Schemas.text(value, "type")) {
            case "object" ->
                findings.error(path, "'" + field + "' is an object; index its members, as " + field + ".name");
            case "string" -> bounded(value, "maxLength", MAX_TEXT_LENGTH, field, path);
            case "array" -> bounded(value, "maxItems", MAX_BYTES, field, path);
            default -> {}
        }
    }

    private boolean isThroughReference(String field) {
        return IntStream.range(0, field.length())
                .filter(i -> field.charAt(i) == '.')
                .mapToObj(dot -> Schemas.property(contract, type, field.substring(0, dot)))
                .anyMatch(
                        schema -> schema.filter(found -> has(found, "refersTo")).isPresent());
    }

    private void bounded(Value schema, String keyword, int limit, String field, String path) {
        findings.require(
                Schemas.integer(schema, keyword).filter(most -> most <= limit).isPresent(),
                path,
                "to be indexed, '" + field + "' needs a " + keyword + " of at most " + limit);
    }

    private void contest(Value index, String path, long uniqueIndexes) {
        boolean unique = flag(index, "unique", false);
        findings.require(unique, path, "only a unique index can be contested");
        findings.require(
                uniqueIndexes <= (unique ? 1 : 0),
                path,
                "a type with a contested index can have no other unique index");
        findings.require(
                !flag(
                        type,
                        "documentsMutable",
                        flag(contract.config().toJson(), "documentsMutableContractDefault", true)),
                path,
                "a type with a contested index needs documentsMutable false");
    }
}
