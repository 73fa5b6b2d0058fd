package org.evo4j.client.receipt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.support.Corpus;
import org.evo4j.value.Json;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Every recorded answer verifies, with the root and the result that the official SDK found. */
class ProofCorpusTest {
    @TestFactory
    Stream<DynamicTest> everyRowVerifies() {
        return Stream.of("proofs", "more-proofs")
                .flatMap(file -> Corpus.rows(file).stream())
                .map(row -> DynamicTest.dynamicTest(row.get("name").asString(), () -> check(row)));
    }

    private static void check(JsonNode row) {
        Receipt receipt = Receipt.fromJson(row.toString());
        assertThat(Receipt.fromJson(receipt.toJson())).isEqualTo(receipt);

        JsonNode verdict = Corpus.parse(Json.write(receipt.verify().toMap()));
        assertThat(verdict.get("verified").asBoolean())
                .as("%s %s", row.get("name"), verdict)
                .isTrue();
        assertThat(verdict.get("rootHashHex")).isEqualTo(row.get("rootHashHex"));
        assertThat(verdict.get("height").asString()).isEqualTo(row.get("height").asString());
        JsonNode result = verdict.get("result");
        if (row.has("expected")) {
            agree(row.get("expected"), result, row.get("name").asString());
            return;
        }
        assertThat(result).hasSameSizeAs(row.get("items"));
        assertThat(result.get(0).get("error").asString()).contains("can't be decoded");
        assertThat(row.at("/items/0/elementHex").asString())
                .contains(result.get(0).get("hex").asString());
    }

    /** The official JSON has numbers as text, properties beside the system fields, and null for what is absent. */
    private static void agree(JsonNode official, JsonNode ours, String path) {
        if (official.isNull()) {
            assertThat(ours.isNull() || ours.isMissingNode())
                    .as("%s is absent", path)
                    .isTrue();
        } else if (official.isArray()) {
            assertThat(ours.isArray()).as(path).isTrue();
            assertThat(ours.size()).as(path).isEqualTo(official.size());
            IntStream.range(0, official.size()).forEach(i -> agree(official.get(i), ours.get(i), path + "/" + i));
        } else if (official.isObject()) {
            official.properties().forEach(member -> agreeOn(member.getKey(), member.getValue(), ours, path));
        } else {
            assertThat(ours.asString()).as(path).isEqualTo(official.asString());
        }
    }

    private static void agreeOn(String name, JsonNode official, JsonNode parent, String path) {
        if (name.equals("documentTypes")) {
            assertThat(parent.get("documentSchemas").propertyNames())
                    .containsExactlyInAnyOrderElementsOf(
                            official.valueStream().map(JsonNode::asString).toList());
        } else if (!name.equals("$formatVersion")) {
            agree(
                    official,
                    parent.has(name) ? parent.get(name) : parent.path("data").path(name),
                    path + "/" + name);
        }
    }
}
