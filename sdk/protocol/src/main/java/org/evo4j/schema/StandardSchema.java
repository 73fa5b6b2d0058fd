package org.evo4j.schema;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Rewrites a document schema as plain JSON Schema 2020-12. References are unfolded and only assertions are kept, so
 * the result names nothing that a validator could load or loop on. Those that nodes judge in their own way are renamed
 * to a {@link NodeKeyword}.
 */
final class StandardSchema {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final int MAX_DEPTH = 200;
    private static final int MAX_SCHEMAS = 30_000;

    private final Value root;
    private final Map<String, Value> definitions;
    private int count;

    private StandardSchema(Value root, Map<String, Value> definitions) {
        this.root = root;
        this.definitions = definitions;
    }

    static JsonNode of(Value root, Map<String, Value> definitions) {
        return new StandardSchema(root, definitions).schema(root, 0);
    }

    private JsonNode schema(Value schema, int depth) {
        if (depth > MAX_DEPTH || ++count > MAX_SCHEMAS) {
            throw new IllegalArgumentException(
                    "its references form a cycle or unfold beyond " + MAX_SCHEMAS + " schemas");
        }
        if (schema instanceof Value.Bool bool) {
            return NODES.booleanNode(bool.value());
        }
        ObjectNode node = NODES.objectNode();
        schema.asMap().forEach((keyword, value) -> keyword(node, keyword, value, depth + 1));
        String type = schema.get("type").flatMap(Value::asText).orElse("");
        if (type.equals("identifier") || type.equals("bytes")) {
            node.put("type", "array");
            schema.get("size")
                    .map(size -> json(size.toJava()))
                    .ifPresent(size -> node.set("minItems", size).set("maxItems", size));
        }
        return node;
    }

    private void keyword(ObjectNode node, String keyword, Value value, int depth) {
        switch (keyword) {
            case "$ref" -> {
                String reference = value.asText().orElse("");
                Value target = Pointers.resolve(reference, root, definitions)
                        .orElseThrow(
                                () -> new IllegalArgumentException("the reference " + reference + " leads nowhere"));
                node.withArrayProperty("allOf").add(schema(target, depth));
            }
            case "allOf", "anyOf", "oneOf", "prefixItems" ->
                value.asList().forEach(item -> node.withArrayProperty(keyword).add(schema(item, depth)));
            case "properties", "patternProperties", "dependentSchemas" -> {
                ObjectNode members = node.putObject(keyword);
                value.asMap().forEach((name, member) -> members.set(name, schema(member, depth)));
            }
            case "items", "contains", "additionalProperties", "propertyNames", "not", "if", "then", "else" ->
                node.set(keyword, schema(value, depth));
            case "dependencies" ->
                value.asMap()
                        .forEach((name, needs) -> node.withArrayProperty("allOf")
                                .add(schema(
                                        Value.of(Map.of(
                                                needs instanceof Value.Array ? "dependentRequired" : "dependentSchemas",
                                                Map.of(name, needs))),
                                        depth)));
            case "required" -> {
                // At the top, a timestamp's name asks nodes to record it; it is no part of the data.
                ArrayNode names = node.putArray(keyword);
                value.asList().stream()
                        .flatMap(name -> name.asText().stream())
                        .filter(name -> depth > 1 || !SchemaValidator.isTimestamp(name))
                        .forEach(names::add);
            }
            case "type",
                    "minLength",
                    "maxLength",
                    "minItems",
                    "maxItems",
                    "uniqueItems",
                    "minProperties",
                    "maxProperties",
                    "dependentRequired" -> node.set(keyword, json(value.toJava()));
            default -> {
                if (ValueRules.BY_KEYWORD.containsKey(keyword)) {
                    node.set(NodeKeyword.nameOf(keyword), json(value.toJava()));
                }
            }
        }
    }

    /**
     * Converts a plain value as nodes do before validating: bytes and identifiers become arrays of numbers, and an
     * infinity or NaN becomes 0.
     */
    static JsonNode json(@Nullable Object value) {
        if (value instanceof String text) {
            return NODES.stringNode(text);
        } else if (value instanceof Long number) {
            return number == number.intValue()
                    ? NODES.numberNode(number.intValue())
                    : NODES.numberNode(number.longValue());
        } else if (value instanceof BigInteger number) {
            return NODES.numberNode(number);
        } else if (value instanceof Double number) {
            return NODES.numberNode(Double.isFinite(number) ? number : 0);
        } else if (value instanceof Boolean bool) {
            return NODES.booleanNode(bool);
        } else if (value instanceof Identifier id) {
            return json(id.bytes());
        } else if (value instanceof Bytes bytes) {
            ArrayNode array = NODES.arrayNode(bytes.size());
            for (int i = 0; i < bytes.size(); i++) {
                array.add(bytes.get(i));
            }
            return array;
        } else if (value instanceof List<?> items) {
            ArrayNode array = NODES.arrayNode(items.size());
            items.forEach(item -> array.add(json(item)));
            return array;
        } else if (value instanceof Map<?, ?> members) {
            ObjectNode object = NODES.objectNode();
            members.forEach((name, member) -> object.set(String.valueOf(name), json(member)));
            return object;
        }
        return NODES.nullNode();
    }
}
