package org.evo4j.system.schemas;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.ContractConfig;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.value.Value;

/** A valid contract with one document type, drawn at random, and a source of valid documents for it. */
final class RandomSchema {
    static final String TYPE = "item";

    private static final long[] BOUNDS = {
        Long.MIN_VALUE,
        Integer.MIN_VALUE - 1L,
        Integer.MIN_VALUE,
        -32_769,
        -32_768,
        -129,
        -128,
        -1,
        0,
        1,
        127,
        128,
        255,
        256,
        32_767,
        32_768,
        65_535,
        65_536,
        Integer.MAX_VALUE,
        1L << 31,
        (1L << 32) - 1,
        1L << 32,
        Long.MAX_VALUE
    };
    private static final int[] CHARACTERS = "aZ0 \"\\é中😀\n".codePoints().toArray();

    final ProtocolVersion protocol;
    final DataContract contract;

    private final Random random;
    private final boolean modern;
    private final Map<String, Value> definitions = new HashMap<>();
    private final List<Timestamp> timestamps;
    private final Supplier<Object> values;
    private int names;

    /** A schema, and a source of values that fit it. */
    private record Kind(Map<String, Object> schema, Supplier<Object> values) {}

    RandomSchema(Random random) {
        this(random, ProtocolVersion.of(List.of(9, 11, 13, 13, 14, 14, 14).get(random.nextInt(7))));
    }

    RandomSchema(Random random, ProtocolVersion protocol) {
        this.random = random;
        this.protocol = protocol;
        modern = protocol.number() >= 14;
        timestamps = Stream.of(Timestamp.values())
                .limit(9)
                .filter(any -> random.nextInt(4) == 0)
                .toList();
        Kind body = object(0);
        values = body.values();
        body.schema().put("documentsMutable", random.nextBoolean());
        body.schema().put("transferable", random.nextInt(2));
        body.schema().put("tradeMode", random.nextInt(2));
        Map<String, Object> config = protocol.number() <= 11 && random.nextBoolean()
                ? Map.of("$formatVersion", "0")
                : Map.of("sizedIntegerTypes", random.nextInt(5) > 0);
        contract = DataContract.builder()
                .id(identifier())
                .ownerId(identifier())
                .config(ContractConfig.fromJson(Value.of(config)))
                .definitions(definitions)
                .documentSchema(TYPE, Value.of(body.schema()))
                .build();
    }

    /** Returns a document as a node of this protocol would store it. */
    Document document() {
        DocumentType type = contract.documentType(TYPE);
        int format = contract.config().version() == 0 ? 0 : protocol.number() == 9 ? 1 : protocol.documentFormat();
        Document.Builder document = Document.builder(type, identifier())
                .id(identifier())
                .format(format)
                .contractVersion(format == 3 ? 1 : 0)
                .properties(Value.of(values.get()).asMap());
        boolean priced = type.tradeMode() == DocumentType.TradeMode.DIRECT_PURCHASE;
        if (type.hasRevision()) {
            document.revision(1 + (random.nextLong() >>> random.nextInt(2, 64)));
        }
        if (format >= 2 && (priced || type.transferable())) {
            document.creatorId(identifier());
        }
        if (priced && random.nextBoolean()) {
            document.price(OptionalLong.of(random.nextLong(1L << 50)));
        }
        timestamps.forEach(which -> document.timestamp(which, random.nextLong(1L << (which.width() == 4 ? 32 : 48))));
        return document.build();
    }

    private Kind object(int depth) {
        int count = random.nextInt(1, depth == 0 ? 9 : 4);
        List<Integer> positions =
                new ArrayList<>(IntStream.range(0, count).boxed().toList());
        Collections.shuffle(positions, random);
        Map<String, Object> properties = new LinkedHashMap<>();
        Map<String, Kind> members = new LinkedHashMap<>();
        List<String> required = new ArrayList<>();
        for (int position : positions) {
            String name = (char) random.nextInt('a', 'z' + 1) + Integer.toString(100 + names++);
            Kind kind = property(depth);
            members.put(name, kind);
            kind.schema().put("position", position);
            properties.put(name, kind.schema());
            if (random.nextBoolean()) {
                required.add(name);
            }
        }
        if (depth == 0) {
            timestamps.forEach(which -> required.add(which.fieldName()));
        }
        return kind(
                () -> {
                    Map<String, Object> object = new LinkedHashMap<>();
                    // The first member is always there, since an empty object decodes as absent.
                    members.forEach((name, kind) -> {
                        if (object.isEmpty() || required.contains(name) || random.nextBoolean()) {
                            object.put(name, kind.values().get());
                        }
                    });
                    return object;
                },
                "type",
                "object",
                "properties",
                properties,
                "required",
                required,
                "additionalProperties",
                false);
    }

