package org.evo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.function.Consumer;
import java.util.stream.Stream;
import org.evo4j.contract.DataContract;
import org.evo4j.plan.ContractCheck;
import org.evo4j.plan.ContractPlan;
import org.evo4j.support.Corpus;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.value.Json;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Contracts and transitions of public projects, which nobody here designed. */
class FieldCorpusTest {
    private static Stream<DynamicTest> each(String file, Consumer<JsonNode> check) {
        return Corpus.rows("field/" + file).stream()
                .map(row -> dynamicTest(row.get("name").asString(), () -> check.accept(row)));
    }

    @TestFactory
    Stream<DynamicTest> contractFilesLoadAndGetUpstreamsVerdict() {
        return each("contracts", row -> {
            DataContract contract = DataContract.fromJson(row.get("json").toString());
            ContractCheck check = ContractCheck.of(contract, ProtocolVersion.of(11));
            if (row.has("accepted")) {
                assertThat(check.isValid())
                        .as("%s: %s", row.get("name"), check)
                        .isEqualTo(row.get("accepted").asBoolean());
            }
            for (ProtocolVersion protocol : new ProtocolVersion[] {ProtocolVersion.of(11), ProtocolVersion.LATEST}) {
                assertThat(ContractPlan.forCreate(contract, protocol).violations())
                        .as("%s at %s", row.get("name"), protocol)
                        .isEqualTo(ContractCheck.of(contract, protocol).violations());
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> storedContractsAreReadAndValid() {
        return each("stored", row -> {
            DataContract contract = DataContract.fromBytes(Corpus.hex(row, "hex"));

            assertThat(contract.id()).hasToString(row.get("id").asString());
            assertThat(contract.toBytes()).isEqualTo(Corpus.hex(row, "hex"));
            assertThat(contract.documentTypes())
                    .hasSameSizeAs(contract.documentSchemas().keySet());
            assertThat(ContractCheck.of(contract, ProtocolVersion.of(13)).violations())
                    .isEmpty();
        });
    }

    @TestFactory
    Stream<DynamicTest> recentContractsAreValidAtTheirProtocol() {
        return each("recent", row -> {
            DataContract contract = DataContract.fromJson(row.get("json").toString());

            assertThat(ContractCheck.of(
                                    contract,
                                    ProtocolVersion.of(row.get("protocol").asInt()))
                            .violations())
                    .isEmpty();
        });
    }

    @TestFactory
    Stream<DynamicTest> transitionsDecodeAndEncodeAlike() {
        return each("transitions", row -> {
            SignedTransition signed = SignedTransition.fromBytes(Corpus.hex(row, "hex"));

            Corpus.assertMatches(row.get("expected"), Json.write(signed.toMap()));
            if (signed.kind() != TransitionKind.OTHER) {
                assertThat(SignedTransition.of(signed.transition(), signed.keyId(), signed.signature())
                                .toBytes())
                        .isEqualTo(Corpus.hex(row, "hex"));
            }
        });
    }
}
