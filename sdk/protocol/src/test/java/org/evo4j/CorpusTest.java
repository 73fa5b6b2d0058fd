package org.evo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.codec.Hashes;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.identity.Identity;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.Signer;
import org.evo4j.support.Corpus;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.value.Json;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Every decoder against bytes that other implementations made. */
class CorpusTest {
    private static Stream<DynamicTest> each(String file, Consumer<JsonNode> check) {
        return Corpus.rows(file).stream()
                .map(row -> dynamicTest(
                        row.get("name").asString(),
                        () -> assertThatCode(() -> check.accept(row))
                                .as(row.get("name").asString())
                                .doesNotThrowAnyException()));
    }

    private static void assertExpected(JsonNode row, Map<String, Object> actual) {
        Corpus.assertMatches(row.get("expected"), Json.write(actual));
    }

    @TestFactory
    Stream<DynamicTest> transitionsDecodeEncodeAndSignAlike() {
        return each("transitions", row -> {
            SignedTransition signed = SignedTransition.fromBytes(Corpus.hex(row, "hex"));
            assertExpected(row, signed.toMap());
            if (signed.kind() == TransitionKind.OTHER) {
                return;
            }
            assertThat(signed.transition().signableBytes()).isEqualTo(Corpus.hex(row, "signableHex"));
            assertThat(SignedTransition.of(signed.transition(), signed.keyId(), signed.signature())
                            .toBytes())
                    .isEqualTo(Corpus.hex(row, "hex"));
            if (row.has("privateKeyHex") && signed.signature().size() == 65) {
                PrivateKeySigner signer =
                        Signer.fromHex(row.get("privateKeyHex").asString());
                assertThat(signer.publicKey().toArray()).isEqualTo(Corpus.hex(row, "publicKeyHex"));
                assertThat(signer.sign(Hashes.doubleSha256(signed.transition().signableBytes())))
                        .isEqualTo(signed.signature().toArray());
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> contractsSurviveBytesAndJson() {
        return each("contracts", row -> {
            DataContract contract = DataContract.fromBytes(Corpus.hex(row, "hex"));
            assertExpected(row, contract.toMap());
            assertThat(contract.toBytes()).isEqualTo(Corpus.hex(row, "hex"));
            assertThat(contract.documentTypes())
                    .hasSize(row.get("expected").get("documentSchemas").size());
            DataContract reread = DataContract.fromJson(Json.write(contract.toMap()));
            assertThat(Json.write(reread.toMap())).isEqualTo(Json.write(contract.toMap()));
            assertThat(reread.tokens()).isEqualTo(contract.tokens());
            assertThat(reread.config()).isEqualTo(contract.config());
        });
    }

    @TestFactory
    Stream<DynamicTest> compiledContractsLoad() {
        return each("protocol15", row -> {
            byte[] bytes = Corpus.hex(row, "hex");
            DataContract contract = DataContract.fromBytes(bytes);
            assertThat(contract.documentTypes()).isNotEmpty();
            bytes[0] = 1;
            assertThat(bytes).startsWith(contract.toBytes());
        });
    }

    @TestFactory
    Stream<DynamicTest> documentsDecodeAndEncodeAlike() {
        Map<String, DataContract> contracts = Corpus.rows("contracts").stream()
                .collect(Collectors.toMap(
                        row -> row.get("name").asString(), row -> DataContract.fromBytes(Corpus.hex(row, "hex"))));
        return each("documents", row -> {
            DocumentType type = contracts
                    .get(row.get("contract").asString())
                    .documentType(row.get("documentType").asString());
            Document document = Document.fromBytes(type, Corpus.hex(row, "hex"));
            assertExpected(row, document.toMap());
            // These rows hold what decoding drops: another contract version, an empty object, a wrong format byte.
            if (!row.get("name").asString().matches(".*(written-under|hollow|holding-format).*")) {
                assertThat(document.toBytes()).isEqualTo(Corpus.hex(row, "hex"));
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> errorsDecode() {
        return each("errors", row -> {
            ConsensusError error = ConsensusError.fromBytes(Corpus.hex(row, "hex"));
            assertExpected(row, error.toMap());
            assertThat(error.fields()).isNotEmpty();
        });
    }

    @TestFactory
    Stream<DynamicTest> identitiesDecode() {
        return each("identities", row -> {
            Identity identity = Identity.fromBytes(Corpus.hex(row, "hex"));
            assertExpected(row, identity.toMap());
            assertThat(Identity.fromBytes(identity.toBytes())).isEqualTo(identity);
        });
    }
}
