package org.evo4j.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Bytes made by other implementations: the outside corpus, read in place, and the committed vectors. */
public final class Corpus {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_INTEGER_FOR_INTS)
            .build();

    private Corpus() {}

    /** Returns the rows of a corpus file, such as {@code transitions}. Skips the test if the corpus is absent. */
    public static List<JsonNode> rows(String file) {
        Path dir = Checkout.root().resolve(System.getProperty("corpus.dir", "../shared/corpus"));
        Checkout.skipUnless(Files.isDirectory(dir), "no corpus at " + dir + "; set -Dcorpus.dir");
        return read(dir.resolve(file + ".jsonl"));
    }

    /** Returns the rows of a committed vector file, which have the corpus's shape. */
    public static List<JsonNode> vectors(String file) {
        return read(Checkout.root().resolve("src-it/vectors/" + file + ".jsonl"));
    }

    /** Returns the JSON of a contract whose type {@code item} has one property, {@code value}, of this schema. */
    public static String contractWith(String propertySchema) {
        return "{\"item\":{\"type\":\"object\",\"additionalProperties\":false,\"properties\":{\"value\":{\"position\":0,"
                + propertySchema.substring(1) + "}}}";
    }

    /** Returns the bytes of a hex field. */
    public static byte[] hex(JsonNode row, String field) {
        return HexFormat.of().parseHex(row.get(field).asString());
    }

    /** Parses JSON. */
    public static JsonNode parse(String json) {
        return JSON.readTree(json);
    }

    /** Fails unless the JSON holds all that is expected. Only {@code data} and {@code documentSchemas} may not hold more. */
    public static void assertMatches(JsonNode expected, String actualJson) {
        compare(expected, parse(actualJson), "", false);
    }

    private static void compare(JsonNode expected, @Nullable JsonNode actual, String path, boolean exact) {
        if (actual == null || !agreeAtTop(expected, actual, exact)) {
            throw new AssertionError(path + ": expected " + expected + " but found " + actual);
        }
        for (Map.Entry<String, JsonNode> member : expected.properties()) {
            String key = member.getKey();
            compare(
                    member.getValue(),
                    actual.get(key),
                    path + "/" + key,
                    exact || key.equals("data") || key.equals("documentSchemas"));
        }
        for (int i = 0; expected.isArray() && i < expected.size(); i++) {
            compare(expected.get(i), actual.get(i), path + "/" + i, exact);
        }
    }

    private static boolean agreeAtTop(JsonNode expected, JsonNode actual, boolean exact) {
        if (expected.isObject()) {
            return actual.isObject() && (!exact || actual.size() == expected.size());
        }
        if (expected.isArray()) {
            return actual.isArray() && actual.size() == expected.size();
        }
        if (expected.isNumber() && actual.isNumber() && !(expected.isIntegralNumber() && actual.isIntegralNumber())) {
            return expected.numberValue().doubleValue() == actual.numberValue().doubleValue();
        }
        return expected.equals(actual);
    }

    private static List<JsonNode> read(Path file) {
        try {
            return Files.readAllLines(file).stream()
                    .filter(line -> !line.isBlank())
                    .map(Corpus::parse)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
