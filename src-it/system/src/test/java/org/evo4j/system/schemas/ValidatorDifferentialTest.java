package org.evo4j.system.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.PropertyType;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.plan.ContractCheck;
import org.evo4j.support.Checkout;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.system.schemas.RandomCases.Case;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import tools.jackson.databind.JsonNode;

/**
 * Random schemas and values, judged by evo4j and by the nodes' own validator in {@code @dashevo/wasm-dpp}. The verdicts
 * must be equal. {@code -Dvalidator.seed} and {@code -Dvalidator.scale} give other and longer runs.
 */
class ValidatorDifferentialTest {
    private static final ProtocolVersion PROTOCOL = ProtocolVersion.of(11);
    private static final int SCALE = Integer.getInteger("validator.scale", 1);
    private static Peer peer;

    private final Random random = new Random(Long.getLong("validator.seed", 13));
    private final RandomCases cases = new RandomCases(new Dice(random));
    private final List<String> disagreements = new ArrayList<>();
    private int accepted;
    private int refused;

    @BeforeAll
    static void start() {
        peer = Peer.start("validator.mjs");
    }

    @AfterAll
    static void stop() {
        if (peer != null) {
            peer.close();
        }
    }

    @AfterEach
    void noVerdictDiffers() {
        assertThat(disagreements).isEmpty();
    }

    @Test
    void patterns() {
        compareAll(150, () -> cases.pattern(16));
    }

    @ParameterizedTest
    @FieldSource("org.evo4j.system.schemas.RandomFormats#NAMES")
    void formats(String format) {
        compareAll(format.equals("uri") ? 20 : 4, () -> cases.format(format, 150));
    }

    @Test
    void numbers() {
        compareAll(100, () -> cases.number(16));
    }

    @Test
    void contracts() {
        for (int i = 0; i < 80 * SCALE; i++) {
            DataContract contract = new RandomSchema(random, PROTOCOL).contract;
            for (int j = 0; j < 6; j++) {
                DataContract mutant = Mutations.of(contract, random);
                ContractCheck check = ContractCheck.ofCreate(mutant, PROTOCOL);
                JsonNode theirs = judge(mutant, List.of());
                count(
                        check.isValid(),
                        !theirs.has("refusal"),
                        () -> check + " " + theirs + " " + Json.write(mutant.toMap()));
            }
        }
        assertBothVerdictsAreCommon();
    }

    @Test
    void keywordsAtTheTopOfAType() {
        Value choices = Json.parse("""
            {"$id": ["x", "#x", "/x", "", "urn:x", "urn:x#", "urn:x#y", 5],
             "$anchor": ["1", "a", 5], "$dynamicAnchor": ["1", "a"], "$recursiveAnchor": [true, "a"],
             "$dynamicRef": [5], "$recursiveRef": [5], "$vocabulary": [5, {"urn:x": true}, {"urn:x": 1}],
             "definitions": [5, {}, {"a": 5}, {"a": {"type": "string"}}],
             "dependencies": [5, {"value": ["w"]}, {"w": ["x"]}, {"value": {"minProperties": 2}}, {"value": 5}],
             "unevaluatedItems": [5, false], "unevaluatedProperties": [5, false], "contentSchema": [5, {}],
             "contentEncoding": [5], "minContains": [-1, 1], "maxContains": ["a", 1],
             "required": [["$id"], ["$ownerId"], ["$revision"], ["$foo"], ["value"]]}""");
        DataContract plain = DataContract.fromJson(Corpus.contractWith("{\"type\":\"string\"}"));
        choices.asMap()
                .forEach((keyword, values) -> values.asList().forEach(value -> {
                    Map<String, Value> type = new LinkedHashMap<>(
                            plain.documentSchemas().get(RandomSchema.TYPE).asMap());
                    type.put(keyword, value);
                    DataContract contract = plain.toBuilder()
                            .documentSchemas(Map.of(RandomSchema.TYPE, Value.of(type)))
                            .build();
                    boolean valid = ContractCheck.of(contract, PROTOCOL).isValid();
                    List<Document> documents = valid ? List.of(document(contract, "a")) : List.of();
                    JsonNode theirs = judge(contract, documents);
                    String row = keyword + ": " + Json.write(value);
                    count(valid, !theirs.has("refusal"), () -> row);
                    if (valid && !theirs.has("refusal")) {
                        count(
                                DocumentRules.checkProperties(documents.get(0)).isEmpty(),
                                theirs.get("valid").get(0).asBoolean(),
                                () -> "a document under " + row);
                    }
                }));
        assertBothVerdictsAreCommon();
    }

