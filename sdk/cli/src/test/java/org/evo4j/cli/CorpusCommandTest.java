package org.evo4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.evo4j.support.Corpus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class CorpusCommandTest {
    private static String lines(List<JsonNode> rows, Function<JsonNode, String> line) {
        return rows.stream().map(line).collect(Collectors.joining("\n"));
    }

    private static String base64(JsonNode row) {
        return Base64.getEncoder().encodeToString(Corpus.hex(row, "hex"));
    }

    private static void assertExpected(List<JsonNode> rows, Run run) {
        List<String> results = run.exits(0).out().lines().toList();
        assertThat(results).isNotEmpty().hasSameSizeAs(rows);
        for (int i = 0; i < rows.size(); i++) {
            Corpus.assertMatches(rows.get(i).get("expected"), results.get(i));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "transition,transitions",
        "transition,field/transitions",
        "contract,contracts",
        "error,errors",
        "identity,identities"
    })
    void everyRowDecodesFromHexAndBase64(String kind, String file) {
        List<JsonNode> rows = Corpus.rows(file);
        assertExpected(rows, Run.of(lines(rows, row -> row.get("hex").asString()), "decode", kind));
        assertExpected(rows, Run.of(lines(rows, CorpusCommandTest::base64), "decode", kind));
    }

    @Test
    void contractsOfProtocol15Load() {
        List<JsonNode> rows = Corpus.rows("protocol15");
        assertThat(Run.of(lines(rows, JsonNode::toString), "decode", "contract")
                        .exits(0)
                        .column("id"))
                .hasSameSizeAs(rows)
                .doesNotContain("");
    }

    @Test
    void everyDocumentDecodesWithItsContractInAnyForm(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("contract");
        for (JsonNode contract : Corpus.rows("contracts")) {
            String hex = contract.get("hex").asString();
            Map<List<String>, List<JsonNode>> groups = Corpus.rows("documents").stream()
                    .filter(row -> row.get("contract").equals(contract.get("name")))
                    .collect(Collectors.groupingBy(row -> List.of(
                            "--type",
                            row.get("documentType").asString(),
                            "--protocol",
                            row.get("protocol").asString())));
            for (String form : List.of(
                    hex, base64(contract), Run.of(hex, "decode", "contract").out())) {
                Files.writeString(file, form);
                groups.forEach((options, rows) -> assertExpected(
                        rows,
                        Run.of(
                                lines(rows, CorpusCommandTest::base64),
                                "decode",
                                "document",
                                "--contract",
                                file,
                                options)));
            }
        }
    }

    @Test
    void everyRecordedAnswerVerifiesWithItsRoot() {
        List<JsonNode> rows = Corpus.rows("proofs");
        assertThat(Run.of(lines(rows, JsonNode::toString), "verify").exits(0).column("rootHashHex"))
                .isEqualTo(rows.stream()
                        .map(row -> row.get("rootHashHex").asString())
                        .toList());
    }

    @Test
    void mainnetAnswersFromTheFieldVerifyWithTheirDocuments() {
        List<JsonNode> rows = Corpus.rows("field/proofs");
        List<String> results = Run.of(lines(rows, JsonNode::toString), "verify")
                .exits(0)
                .out()
                .lines()
                .toList();

        assertThat(results).isNotEmpty().hasSameSizeAs(rows);
        for (int i = 0; i < rows.size(); i++) {
            JsonNode result = Corpus.parse(results.get(i));
            assertThat(result.get("rootHashHex")).isEqualTo(rows.get(i).get("rootHashHex"));
            assertThat(result.get("result").findValues("$id"))
                    .containsExactlyElementsOf(rows.get(i).get("documentIds"));
        }
    }
}
