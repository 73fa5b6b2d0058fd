package org.evo4j.contract;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.DecodeException;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.schema.Pointers;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** Works out from a document schema how nodes store each property, their quirks included. */
final class PropertyReader {
    private static final String IDENTIFIER_MEDIA_TYPE = "application/x.dash.dpp.identifier";
    private static final int MAX_DEPTH = 64;

    /** References let a small schema unfold into a huge one. */
    private static final int MAX_PROPERTIES = 10_000;

    private static final int MAX_PROPERTIES_IN_CONTRACT = 100_000;

    private final int limit;
    private final DataContract contract;
    private final String typeName;
    private final Value root;
    private final List<Reference> references = new ArrayList<>();
    private int count;

    PropertyReader(DataContract contract, String typeName, Value root) {
        this.contract = contract;
        this.typeName = typeName;
        this.root = root;
        limit = Math.min(
                MAX_PROPERTIES,
                MAX_PROPERTIES_IN_CONTRACT / contract.documentSchemas().size());
    }

    PropertyType.Struct read() {
        List<Map.Entry<String, Value>> entries =
                new ArrayList<>(propertiesOf(root).entrySet());
        entries.sort(Comparator.comparing(entry -> integer(entry.getValue(), "position")
                .orElseThrow(() -> invalid(entry.getKey(), "it has no position"))));
        return members(entries, "", listed(root, "required", ""), listed(root, "transient", ""), 0);
    }

    /** Returns the references that {@link #read} met, and those on the owner and the creator. */
    List<Reference> references() {
        List<Reference> all = new ArrayList<>(references);
        root.get("ownerRefersTo").ifPresent(declaration -> all.add(Reference.read("$ownerId", declaration)));
        root.get("creatorRefersTo").ifPresent(declaration -> all.add(Reference.read("$creatorId", declaration)));
        return List.copyOf(all);
    }

    private PropertyType.Struct members(
            Collection<Map.Entry<String, Value>> entries,
            String prefix,
            Set<String> required,
            Set<String> transients,
            int depth) {
        List<Property> members = new ArrayList<>();
        for (Map.Entry<String, Value> entry : entries) {
            String name = entry.getKey();
            Value schema = resolve(entry.getValue(), prefix + name);
            PropertyType type = type(schema, prefix + name, below(required, name), below(transients, name), depth);
            long since = integer(schema, "requiredSince")
                    .or(() -> integer(entry.getValue(), "requiredSince"))
                    .orElse(0L);
            members.add(new Property(
                    name, prefix + name, type, required.contains(name), transients.contains(name), since, schema));
        }
        return new PropertyType.Struct(members);
    }

    private PropertyType type(Value schema, String path, Set<String> required, Set<String> transients, int depth) {
        if (depth > MAX_DEPTH || ++count > limit) {
            throw invalid(path, "the schema unfolds beyond " + MAX_DEPTH + " levels or " + limit + " properties");
        }
        schema.get("refersTo").ifPresent(declaration -> references.add(Reference.read(path, declaration)));
        String type = schema.get("type").flatMap(Value::asText).orElseThrow(() -> invalid(path, "it has no type"));
        return switch (type) {
            case "string" -> PropertyType.Scalar.TEXT;
            case "boolean" -> PropertyType.Scalar.BOOLEAN;
            case "number" -> PropertyType.Scalar.NUMBER;
            case "identifier" -> PropertyType.Scalar.IDENTIFIER;
            case "integer" ->
                new PropertyType.Int(contract.config().sizedIntegerTypes() ? width(schema) : IntegerType.I64);
            case "bytes" -> bytes(schema.get("size").isPresent() ? integer(schema, "size") : fixedSize(schema));
            case "object" -> members(propertiesOf(schema).entrySet(), path + ".", required, transients, depth + 1);
            case "array" -> array(schema, path, depth);
            default ->
                throw new UpgradeRequiredException(Json.printable("type '" + type + "' of " + typeName + "." + path));
        };
    }