    private Kind property(int depth) {
        int definedBefore = definitions.size();
        int choice = random.nextInt(8);
        Kind kind = choice == 0 && depth < 3 ? object(depth + 1) : choice == 1 && modern ? list() : scalar();
        // Nodes refuse a definition that refers to another.
        if (random.nextInt(8) > 0 || definitions.size() > definedBefore) {
            return kind;
        }
        String name = "shared" + definitions.size();
        definitions.put(name, Value.of(kind.schema()));
        return kind(kind.values(), "$ref", "#/$defs/" + name);
    }

    private Kind list() {
        Kind item = scalar();
        return kind(
                () -> Stream.generate(item.values()).limit(random.nextInt(5)).toList(),
                "type",
                "array",
                "items",
                item.schema(),
                "maxItems",
                4);
    }

    private Kind scalar() {
        int size = pick(1, 20, 32, 33, 200);
        boolean shorthand = modern && random.nextBoolean();
        return switch (random.nextInt(9)) {
            case 0 -> kind(random::nextBoolean, "type", "boolean");
            case 1 -> kind(() -> random.nextGaussian() * Math.pow(10, random.nextInt(-9, 12)), "type", "number");
            case 2 -> kind(() -> text(random.nextInt(size + 1)), "type", "string", "maxLength", size);
            case 3 -> kind(() -> bytes(random.nextInt(size + 1)), "type", "array", "byteArray", true, "maxItems", size);
            case 4 ->
                shorthand
                        ? kind(() -> bytes(size), "type", "bytes", "size", size)
                        : kind(
                                () -> bytes(size),
                                "type",
                                "array",
                                "byteArray",
                                true,
                                "minItems",
                                size,
                                "maxItems",
                                size);
            case 5 ->
                shorthand
                        ? kind(this::identifier, "type", "identifier")
                        : kind(
                                this::identifier,
                                "type",
                                "array",
                                "byteArray",
                                true,
                                "minItems",
                                32,
                                "maxItems",
                                32,
                                "contentMediaType",
                                "application/x.dash.dpp.identifier");
            default -> integer();
        };
    }

    private Kind integer() {
        int from = random.nextInt(BOUNDS.length - 1);
        long least = BOUNDS[from];
        long most = BOUNDS[random.nextInt(from + 1, BOUNDS.length)];
        Supplier<Object> within = () -> pick(least, most, random.nextLong(least, most));
        return switch (random.nextInt(6)) {
            case 0 -> kind(within, "type", "integer");
            case 1 -> kind(within, "type", "integer", "minimum", least);
            case 2 -> kind(() -> pick(0L, Math.max(0, most)), "type", "integer", "maximum", Math.max(0, most));
            case 3 -> kind(() -> pick(least, most), "type", "integer", "enum", List.of(most, least));
            default -> kind(within, "type", "integer", "minimum", least, "maximum", most);
        };
    }

    private static Kind kind(Supplier<Object> values, Object... keywordsAndValues) {
        Map<String, Object> schema = new LinkedHashMap<>();
        for (int i = 0; i < keywordsAndValues.length; i += 2) {
            schema.put((String) keywordsAndValues[i], keywordsAndValues[i + 1]);
        }
        return new Kind(schema, values);
    }

    private String text(int length) {
        return new String(
                random.ints(length, 0, CHARACTERS.length)
                        .map(i -> CHARACTERS[i])
                        .toArray(),
                0,
                length);
    }

    private byte[] bytes(int size) {
        byte[] bytes = new byte[size];
        random.nextBytes(bytes);
        return bytes;
    }

    private Identifier identifier() {
        return Identifier.of(bytes(Identifier.SIZE));
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
