package org.evo4j.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.List;
import java.util.stream.Stream;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.contract.DataContract;
import org.evo4j.plan.ContractCheck;
import org.evo4j.support.Corpus;
import org.evo4j.value.Json;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Formats, number rules and patterns, against recorded verdicts of the nodes' validator. */
class NodeVerdictsTest {
    private static DataContract contract(Object schema) {
        return DataContract.fromJson(Corpus.contractWith(schema.toString()));
    }

    private static ContractCheck check(DataContract contract) {
        return ContractCheck.of(contract, ProtocolVersion.of(11));
    }

    private static List<Violation> violations(DataContract contract, Object json) {
        return DocumentRules.checkProperties(Document.builder(contract.documentType("item"), contract.ownerId())
                .propertiesFromJson(Json.parse("{\"value\":" + json + "}"))
                .build());
    }

    private static void assertVerdicts(Object schema, JsonNode row) {
        DataContract contract = contract(schema);
        assertThat(check(contract).isValid()).as("%s", schema).isEqualTo(!row.has("badSchema"));
        row.path("valid")
                .forEach(value -> assertThat(violations(contract, value))
                        .as("%s for %s", value, schema)
                        .isEmpty());
        row.path("invalid")
                .forEach(value -> assertThat(violations(contract, value))
                        .as("%s for %s", value, schema)
                        .isNotEmpty());
    }

    @TestFactory
    Stream<DynamicTest> edgeCases() {
        return Corpus.rows("schema-cases").stream()
                .map(row -> dynamicTest(row.get("name").asString(), () -> {
                    DataContract contract = contract(row.get("schema"));
                    String verdict = !ContractCheck.of(
                                            contract,
                                            ProtocolVersion.of(
                                                    row.get("protocol").asInt()))
                                    .isValid()
                            ? "badSchema"
                            : violations(contract, row.get("value")).isEmpty() ? "valid" : "invalid";
                    assertThat(verdict)
                            .as("%s", row)
                            .isEqualTo(row.get("verdict").asString());
                }));
    }

    @TestFactory
    Stream<DynamicTest> patternsAndFormatsFromTheField() {
        return Corpus.rows("field/strings").stream().map(row -> {
            String keywords = row.get("keywords").toString();
            return dynamicTest(
                    keywords,
                    () -> assertVerdicts("{\"type\":\"string\",\"maxLength\":5000," + keywords.substring(1), row));
        });
    }

    @TestFactory
    Stream<DynamicTest> committedVectors() {
        return Corpus.vectors("schema-cases").stream()
                .map(row -> dynamicTest(row.get("schema").toString(), () -> assertVerdicts(row.get("schema"), row)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "type":"number","multipleOf":0.01                  | 19.99         | binary floating point | multipleOf
            "type":"string","maxLength":20,"format":"time"     | "10:00:00.5Z" | exactly six digits    | format
            "type":"string","maxLength":20,"pattern":"a\\\\sb" | "a\\u3000b"   | p{White_Space}        | pattern
            "type":"string","maxLength":20,"pattern":"[+--a]"  | "a"           | operation on sets     | pattern
            """)
    void aSurprisingRuleIsExplainedAndWarnedOf(String schema, String value, String rule, String keyword) {
        DataContract contract = contract("{" + schema + "}");

        assertThat(violations(contract, value)).singleElement().asString().contains(rule);
        assertThat(check(contract).warnings()).singleElement().asString().contains("/value/" + keyword + ":", rule);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "type":"integer","multipleOf":100                                  | 0
            "type":"number","multipleOf":0.25,"minimum":0                      | 0
            "type":"number","multipleOf":0.25                                  | 1
            "type":"string","maxLength":20,"format":"date"                     | 0
            "type":"string","maxLength":20,"format":"uri"                      | 1
            "type":"string","maxLength":20,"format":"uri","pattern":"^https:"  | 0
            "type":"string","maxLength":20,"pattern":"^[\\\\s\\\\S]+$"         | 0
            "type":"string","maxLength":20,"pattern":"^.{0,5000}$"             | 1
            """)
    void onlyWhatCouldSurpriseIsWarnedOf(String schema, int warnings) {
        ContractCheck check = check(contract("{" + schema + "}"));

        assertThat(check.violations()).isEmpty();
        assertThat(check.warnings()).hasSize(warnings);
    }
}