    private PropertyType array(Value schema, String path, int depth) {
        if (schema.get("byteArray").flatMap(Value::asBoolean).orElse(false)) {
            boolean id = schema.get("contentMediaType")
                    .flatMap(Value::asText)
                    .filter(IDENTIFIER_MEDIA_TYPE::equals)
                    .isPresent();
            return id ? PropertyType.Scalar.IDENTIFIER : bytes(fixedSize(schema));
        }
        Value items = resolve(
                schema.get("items").orElseThrow(() -> invalid(path, "an array needs byteArray or items")), path);
        return new PropertyType.Array(type(items, path, listed(items, "required", ""), Set.of(), depth + 1));
    }

    private static Optional<Long> fixedSize(Value schema) {
        return integer(schema, "minItems")
                .filter(size -> integer(schema, "maxItems").equals(Optional.of(size)));
    }

    private static PropertyType bytes(Optional<Long> size) {
        return new PropertyType.ByteArray(size.map(n ->
                        OptionalInt.of((int) Math.max(0, Math.min(n, Integer.MAX_VALUE))))
                .orElse(OptionalInt.empty()));
    }

    private static IntegerType width(Value schema) {
        Optional<Long> min = integer(schema, "minimum");
        Optional<Long> max = integer(schema, "maximum");
        if (min.isEmpty() && max.isEmpty()) {
            // Nodes pass over members that are not written as 64-bit integers, such as 1e3.
            List<Long> members = schema.get("enum").stream()
                    .flatMap(all -> all.asList().stream())
                    .flatMap(member -> member.asInteger().filter(IntegerType.I64::holds).stream())
                    .map(BigInteger::longValue)
                    .toList();
            min = members.size() > 1 ? Optional.of(Collections.min(members)) : Optional.empty();
            max = members.stream().max(Comparator.naturalOrder());
        }
        if (max.isEmpty()) {
            return min.orElse(-1L) >= 0 ? IntegerType.U64 : IntegerType.I64;
        }
        BigInteger least = BigInteger.valueOf(Math.min(0, min.orElse(0L)));
        BigInteger greatest = BigInteger.valueOf(Math.max(0, max.get()));
        return (least.signum() < 0
                        ? Stream.of(IntegerType.I8, IntegerType.I16, IntegerType.I32, IntegerType.I64)
                        : Stream.of(IntegerType.U8, IntegerType.U16, IntegerType.U32, IntegerType.U64))
                .filter(type -> type.holds(least) && type.holds(greatest))
                .findFirst()
                .orElseThrow();
    }

    /** A reference replaces the whole schema; keywords beside it do not count. */
    private Value resolve(Value schema, String path) {
        Optional<String> reference = schema.get("$ref").flatMap(Value::asText);
        if (reference.isEmpty()) {
            return schema;
        }
        return Pointers.resolve(reference.get(), root, contract.definitions())
                .orElseThrow(() -> invalid(path, "its reference " + reference.get() + " leads nowhere"));
    }

    /** The dotted names in a keyword's list at every level. Like nodes, it does not look behind references. */
    private static Set<String> listed(Value schema, String keyword, String prefix) {
        Set<String> names = new HashSet<>();
        schema.get(keyword)
                .ifPresent(list ->
                        list.asList().forEach(name -> name.asText().ifPresent(text -> names.add(prefix + text))));
        propertiesOf(schema).forEach((name, member) -> names.addAll(listed(member, keyword, prefix + name + ".")));
        return names;
    }

    /** Nodes drop the object's name and any one character, so {@code a_b} beside an object {@code a} names its {@code b}. */
    private static Set<String> below(Set<String> names, String object) {
        return names.stream()
                .filter(name -> name.length() > object.length() && name.startsWith(object))
                .map(name -> name.substring(object.length() + 1))
                .collect(Collectors.toSet());
    }

    private static Map<String, Value> propertiesOf(Value schema) {
        return schema.get("properties").map(Value::asMap).orElse(Map.of());
    }

    static Optional<Long> integer(Value schema, String keyword) {
        return schema.get(keyword).flatMap(PropertyReader::integer);
    }

    private static Optional<Long> integer(Value value) {
        if (value instanceof Value.Real real && real.value() == Math.rint(real.value())) {
            return Optional.of((long) real.value());
        }
        return value.asInteger()
                .map(number -> number.bitLength() < 64 ? number.longValue() : number.signum() * Long.MAX_VALUE);
    }

    private DecodeException invalid(String path, String problem) {
        return new DecodeException(Json.printable("invalid schema for " + typeName + "." + path + ": " + problem));
    }
}
