package org.evo4j.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.identity.Identity;
import org.evo4j.signing.Signer;
import org.evo4j.support.Corpus;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.wire.SignedToken;
import org.evo4j.transition.IndexOnlyDelete;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Outside bytes that come with every clone, so that formats are judged without the corpus or Node.js. */
class VectorsTest {
    @Test
    void transitionsDecodeEncodeAndSignAlike() {
        for (JsonNode row : rows("transitions")) {
            SignedTransition signed = SignedTransition.fromBytes(Corpus.hex(row, "hex"));
            byte[] signable = signed.transition().signableBytes();

            Corpus.assertMatches(row.get("expected"), Json.write(signed.toMap()));
            assertThat(signable).isEqualTo(Corpus.hex(row, "signableHex"));
            assertThat(Signer.fromBytes(Corpus.hex(row, "privateKeyHex")).sign(Hashes.doubleSha256(signable)))
                    .isEqualTo(signed.signature().toArray());
        }
    }

    @Test
    void tokenTransitionsDecodeEncodeAndSignAlike() {
        Set<TokenOperation> seen = EnumSet.noneOf(TokenOperation.class);
        for (JsonNode row : rows("token-transitions")) {
            SignedTransition signed = SignedTransition.fromBytes(Corpus.hex(row, "hex"));
            SignedToken token = signed.token().orElseThrow();
            assertRoundTrip(row, signed.toMap(), token.toBytes());
            assertThat(Signer.fromBytes(Corpus.hex(row, "privateKeyHex"))
                            .sign(Hashes.doubleSha256(token.transition().signableBytes())))
                    .isEqualTo(signed.signature().toArray());
            seen.add(token.transition().operation());
        }
        assertThat(seen).containsExactly(TokenOperation.values());
    }

    @Test
    void indexOnlyDeletesDecodeEncodeAndSignAlike() {
        for (JsonNode row : rows("index-only")) {
            SignedTransition signed = SignedTransition.fromBytes(Corpus.hex(row, "hex"));
            IndexOnlyDelete delete = signed.indexOnlyDelete().orElseThrow();
            byte[] signature = Signer.fromBytes(Corpus.hex(row, "privateKeyHex"))
                    .sign(Hashes.doubleSha256(delete.signableBytes()));

            assertRoundTrip(
                    row,
                    signed.toMap(),
                    SignedTransition.of(delete, signed.keyId(), Bytes.of(signature))
                            .toBytes());
        }
    }

    @Test
    void contractsAndTheirDocumentsRoundTrip() {
        Map<String, DataContract> contracts = new HashMap<>();
        for (JsonNode row : rows("contracts")) {
            DataContract contract = DataContract.fromBytes(Corpus.hex(row, "hex"));
            assertRoundTrip(row, contract.toMap(), contract.toBytes());
            contracts.put(row.get("name").asString(), contract);
        }
        for (JsonNode row : rows("documents")) {
            DocumentType type = contracts
                    .get(row.get("contract").asString())
                    .documentType(row.get("documentType").asString());
            Document document = Document.fromBytes(type, Corpus.hex(row, "hex"));
            assertRoundTrip(row, document.toMap(), document.toBytes());
        }
    }

    @Test
    void identitiesRoundTrip() {
        for (JsonNode row : rows("identities")) {
            Identity identity = Identity.fromBytes(Corpus.hex(row, "hex"));
            assertRoundTrip(row, identity.toMap(), identity.toBytes());
        }
    }

    private static List<JsonNode> rows(String file) {
        List<JsonNode> rows = Corpus.vectors(file);
        assertThat(rows).isNotEmpty();
        return rows;
    }

    private static void assertRoundTrip(JsonNode row, Map<String, Object> decoded, byte[] encoded) {
        Corpus.assertMatches(row.get("expected"), Json.write(decoded));
        assertThat(encoded).as(row.get("name").asString()).isEqualTo(Corpus.hex(row, "hex"));
    }
}
