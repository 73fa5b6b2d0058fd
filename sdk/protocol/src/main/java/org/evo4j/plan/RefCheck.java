package org.evo4j.plan;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.contract.DataContract;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Value;

/**
 * Checks the {@code $ref}s of one document type. Nodes look for cycles by walking the type, every shared definition and
 * every target, and take any target that they reach twice for one.
 */
final class RefCheck {
    private RefCheck() {}

    static void check(DataContract contract, Value type, String typePath, Findings findings) {
        Map<String, String> refs = new LinkedHashMap<>();
        contract.definitions().forEach((name, schema) -> collect(schema, Schemas.definitionPath(name), refs));
        collect(type, typePath, refs);
        Map<String, String> firstUse = new HashMap<>();
        refs.forEach((path, ref) -> {
            Value target = Pointers.resolve(ref, type, contract.definitions()).orElse(null);
            String earlier = firstUse.putIfAbsent(ref, path);
            if (target == null) {
                findings.error(path, "leads nowhere; shared definitions are reached as #/$defs/name");
            } else if (holdsRef(target)) {
                findings.error(
                        path,
                        ref + " holds a $ref itself, which nodes refuse as a cycle; write one of the two out in full");
            } else if (earlier != null) {
                findings.error(
                        path,
                        ref + " is also used at " + earlier
                                + ", and nodes refuse a second use in one document type as a cycle; write it out in full, or copy the definition under another name");
            }
        });
    }

    private static boolean holdsRef(Value schema) {
        return schema.get("$ref").flatMap(Value::asText).isPresent()
                || schema.asMap().values().stream().anyMatch(RefCheck::holdsRef)
                || schema.asList().stream().anyMatch(RefCheck::holdsRef);
    }

    /** Nodes see a {@code $ref} anywhere, even in an example. */
    private static void collect(Value value, String path, Map<String, String> refs) {
        value.get("$ref").flatMap(Value::asText).ifPresent(ref -> refs.put(path + "/$ref", ref));
        value.asMap().forEach((key, member) -> collect(member, Pointers.child(path, key), refs));
        List<Value> items = value.asList();
        for (int i = 0; i < items.size(); i++) {
            collect(items.get(i), path + "/" + i, refs);
        }
    }
}
