package org.evo4j.kind.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.ArrayList;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.PropertyValues;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.name.Name;
import org.evo4j.support.Corpus;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.write.NameRequest;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** The npm SDKs tag bytes and identifiers differently, so their creates are compared with ours by value. */
class NameCorpusTest {
    @TestFactory
    Stream<DynamicTest> weBuildTheSameValues() {
        DataContract salted = contract("contracts", "recorded-dpns-format1");
        DataContract unsalted = contract("protocol15", "format2/dpns-v3");
        return Corpus.rows("names").stream()
                .filter(row -> !row.get("name").asString().startsWith("label-"))
                .map(row -> dynamicTest(
                        row.get("name").asString(), () -> check(row, row.has("saltHex") ? salted : unsalted)));
    }

    private static DataContract contract(String file, String name) {
        return Corpus.rows(file).stream()
                .filter(row -> row.get("name").asString().equals(name))
                .map(row -> DataContract.fromBytes(Corpus.hex(row, "hex")))
                .findFirst()
                .orElseThrow();
    }

    private static void check(JsonNode row, DataContract dpns) {
        SignedTransition signed = SignedTransition.fromBytes(Corpus.hex(row, "hex"));
        Corpus.assertMatches(row.get("expected"), Json.write(signed.toMap()));
        NameRequest.Register request = new NameRequest.Register(
                Name.parse(row.get("label").asString()),
                Bytes.of(row.has("saltHex") ? Corpus.hex(row, "saltHex") : new byte[32]));
        NameDocuments documents = new NameDocuments(dpns, request, signed.ownerId());

        Document ours = request.isCompletedBy(signed) ? documents.domain() : documents.preorder();

        DocumentAction.Create theirs =
                (DocumentAction.Create) DocumentKind.write(signed).action();
        assertThat(ours.type().name()).isEqualTo(DocumentKind.write(signed).documentType());
        assertThat(ours.properties())
                .isEqualTo(PropertyValues.convertSigned(ours.type().body(), theirs.data()));
        assertThat(DocumentRules.checkProperties(ours)).isEmpty();
        assertThat(new Costs(
                                WriteOptions.defaults()
                                        .withMaxContestFund(theirs.contestFund()
                                                .map(DocumentAction.ContestFund::credits)
                                                .orElse(0L)),
                                new ArrayList<>())
                        .contestFund(
                                ours, ProtocolVersion.of(row.get("protocol").asInt())))
                .isEqualTo(theirs.contestFund());
    }
}
