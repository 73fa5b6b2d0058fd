package org.evo4j.plan;

import static org.evo4j.plan.Schemas.has;
import static org.evo4j.plan.Schemas.integer;
import static org.evo4j.plan.Schemas.text;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.schema.Format;
import org.evo4j.schema.MultipleOf;
import org.evo4j.schema.Pointers;
import org.evo4j.schema.SchemaValidator;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Value;

/** Checks the properties of a document type, nested ones included, or a contract's shared definitions. */
final class PropertyCheck {
    private static final int MAX_PROPERTIES = 100;
    private static final int MAX_MATCHED_LENGTH = 50_000;
    private static final int MAX_STORED_SIZE = 0xffff;
    private static final int MAX_ARRAY_ITEMS = 1_024;
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_-]{1,64}");
    private static final Shape TYPES = Shape.oneOf("string", "integer", "number", "boolean", "object", "array");

    private final DataContract contract;
    private final Findings findings;

    PropertyCheck(DataContract contract, Findings findings) {
        this.contract = contract;
        this.findings = findings;
    }

    static void name(String name, String path, Findings findings) {
        boolean hyphens = findings.protocol.allowsHyphenInNames();
        findings.require(
                NAME.matcher(name).matches() && (hyphens || !name.contains("-")),
                path,
                "a name is 1 to 64 letters, digits or _"
                        + (hyphens ? " or -" : name.contains("-") ? "; - is refused from protocol 14" : ""));
    }

    void definitions() {
        findings.require(
                contract.definitions().size() <= MAX_PROPERTIES,
                "/schemaDefs",
                "holds at most " + MAX_PROPERTIES + " definitions");
        contract.definitions().forEach((name, schema) -> {
            name(name, Schemas.definitionPath(name), findings);
            property(schema, Schemas.definitionPath(name));
        });
    }

    /** Checks what a document type and a nested object have in common. */
    void members(Value object, String path, boolean topLevel) {
        Map<String, Value> members = Schemas.members(object, "properties");
        if (object.get("properties").orElse(null) instanceof Value.Struct) {
            findings.require(
                    !members.isEmpty() && members.size() <= MAX_PROPERTIES,
                    path + "/properties",
                    "must hold 1 to " + MAX_PROPERTIES + " properties, not " + members.size());
        }
        members.forEach((name, schema) -> {
            String at = Pointers.child(path + "/properties", name);
            if (!topLevel || !SystemFields.isDeclarable(name)) {
                name(name, at, findings);
            }
            property(schema, at);
            requiredSince(schema, at, Schemas.names(object, "required").contains(name), topLevel);
        });
        positions(members, path + "/properties", topLevel);
        List<Value> required = Schemas.items(object, "required");
        for (int i = 0; i < required.size(); i++) {
            String name = required.get(i).asText().orElse(null);
            if (name != null && !members.containsKey(name) && !(topLevel && SchemaValidator.isTimestamp(name))) {
                findings.warn(
                        path + "/required/" + i,
                        "'" + name + "' is not a property here, so no document could be valid");
            }
        }
    }

    private void positions(Map<String, Value> members, String path, boolean topLevel) {
        Map<Long, String> taken = new LinkedHashMap<>();
        members.forEach((name, schema) -> {
            String at = Pointers.child(path, name) + "/position";
            findings.require(has(schema, "position") || !(schema instanceof Value.Struct), at, "is required");
            integer(schema, "position")
                    .map(position -> taken.putIfAbsent(position, name))
                    .ifPresent(other -> {
                        String problem = "is also the position of '" + other + "'";
                        if (topLevel) {
                            findings.error(at, problem);
                        } else {
                            findings.warn(at, problem);
                        }
                    });
        });
        if (taken.size() < members.size()) {
            return;
        }
        LongStream.range(0, members.size())
                .filter(position -> !taken.containsKey(position))
                .findFirst()
                .ifPresent(gap -> {
                    String problem = "positions should run from 0 without a gap, and " + gap + " is missing";
                    if (topLevel) {
                        findings.error(path, problem.replace("should", "must"));
                    } else {
                        boolean consecutive =
                                Collections.max(taken.keySet()) - Collections.min(taken.keySet()) < taken.size();
                        findings.warn(
                                path,
                                problem
                                        + (consecutive
                                                ? ""
                                                : "; nodes may refuse that in a new object from protocol 15"));
                    }
                });
        if (!topLevel
                && !List.copyOf(taken.keySet())
                        .equals(taken.keySet().stream().sorted().toList())) {
            if (findings.protocol.schemaGeneration() >= 4) {
                findings.errorIfNew(
                        path, "from protocol 15 an object must list its members in the order of their positions");
            } else {
                findings.warn(path, "members are stored in the order in which they are listed, not by position");
            }
        }
    }

    private void requiredSince(Value schema, String path, boolean required, boolean topLevel) {
        integer(schema, "requiredSince").ifPresent(since -> {
            String at = path + "/requiredSince";
            findings.require(
                    required || (!topLevel && path.startsWith("/schemaDefs")),
                    at,
                    "belongs only on a property that required lists");
            findings.require(
                    topLevel || findings.protocol.schemaGeneration() >= 4, at, "needs protocol 15 inside an object");
            findings.require(
                    since <= contract.version(), at, "cannot exceed the contract's version, " + contract.version());
        });
    }

    private void property(Value schema, String path) {
        Vocabulary.PROPERTY.check(schema, path, findings);
        if (has(schema, "$ref")) {
            Schemas.longForm(schema)
                    .get("type")
                    .ifPresent(type -> StandardKeywords.TYPE.check(type, path + "/type", findings));
            keywordsTogether(schema, path);
            findings.require(
                    !has(schema, "refersTo"),
                    path + "/refersTo",
                    "has no effect beside $ref; put it in the definition");
        } else if (schema instanceof Value.Struct) {
            value(schema, path);
        }
    }

    private void value(Value written, String path) {
        keywordsTogether(written, path);
        Value schema = Schemas.longForm(written);
        schema.get("type")
                .ifPresentOrElse(
                        type -> TYPES.check(type, path + "/type", findings),
                        () -> findings.error(path + "/type", "is required"));
        ReferenceCheck.onProperty(contract, schema, path, findings);
        switch (text(schema, "type")) {
            case "integer" -> integerBounds(schema, path);
            case "string" -> storedSizes(schema, path, "minLength", "maxLength");
            case "array" -> storedSizes(schema, path, "minItems", "maxItems");
            case "object" -> {
                findings.require(has(schema, "properties"), path + "/properties", "is required");
                findings.require(has(schema, "additionalProperties"), path + "/additionalProperties", "is required");
            }
            default -> {}
        }
    }

    /** Checks what holds beside a {@code $ref} too, where keywords constrain a value but not how it is stored. */
    private void keywordsTogether(Value written, String path) {
        shorthand(written, path);
        Value schema = Schemas.longForm(written);
        String type = text(schema, "type");
        findings.require(
                type.equals("array") || !has(schema, "type") || !has(schema, "byteArray"),
                path + "/byteArray",
                "belongs only on an array");
        findings.require(
                type.equals("string") || !has(schema, "type") || !has(schema, "maxBytes"),
                path + "/maxBytes",
                "belongs only on a string");
        if (has(schema, "pattern") || has(schema, "format")) {
            findings.require(
                    integer(schema, "maxLength")
                            .filter(most -> most <= MAX_MATCHED_LENGTH)
                            .isPresent(),
                    path + "/maxLength",
                    "must be given, and at most " + MAX_MATCHED_LENGTH + ", beside a pattern or a format");
        }
        if (text(schema, "contentMediaType").equals(Schemas.IDENTIFIER_MEDIA_TYPE)) {
            identifier(schema, path);
        }
        surprises(schema, path);
        bounds(schema, path, "minimum", "maximum");
        bounds(schema, path, "minLength", "maxLength");
        bounds(schema, path, "minItems", "maxItems");
        if (type.equals("array")) {
            array(schema, path);
        }
        if (has(schema, "properties")) {
            members(schema, path, false);
        }
    }

    private void storedSizes(Value schema, String path, String... keywords) {
        for (String keyword : keywords) {
            findings.require(
                    integer(schema, keyword).orElse(0L) <= MAX_STORED_SIZE,
                    path + "/" + keyword,
                    "must be at most " + MAX_STORED_SIZE);
        }
    }

    private void surprises(Value schema, String path) {
        Format.named(text(schema, "format"))
                .flatMap(format -> format.surprise(has(schema, "pattern")))
                .ifPresent(surprise -> findings.warn(path + "/format", surprise));
        boolean negativesAllowed = Stream.of("minimum", "exclusiveMinimum")
                .flatMap(bound -> schema.get(bound).flatMap(Schemas::number).stream())
                .allMatch(least -> least.signum() < 0);
        schema.get("multipleOf")
                .flatMap(Schemas::number)
                .filter(divisor -> divisor.signum() > 0)
                .flatMap(divisor -> new MultipleOf(divisor.doubleValue()).surprise(negativesAllowed))
                .ifPresent(surprise -> findings.warn(path + "/multipleOf", surprise));
    }

    private void shorthand(Value schema, String path) {
        String type = text(schema, "type");
        findings.require(
                has(schema, "size") == type.equals("bytes"),
                path + "/size",
                "goes with the type bytes, and only with it");
        if (type.equals("bytes") || type.equals("identifier")) {
            Shape.ANY.since(14).check(schema, path + "/type", findings);
            for (String implied : List.of("byteArray", "minItems", "maxItems", "contentMediaType")) {
                findings.require(!has(schema, implied), path + "/" + implied, "is already said by the type " + type);
            }
        }
    }

    private void identifier(Value schema, String path) {
        Optional<Long> size = Optional.of((long) Identifier.SIZE);
        findings.require(
                has(schema, "byteArray")
                        && integer(schema, "minItems").equals(size)
                        && integer(schema, "maxItems").equals(size),
                path + "/contentMediaType",
                "an identifier needs byteArray true, minItems 32 and maxItems 32");
        findings.require(
                findings.protocol.schemaGeneration() < 3 || !Schemas.flag(schema, "uniqueItems", false),
                path + "/uniqueItems",
                "does not belong on an identifier");
    }

    private void bounds(Value schema, String path, String lower, String upper) {
        schema.get(lower)
                .flatMap(Schemas::number)
                .flatMap(least -> schema.get(upper).flatMap(Schemas::number).filter(most -> most.compareTo(least) < 0))
                .ifPresent(most ->
                        findings.warn(path + "/" + lower, "is above " + upper + ", so no value could be valid"));
    }

    private void integerBounds(Value schema, String path) {
        if (!contract.config().sizedIntegerTypes()) {
            return;
        }
        for (String bound : List.of("minimum", "maximum")) {
            schema.get(bound)
                    .filter(value -> Schemas.number(value).isPresent())
                    .ifPresent(value -> findings.require(
                            value.asInteger().filter(IntegerType.I64::holds).isPresent(),
                            path + "/" + bound,
                            "must be an integer within 64 signed bits, as it decides the stored width"));
        }
        if (!has(schema, "minimum") && has(schema, "maximum")) {
            findings.warn(path, "with a maximum and no minimum it is stored unsigned, so it cannot be negative");
        }
    }

    private void array(Value schema, String path) {
        Optional<Value> items = schema.get("items");
        findings.require(
                has(schema, "byteArray") != items.isPresent(),
                path,
                "an array needs either byteArray true or, from protocol 14, items");
        if (items.isEmpty()) {
            return;
        }
        findings.require(
                integer(schema, "maxItems")
                        .filter(most -> most <= MAX_ARRAY_ITEMS)
                        .isPresent(),
                path + "/maxItems",
                "must be given, and at most " + MAX_ARRAY_ITEMS + ", beside items");
        findings.require(!has(schema, "contentMediaType"), path + "/contentMediaType", "belongs on the items");
        Vocabulary.ITEM.check(items.get(), path + "/items", findings);
        if (text(items.get(), "type").equals("object") || has(items.get(), "items")) {
            findings.error(path + "/items/type", "items cannot be objects or lists");
        } else {
            value(items.get(), path + "/items");
        }
    }
}
