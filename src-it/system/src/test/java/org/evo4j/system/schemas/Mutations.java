package org.evo4j.system.schemas;

import java.math.BigInteger;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.evo4j.contract.DataContract;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** Changes a schema at one random place, with no regard to whether the result is valid. */
final class Mutations {
    private static final List<String> KEYWORDS = List.of(
            "type",
            "position",
            "minimum",
            "maximum",
            "minLength",
            "maxLength",
            "minItems",
            "maxItems",
            "byteArray",
            "contentMediaType",
            "enum",
            "items",
            "size",
            "properties",
            "required",
            "additionalProperties",
            "$ref",
            "maxBytes",
            "refersTo",
            "requiredSince",
            "description",
            "pattern",
            "format",
            "multipleOf",
            "exclusiveMinimum",
            "const",
            "contains",
            "examples",
            "uniqueItems",
            "minProperties",
            "dependentRequired",
            "$id",
            "$comment",
            "default");
    private static final List<String> OPTIONS = List.of(
            "documentsMutable",
            "documentsKeepHistory",
            "canBeDeleted",
            "transferable",
            "tradeMode",
            "creationRestrictionMode",
            "transient",
            "signatureSecurityLevelRequirement",
            "requiresIdentityEncryptionBoundedKey",
            "indices",
            "tokenCost",
            "actionFees",
            "ttl",
            "$schema",
            "mutable",
            "keywords",
            "description",
            "required",
            "minProperties",
            "dependentRequired",
            "allOf");
    private static final List<Value> VALUES = Json.parse("""
            [0, 1, 2, 3, 32, 300, 70000, -1, -200, 1.5, 9223372036854775808, true, false, null, "string", "integer", "array", "object",
             "identifier", "bytes", "date", "#/$defs/none", "application/x.dash.dpp.identifier", [], [1, 300], ["none"], {},
             {"type": "identity"}, {"type": "integer"}, {"create": {"owner": 5}}, {"create": {"tokenPosition": 0, "amount": 1}},
             [{"name": "byOwner", "properties": [{"$ownerId": "asc"}]}],
             [{"name": "byOwner", "properties": [{"$ownerId": "asc"}], "contested": {"resolution": 0}}],
             [{"name": "byOwner", "properties": [{"$ownerId": "up"}]}],
             [{"name": "twice", "properties": [{"$ownerId": "asc"}, {"$ownerId": "asc"}]}],
             [{"name": "bySystem", "properties": [{"$creatorId": "asc"}]}], [{"name": "bySystem", "properties": [{"$revision": "asc"}]}],
             2.0, "uuid", "^a+$", "(?=a)", "#", "#/$defs/shared", "#/$defs/alias", {"$ref": "#/$defs/shared"}, {"a": ["b"]},
             ["string", "null"], [1, 1.0], ["abc", "abc"], ["$ownerId"], {"minimum": "1"}, {"const": 7}, {"format": "uuid"}]""").asList();

    private static final Value SHARED = Json.parse("{\"type\": \"string\", \"maxLength\": 9}");

    private Mutations() {}

    static DataContract of(DataContract contract, Random random) {
        Value schema = contract.documentSchemas().get(RandomSchema.TYPE);
        Map<String, Value> definitions = new TreeMap<>(contract.definitions());
        if (random.nextInt(8) == 0) {
            definitions.put("shared", SHARED);
            if (random.nextInt(3) == 0) {
                definitions.put("alias", Value.of(Map.of("$ref", "#/$defs/shared")));
            }
            schema = withReference(withReference(schema, "first", random), "second", random);
        }
        return contract.toBuilder()
                .definitions(definitions)
                .documentSchema(RandomSchema.TYPE, mutate(schema, true, random))
                .build();
    }

    private static Value withReference(Value schema, String name, Random random) {
        Map<String, Value> keywords = new LinkedHashMap<>(schema.asMap());
        Map<String, Object> members =
                new LinkedHashMap<>(keywords.get("properties").asMap());
        if (random.nextBoolean()) {
            members.put(name, new TreeMap<>(Map.of("$ref", "#/$defs/shared", "position", members.size())));
        }
        keywords.put("properties", Value.of(members));
        return Value.of(keywords);
    }

    private static Value mutate(Value schema, boolean top, Random random) {
        Map<String, Value> keywords = new LinkedHashMap<>(schema.asMap());
        Map<String, Value> members =
                new LinkedHashMap<>(schema.get("properties").map(Value::asMap).orElse(Map.of()));
        int choice = random.nextInt(10);
        if (!members.isEmpty() && choice < 8) {
            String name = pick(members.keySet(), random);
            if (choice == 0) {
                members.put("added", Value.of(new TreeMap<>(Map.of("type", "boolean", "position", members.size()))));
            } else if (choice == 1) {
                Value moved = members.remove(name);
                members.put(name, moved);
            } else {
                members.put(name, mutate(members.get(name), false, random));
            }
            keywords.put("properties", Value.of(members));
            return Value.of(keywords);
        }
        String present = pick(keywords.keySet(), random);
        switch (random.nextInt(4)) {
            case 0 -> keywords.remove(present);
            case 1 ->
                keywords.put(
                        present,
                        keywords.get(present)
                                .asInteger()
                                .map(number -> Value.of(number.add(BigInteger.valueOf(random.nextBoolean() ? 1 : -1))))
                                .orElseGet(() -> pick(VALUES, random)));
            default -> keywords.put(pick(top ? OPTIONS : KEYWORDS, random), pick(VALUES, random));
        }
        return Value.of(keywords);
    }

    private static <T> T pick(Collection<T> choices, Random random) {
        return List.copyOf(choices).get(random.nextInt(choices.size()));
    }
}
