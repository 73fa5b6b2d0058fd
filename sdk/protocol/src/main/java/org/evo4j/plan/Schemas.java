package org.evo4j.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** Reads parts of schemas that may be malformed: what is absent or of the wrong kind reads as empty. */
final class Schemas {
    static final String IDENTIFIER_MEDIA_TYPE = "application/x.dash.dpp.identifier";

    private Schemas() {}

    static String typePath(String name) {
        return Pointers.child("/documentSchemas", name);
    }

    static String definitionPath(String name) {
        return Pointers.child("/schemaDefs", name);
    }

    static String text(Value schema, String keyword) {
        return schema.get(keyword).flatMap(Value::asText).orElse("");
    }

    static boolean has(Value schema, String keyword) {
        return schema.get(keyword).isPresent();
    }

    static boolean flag(Value schema, String keyword, boolean byDefault) {
        return schema.get(keyword).map(value -> value.asBoolean().orElse(false)).orElse(byDefault);
    }

    /** Returns an integer, held within the range of a long. */
    static Optional<Long> integer(Value schema, String keyword) {
        return schema.get(keyword)
                .flatMap(Value::asInteger)
                .map(number -> number.bitLength() < 64 ? number.longValue() : number.signum() * Long.MAX_VALUE);
    }

    static Optional<BigDecimal> number(Value value) {
        return value instanceof Value.Real real && Double.isFinite(real.value())
                ? Optional.of(new BigDecimal(real.value()))
                : value.asInteger().map(BigDecimal::new);
    }

    static Map<String, Value> members(Value schema, String keyword) {
        return schema.get(keyword).map(Value::asMap).orElse(Map.of());
    }

    static List<Value> items(Value schema, String keyword) {
        return schema.get(keyword).map(Value::asList).orElse(List.of());
    }

    static List<String> names(Value schema, String keyword) {
        return items(schema, keyword).stream()
                .flatMap(name -> name.asText().stream())
                .toList();
    }

    /** Whether two values mean the same, whatever their wire types and key order. */
    static boolean same(@Nullable Value one, @Nullable Value other) {
        return (one == null || other == null)
                ? one == null && other == null
                : Objects.equals(one.toJava(), other.toJava());
    }

    /** Returns a key that is equal for values which JSON Schema calls equal, such as 1 and 1.0. */
    static Object meaning(Value value) {
        return number(value)
                .<Object>map(BigDecimal::stripTrailingZeros)
                .orElseGet(() -> Optional.ofNullable(value.toJava()));
    }

    static <K> Set<K> keys(Map<K, ?> one, Map<K, ?> other) {
        Set<K> keys = new LinkedHashSet<>(one.keySet());
        keys.addAll(other.keySet());
        return keys;
    }

    static boolean isIdentifier(Value schema) {
        Value full = longForm(schema);
        return flag(full, "byteArray", false) && text(full, "contentMediaType").equals(IDENTIFIER_MEDIA_TYPE);
    }

    /** Writes out the {@code identifier} and {@code bytes} shorthands, which nodes judge by their long form. */
    static Value longForm(Value schema) {
        boolean identifier = text(schema, "type").equals("identifier");
        if (!identifier && !text(schema, "type").equals("bytes")) {
            return schema;
        }
        Map<String, Object> full = new LinkedHashMap<>(schema.asMap());
        Object size = identifier ? Identifier.SIZE : full.getOrDefault("size", 0);
        full.remove("size");
        full.putAll(Map.of("type", "array", "byteArray", true, "minItems", size, "maxItems", size));
        if (identifier) {
            full.put("contentMediaType", IDENTIFIER_MEDIA_TYPE);
        }
        return Value.of(full);
    }

    /** Returns the schema, in its long form and behind any reference, of the property at a dotted path. */
    static Optional<Value> property(DataContract contract, Value root, String path) {
        Optional<Value> found = Optional.of(root);
        for (String step : path.split("\\.", -1)) {
            found = found.map(object -> members(object, "properties").get(step))
                    .map(member -> Pointers.resolve(text(member, "$ref"), root, contract.definitions())
                            .orElse(member));
        }
        return found.map(Schemas::longForm);
    }

    static int utf8Length(String text) {
        return text.getBytes(UTF_8).length;
    }

    static boolean hasSpaceOrControl(String text) {
        return text.codePoints().anyMatch(c -> Character.isISOControl(c) || Character.isSpaceChar(c));
    }
}
