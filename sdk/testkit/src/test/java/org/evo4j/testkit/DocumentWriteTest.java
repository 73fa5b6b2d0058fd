package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.codec.Cbor;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.proto.DocumentsRequest;
import org.evo4j.proto.ReadResponse;
import org.evo4j.query.DocumentQuery;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.verify.DocumentClaims;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentWriteTest {
    static final String SHOP = """
            {"item": {"type": "object", "transferable": 1, "tradeMode": 1, "additionalProperties": false,
               "properties": {
                 "sku": {"type": "string", "maxLength": 20, "position": 0},
                 "stock": {"type": "integer", "minimum": 0, "maximum": 1000, "position": 1},
                 "salt": {"type": "string", "maxLength": 6000, "position": 2}},
               "indices": [{"name": "sku", "properties": [{"sku": "asc"}], "unique": true},
                           {"name": "stock", "properties": [{"stock": "asc"}]}],
               "transient": ["salt"], "required": ["$createdAt", "$updatedAtBlockHeight"]},
             "seal": {"type": "object", "documentsMutable": false, "canBeDeleted": false, "creationRestrictionMode": 1,
               "properties": {"text": {"type": "string", "position": 0}}, "additionalProperties": false},
             "page": {"type": "object", "documentsKeepHistory": true,
               "properties": {"text": {"type": "string", "position": 0}}, "additionalProperties": false}}""";

    @ParameterizedTest
    @ValueSource(ints = {11, 12, 13, 14, 15})
    void aDocumentIsCreatedReplacedSoldGivenAndDeleted(int protocol) {
        try (Wire wire = Wire.virtual(protocol, SHOP)) {
            Identifier id = wire.commit(wire.create(wire.alice, "item", Map.of("sku", "a", "salt", "secret")));
            Instant createdAt = wire.chain.block().time();
            wire.commit(wire.act(wire.alice, "item", id, Wire.replace(2, Map.of("sku", "b", "stock", 3))));
            Document replaced = wire.chain.document(wire.type("item"), id).orElseThrow();
            assertThat(replaced.format()).isEqualTo(protocol >= 14 ? 3 : 2);
            assertThat(replaced.timestamp(Timestamp.CREATED_AT)).hasValue(createdAt.toEpochMilli());
            assertThat(replaced.timestamp(Timestamp.UPDATED_AT_BLOCK_HEIGHT)).hasValue(wire.chain.height());

            wire.commit(wire.act(wire.alice, "item", id, new DocumentAction.SetPrice(3, 500)));
            long sellerHad = wire.chain.balance(wire.alice.id());
            wire.commit(wire.act(wire.bob, "item", id, new DocumentAction.Purchase(4, 500)));
            assertThat(wire.chain.balance(wire.alice.id())).isEqualTo(sellerHad + 500);
            assertThat(wire.chain.balance(wire.bob.id()))
                    .isEqualTo(Devnet.STARTING_BALANCE
                            - 500
                            - wire.chain.executed().get(3).fee());

            wire.commit(wire.act(wire.bob, "item", id, new DocumentAction.Transfer(5, wire.alice.id())));
            wire.commit(wire.act(wire.alice, "item", id, new DocumentAction.Delete()));
            assertThat(wire.chain.documents(wire.type("item"))).isEmpty();
        }
    }

    @Test
    void someFailuresAreRefusedAtBroadcast() {
        try (Wire wire = Wire.virtual(14, SHOP)) {
            Identifier id = wire.commit(wire.create(wire.alice, "item", Map.of("sku", "a")));
            Identifier seal = wire.commit(wire.create(wire.alice, "seal", Map.of()));
            long balance = wire.chain.balance(wire.alice.id());

            assertThat(Stream.of(
                                    wire.create(wire.alice, "item", Map.of("stock", 1001)),
                                    wire.create(wire.alice, "item", Map.of("salt", "x".repeat(5121))),
                                    wire.create(wire.bob, "seal", Map.of()),
                                    wire.act(wire.alice, "item", seal, Wire.replace(2, Map.of())),
                                    wire.act(wire.bob, "item", id, Wire.replace(2, Map.of())),
                                    wire.act(wire.bob, "item", id, new DocumentAction.Purchase(2, 1)),
                                    wire.act(wire.alice, "seal", seal, Wire.replace(2, Map.of())),
                                    wire.act(wire.alice, "seal", seal, new DocumentAction.Delete()))
                            .map(signed -> wire.send(0, signed)))
                    .containsExactly("10101", "10417", "10416", "40101", "40102", "40108", "10404", "10404");
            assertThat(wire.chain.balance(wire.alice.id())).isEqualTo(balance);
        }
    }

    @Test
    void othersAreAcceptedAndPaidFor() {
        try (Wire wire = Wire.virtual(14, SHOP)) {
            Identifier id = wire.commit(wire.create(wire.alice, "item", Map.of("sku", "a")));

            assertThat(wire.run(wire.create(wire.bob, "item", Map.of("sku", "a"))))
                    .isEqualTo("paid 40105");
            assertThat(wire.run(wire.act(wire.bob, "item", id, new DocumentAction.Delete())))
                    .isEqualTo("paid 40102");
            assertThat(wire.run(wire.act(wire.bob, "item", wire.bob.id(), new DocumentAction.Delete())))
                    .isEqualTo("paid 40101");
            assertThat(wire.run(wire.act(wire.alice, "item", id, Wire.replace(3, Map.of()))))
                    .isEqualTo("paid 40106");
            assertThat(wire.nextNonce(wire.bob)).isEqualTo(4);
            assertThat(wire.chain.balance(wire.bob.id())).isLessThan(Devnet.STARTING_BALANCE);
            assertThat(wire.chain.documents(wire.type("item"))).hasSize(1);
        }
    }

    @Test
    void aRefusalFirstMetInABlockIsPaidFor() {
        try (Wire wire = Wire.virtual(14)) {
            Identifier id = wire.commit(wire.note(1));
            wire.send(0, wire.act(wire.alice, "note", id, new DocumentAction.Delete()));

            assertThat(wire.run(wire.alice.sign(DocumentTransition.of(
                            wire.alice.id(), wire.type("note"), id, 3, Wire.replace(2, Map.of("message", "late"))))))
                    .isEqualTo("paid 40101");
        }
    }

    @ParameterizedTest
    @CsvSource({"11, paid 40106", "12, refused 40204"})
    void upToProtocol11AFailedReplaceCanBeChargedAgain(int protocol, String again) {
        try (Wire wire = Wire.virtual(protocol)) {
            SignedTransition stale =
                    wire.act(wire.alice, "note", wire.commit(wire.note(1)), Wire.replace(7, Map.of("message", "")));
            assertThat(wire.run(stale)).isEqualTo("paid 40106");
            wire.devnet.nodes().forEach(DevnetNode::restart);

            assertThat(wire.run(stale)).isEqualTo(again);
        }
    }

    @Test
    void aUniqueValueIsFreeAgainOnceItsHolderChangesAndMissingValuesNeverCollide() {
        try (Wire wire = Wire.virtual(14, SHOP)) {
            Identifier id = wire.commit(wire.create(wire.alice, "item", Map.of("sku", "a")));
            wire.commit(wire.act(wire.alice, "item", id, Wire.replace(2, Map.of())));
            wire.commit(wire.create(wire.bob, "item", Map.of("sku", "a")));
            wire.commit(wire.create(wire.bob, "item", Map.of()));
        }
    }

    @Test
    void whatTheStateCannotHoldIsAnInternalErrorAndCostsNothing() {
        try (Wire wire = Wire.virtual(14, SHOP.replace("\"maxLength\": 20", "\"maxLength\": 300"))) {
            assertThat(wire.run(wire.create(wire.alice, "item", Map.of("sku", "x".repeat(256)))))
                    .isEqualTo("refused 13");
            assertThat(wire.nextNonce(wire.alice)).isEqualTo(1);
        }
    }

    @Test
    void upgradesMoveIndexKeysAndHistories() {
        try (Wire wire = Wire.virtual(13, SHOP)) {
            Identifier item = wire.commit(wire.create(wire.alice, "item", Map.of("stock", 7)));
            Identifier page = wire.commit(wire.create(wire.alice, "page", Map.of("text", "one")));
            assertThat(wire.run(wire.act(wire.alice, "page", page, new DocumentAction.Delete())))
                    .isEqualTo("refused 10404");
            wire.devnet.upgradeTo(15);

            ReadResponse.Answer answer = wire.node(0)
                    .getDocuments(DocumentsRequest.newBuilder()
                            .setV0(DocumentsRequest.V0
                                    .newBuilder()
                                    .setContractId(Wire.wire(
                                            wire.devnet.contract().id().bytes()))
                                    .setDocumentType("item")
                                    .setWhere(ByteString.copyFrom(Cbor.write(Json.parse("[[\"stock\", \"==\", 7]]"))))
                                    .setProve(true))
                            .build())
                    .getV0();
            DocumentQuery query = DocumentQuery.of(wire.type("item")).where("stock", "==", 7);
            assertThat(wire.verify(DocumentClaims.page(query), answer.getProof(), answer.getMetadata())
                            .documents())
                    .extracting(Document::id)
                    .containsExactly(item);
            wire.commit(wire.act(wire.alice, "page", page, Wire.replace(2, Map.of("text", "two"))));
            wire.commit(wire.act(wire.alice, "page", page, new DocumentAction.Delete()));
        }
    }
}
