package org.evo4j.contract;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.Violation;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.Fields;
import org.evo4j.codec.Layout;
import org.evo4j.codec.Unsigned;
import org.evo4j.value.IntegerType;
import org.evo4j.value.Value;

/** The JSON form of a contract. */
final class ContractJson {
    private ContractJson() {}

    static DataContract read(Value json) {
        Map<String, Value> members = object(json, "the contract");
        // A document type may itself be called "documents"; its schema then has a "type" that is text.
        boolean whole = Stream.of("documentSchemas", "documents", "tokens")
                .flatMap(key -> json.get(key).stream())
                .anyMatch(part -> part.get("type").flatMap(Value::asText).isEmpty());
        DataContract.Builder contract = DataContract.builder();
        if (!whole) {
            return contract.documentSchemas(members).build();
        }
        Map<DataContract.Moment, Long> moments = new EnumMap<>(DataContract.Moment.class);
        List<Violation> notes = new ArrayList<>();
        Map<String, Value> usable = new LinkedHashMap<>(members);
        Value bytes = usable.remove(ExactJson.BYTES);
        if (bytes != null) {
            Optional<DataContract> exact = ExactJson.read(bytes, usable);
            if (exact.isPresent()) {
                return exact.get();
            }
        }
        dropPlaceholders(usable, notes);
        gatherConfig(usable, notes);
        usable.forEach((key, value) -> {
            if (!(value instanceof Value.Null)) {
                readMember(contract, moments, key, value);
            }
        });
        return contract.moments(moments).readingNotes(notes).build();
    }

    private static void dropPlaceholders(Map<String, Value> members, List<Violation> notes) {
        for (String key : List.of("id", "$id", "ownerId")) {
            if (members.get(key) instanceof Value.Text text
                    && !(PropertyValues.convert(PropertyType.Scalar.IDENTIFIER, text) instanceof Identifier)) {
                members.remove(key);
                notes.add(new Violation("/" + key, "left out as a placeholder, since it is no identifier in base58"));
            }
        }
    }

    /** Some files have settings of the config at the top. */
    private static void gatherConfig(Map<String, Value> members, List<Violation> notes) {
        if (members.containsKey("config")) {
            return;
        }
        Map<String, Value> config = new LinkedHashMap<>();
        for (String key : ContractConfig.defaults().toJson().asMap().keySet()) {
            if (!key.equals(Fields.VERSION) && members.containsKey(key)) {
                config.put(key, members.remove(key));
                notes.add(new Violation("/" + key, "moved into config"));
            }
        }
        members.put("config", Value.of(config));
    }

    private static void readMember(
            DataContract.Builder contract, Map<DataContract.Moment, Long> moments, String key, Value value) {
        String path = "/" + key;
        switch (key) {
            case Fields.VERSION, "$format_version" ->
                contract.format((int) Math.min(1, Layout.number(value, IntegerType.U8, path)));
            case "id", "$id" -> contract.id(Layout.identifier(value, path));
            case "ownerId" -> contract.ownerId(Layout.identifier(value, path));
            case "version" -> contract.version(Layout.number(value, IntegerType.U32, path));
            case "config" -> contract.config(ContractConfig.fromJson(value));
            case "schemaDefs", "$defs" -> contract.definitions(object(value, path));
            case "documentSchemas", "documents" -> contract.documentSchemas(object(value, path));
            case "groups" -> contract.groups(byPosition(value, path, Group::fromJson));
            case "tokens" -> contract.tokens(byPosition(value, path, Token::fromJson));
            case "keywords" ->
                contract.keywords(
                        new ByteReader(Layout.TEXT.list().encode(value, path), path).list(ByteReader::string));
            case "description" -> contract.description(value.asText().orElseThrow(() -> Layout.expected(path, "text")));
            case "$schema", "protocolVersion" -> {}
            default ->
                moments.put(
                        Arrays.stream(DataContract.Moment.values())
                                .filter(moment -> moment.key.equals(key))
                                .findFirst()
                                .orElseThrow(
                                        () -> Layout.expected(
                                                path,
                                                "one of the keys id, ownerId, version, config, schemaDefs, documentSchemas, groups, tokens, keywords, description")),
                        Layout.number(value, IntegerType.U64, path));
        }
    }

    static Map<String, Object> write(DataContract contract) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put(Fields.VERSION, Integer.toString(contract.format()));
        json.put("id", contract.id());
        json.put("ownerId", contract.ownerId());
        json.put("version", contract.version());
        json.put("config", contract.config().toJson());
        putUnlessEmpty(json, "schemaDefs", contract.definitions());
        json.put("documentSchemas", contract.documentSchemas());
        putUnlessEmpty(json, "groups", toJson(contract.groups()));
        putUnlessEmpty(json, "tokens", toJson(contract.tokens()));
        if (!contract.keywords().isEmpty()) {
            json.put("keywords", contract.keywords());
        }
        contract.description().ifPresent(description -> json.put("description", description));
        contract.moments().forEach((moment, value) -> json.put(moment.key, Unsigned.of(value)));
        return Collections.unmodifiableMap(json);
    }

    /** What the contract says, in a form that compares by meaning. */
    static Object content(DataContract contract) {
        Map<String, Value> config = new HashMap<>(contract.config().toJson().asMap());
        config.remove(Fields.VERSION);
        config.put("sizedIntegerTypes", Value.of(contract.config().sizedIntegerTypes()));
        Map<String, Object> json = new HashMap<>(write(contract));
        json.remove(Fields.VERSION);
        contract.moments().keySet().forEach(moment -> json.remove(moment.key));
        json.put("config", config);
        json.put(
                "keywords",
                contract.keywords().stream()
                        .map(word -> word.toLowerCase(Locale.ROOT))
                        .sorted()
                        .toList());
        return requireNonNull(Value.of(json).toJava());
    }

    private static void putUnlessEmpty(Map<String, Object> json, String key, Map<String, Value> value) {
        if (!value.isEmpty()) {
            json.put(key, value);
        }
    }

    private static Map<String, Value> toJson(Map<Integer, ? extends ContractPart> parts) {
        Map<String, Value> json = new LinkedHashMap<>();
        parts.forEach((position, part) -> json.put(position.toString(), part.toJson()));
        return json;
    }

    private static <T> Map<Integer, T> byPosition(Value json, String path, BiFunction<Value, String, T> read) {
        Map<Integer, T> parts = new HashMap<>();
        object(json, path)
                .forEach((key, value) -> parts.put(
                        (int) Layout.number(new Value.Text(key), IntegerType.U16, path + "/" + key),
                        read.apply(value, path + "/" + key)));
        return parts;
    }

    private static Map<String, Value> object(Value json, String path) {
        if (!(json instanceof Value.Struct)) {
            throw Layout.expected(path, "an object");
        }
        return json.asMap();
    }
}