    /** The validator does not judge tokens. */
    @Test
    void fieldContractsThatHaveNoRecordedVerdict() {
        for (JsonNode row : Corpus.rows("field/contracts")) {
            if (!row.has("accepted")) {
                DataContract contract = DataContract.fromJson(row.get("json").toString());
                boolean ours = ContractCheck.of(contract, PROTOCOL).violations().stream()
                        .allMatch(found -> found.path().startsWith("/tokens/"));
                count(
                        ours,
                        !judge(contract, List.of()).has("refusal"),
                        () -> row.get("name").asString());
            }
        }
        assertBothVerdictsAreCommon();
    }

    /** After a change to the generators, copy the file that this writes over the committed one. */
    @Test
    void theCommittedVectorsAreTheValidatorsVerdicts() throws IOException {
        RandomCases fixed = new RandomCases(new Dice(new Random(1)));
        List<Case> all = new ArrayList<>();
        Stream.generate(() -> fixed.pattern(6)).limit(80).forEach(all::add);
        Stream.generate(() -> fixed.number(6)).limit(50).forEach(all::add);
        RandomFormats.NAMES.forEach(format -> all.add(fixed.format(format, format.equals("uri") ? 150 : 40)));
        Path made = Path.of("target/schema-cases.jsonl");
        Files.write(made, all.stream().map(this::compare).map(Json::write).toList());

        assertThat(made).hasSameTextualContentAs(Checkout.root().resolve("src-it/vectors/schema-cases.jsonl"), UTF_8);
    }

    private void compareAll(int count, Supplier<Case> source) {
        Stream.generate(source).limit((long) count * SCALE).forEach(this::compare);
        assertBothVerdictsAreCommon();
    }

    private void assertBothVerdictsAreCommon() {
        assertThat(Math.min(accepted, refused)).isGreaterThan((accepted + refused) / 20);
    }

    /** Returns the validator's verdicts. */
    private Map<String, Object> compare(Case given) {
        DataContract contract = DataContract.fromJson(Corpus.contractWith(Json.write(given.schema())));
        ContractCheck check = ContractCheck.of(contract, PROTOCOL);
        List<Document> documents = !check.isValid()
                ? List.of()
                : given.values().stream()
                        .map(value -> document(contract, value))
                        .filter(ValidatorDifferentialTest::canBeStored)
                        .toList();
        JsonNode theirs = judge(contract, documents);
        String schema = Json.write(given.schema());
        count(check.isValid(), !theirs.has("refusal"), () -> schema + " " + check + " " + theirs);
        Map<String, Object> row = new LinkedHashMap<>(Map.of("schema", given.schema()));
        if (theirs.has("refusal")) {
            row.put("badSchema", true);
            return row;
        }
        List<Object> valid = new ArrayList<>();
        List<Object> invalid = new ArrayList<>();
        for (int i = 0; i < documents.size(); i++) {
            Object value = documents.get(i).get("value").orElseThrow();
            boolean verdict = theirs.get("valid").get(i).asBoolean();
            count(
                    DocumentRules.checkProperties(documents.get(i)).isEmpty(),
                    verdict,
                    () -> schema + " " + Json.write(value));
            (verdict ? valid : invalid).add(value);
        }
        row.put("valid", valid);
        row.put("invalid", invalid);
        return row;
    }

    private void count(boolean ours, boolean theirs, Supplier<String> what) {
        accepted += theirs ? 1 : 0;
        refused += theirs ? 0 : 1;
        if (ours != theirs) {
            disagreements.add("\n" + (theirs ? "nodes take " : "nodes refuse ") + what.get());
        }
    }

    private static Document document(DataContract contract, Object value) {
        return Document.builder(contract.documentType(RandomSchema.TYPE), contract.ownerId())
                .id(contract.id())
                .revision(1)
                .format(PROTOCOL.documentFormat())
                .properties(Map.of("value", value))
                .build();
    }

    /** The judge reads stored bytes, and an integer beyond its property's width has none. */
    private static boolean canBeStored(Document document) {
        return !(document.type().property("value").orElseThrow().type() instanceof PropertyType.Int integer)
                || integer.width()
                        .holds(Value.of(document.properties().get("value"))
                                .asInteger()
                                .orElseThrow());
    }

    private static JsonNode judge(DataContract contract, List<Document> documents) {
        return peer.call(
                "judge",
                Map.of(
                        "contract", hex(contract.toBytes()),
                        "type", RandomSchema.TYPE,
                        "documents",
                                documents.stream()
                                        .map(document -> hex(document.toBytes()))
                                        .toList()));
    }

    private static String hex(byte[] bytes) {
        return Bytes.of(bytes).toHex();
    }
}
