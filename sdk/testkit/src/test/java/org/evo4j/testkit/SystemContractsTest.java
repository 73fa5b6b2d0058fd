package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.document.Document;
import org.evo4j.support.Corpus;
import org.evo4j.token.wire.TokenHistory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The devnet's system contracts store and index documents as the real ones do. */
class SystemContractsTest {
    @ParameterizedTest
    @CsvSource({
        "11, contracts, system-token-history",
        "11, contracts, recorded-dpns-format1",
        "15, protocol15, format2/dpns-v3"
    })
    void theLayoutsAreThoseOfTheRealContract(int protocol, String file, String name) {
        DataContract real = Corpus.rows(file).stream()
                .filter(row -> row.get("name").asString().equals(name))
                .map(row -> DataContract.fromBytes(Corpus.hex(row, "hex")))
                .findFirst()
                .orElseThrow();
        try (Devnet devnet = Devnet.builder().protocol(protocol).virtualTime().start()) {
            DataContract ours = devnet.chain().contract(real.id()).orElseThrow();

            assertThat(ours.version()).isEqualTo(real.version());
            assertThat(real.documentTypes())
                    .isNotEmpty()
                    .allSatisfy(type ->
                            assertThat(layout(ours.documentType(type.name()))).isEqualTo(layout(type)));
        }
    }

    @Test
    void realHistoryDocumentsRoundTrip() {
        List<JsonNode> rows = Corpus.rows("token-transitions").stream()
                .filter(row -> row.has("historyHex"))
                .toList();
        try (Devnet devnet = Devnet.builder().virtualTime().start()) {
            DataContract ours = devnet.chain().contract(TokenHistory.CONTRACT).orElseThrow();

            assertThat(rows).isNotEmpty().allSatisfy(row -> {
                byte[] stored = Corpus.hex(row, "historyHex");
                Document document = Document.fromBytes(
                        ours.documentType(row.get("historyType").asString()), stored);
                assertThat(document.toBytes()).isEqualTo(stored);
                assertThat(document.get("tokenId").orElseThrow())
                        .hasToString(row.get("expected").get("tokenId").asString());
            });
        }
    }

    private static Map<String, Object> layout(DocumentType type) {
        Map<String, Object> layout = new TreeMap<>();
        layout.put(
                "properties",
                type.properties().stream().map(SystemContractsTest::layout).toList());
        layout.put(
                "required",
                Set.copyOf(type.schema().get("required").orElseThrow().asList()));
        layout.put("options", List.of(type.hasRevision(), type.tradeMode(), type.creationRestrictionMode()));
        for (Index index : type.indexes()) {
            layout.put(
                    index.name(),
                    List.of(index.properties(), index.unique(), index.nullSearchable(), index.contested()));
        }
        return layout;
    }

    private static List<Object> layout(Property property) {
        Object form = property.type();
        if (form instanceof PropertyType.Struct struct) {
            form = struct.members().stream().map(SystemContractsTest::layout).toList();
        } else if (form instanceof PropertyType.ByteArray bytes) {
            form = bytes.fixedSize();
        }
        return List.of(property.name(), property.required(), property.isTransient(), form);
    }
}
