package org.evo4j.system.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.client.read.Answer;
import org.evo4j.client.read.Read;
import org.evo4j.client.read.Reads;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.client.receipt.Verdict;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.StaleContractException;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.proof.UnknownQuorumException;
import org.evo4j.proto.BroadcastRequest;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.query.DocumentQuery;
import org.evo4j.testkit.KeySource;
import org.evo4j.testkit.TestIdentity;
import org.evo4j.transition.ContractCreate;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.evo4j.verify.Page;
import org.evo4j.verify.WriteResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Single reads, write proofs and receipts against the simulator, without a client. */
class ProvedReadTest {
    private static final Identifier NOBODY =
            Identifier.of(Bytes.fromHex("07".repeat(32)).toArray());

    private static DataContract notes(boolean history, String moreProperties) {
        String schema = """
                {"type": "object", "additionalProperties": false, "documentsKeepHistory": %s, "canBeDeleted": %s,
                 "properties": {"text": {"type": "string", "position": 0}%s}}
                """;
        return DataContract.builder()
                .documentSchema("note", Json.parse(schema.formatted(history, !history, moreProperties)))
                .build();
    }

    private static SignedTransition create(Shelf shelf, DocumentType type, long nonce, String text) {
        TestIdentity author = shelf.devnet.identity(0);
        Identifier id = Document.deriveId(type, author.id(), NOBODY.bytes(), nonce, shelf.protocol);
        DocumentAction action =
                new DocumentAction.Create(NOBODY.bytes(), Map.of("text", Value.of(text)), Optional.empty());
        return author.sign(DocumentTransition.of(author.id(), type, id, nonce, action));
    }

    private static SignedTransition run(Shelf shelf, SignedTransition signed) {
        PlatformGrpc.newBlockingStub(shelf.channel)
                .broadcastStateTransition(BroadcastRequest.newBuilder()
                        .setTransition(ByteString.copyFrom(signed.toBytes()))
                        .build());
        shelf.devnet.produceBlock();
        return signed;
    }

    private static Verdict receipt(Shelf shelf, Read<?> read, SignedTransition signed) {
        Answer<?> answer = shelf.ask(read, true);
        return Receipt.fromJson(Receipt.of(answer, answer.verify(shelf.verifier), signed)
                        .toJson())
                .verify();
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 15})
    void provedAndUnprovedReadsAgreeOnPresenceAndAbsence(int protocol) {
        try (Shelf shelf = new Shelf(protocol, 1)) {
            Identifier author = shelf.devnet.identity(0).id();
            Bytes keyHash = shelf.devnet.identity(0).signer().publicKeyHash();
            Bytes noKey = Bytes.of(new byte[20]);
            Identifier contract = shelf.type.contract().id();
            assertThat(shelf.read(Reads.identityByPublicKeyHash(keyHash)))
                    .isEqualTo(shelf.devnet.chain().identity(author))
                    .isPresent();
            assertThat(shelf.read(Reads.identity(NOBODY))).isEmpty();
            assertThat(shelf.read(Reads.balance(NOBODY))).isEmpty();

            List<Read<?>> reads = new ArrayList<>(List.of(
                    Reads.contract(contract),
                    Reads.contract(NOBODY),
                    Reads.identityByPublicKeyHash(keyHash),
                    Reads.identityByPublicKeyHash(noKey),
                    Reads.identityByNonUniquePublicKeyHash(noKey, null)));
            for (Identifier id : List.of(author, NOBODY)) {
                reads.addAll(List.of(
                        Reads.identity(id),
                        Reads.identityKeys(id),
                        Reads.balance(id),
                        Reads.identityNonce(id),
                        Reads.contractNonce(id, contract)));
            }
            for (Read<?> read : reads) {
                Object proved = shelf.read(read);
                Object plain = shelf.ask(read, false).unproved();
                assertThat(plain).as("%s", read).isEqualTo(proved);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"11, false", "13, true", "14, false", "14, true", "15, true"})
    void receiptsShowTheirOwnWriteAndNoOther(int protocol, boolean history) {
        try (Shelf shelf = new Shelf(protocol, 0)) {
            DocumentType type = shelf.devnet.publish(notes(history, "")).documentType("note");
            SignedTransition written = create(shelf, type, 1, "true");
            SignedTransition rival = create(shelf, type, 1, "false");
            Read<Page> byIds = Reads.documents(DocumentQuery.byIds(type, List.of(written.documentId(), NOBODY)));
            assertThat(shelf.read(byIds)).isEqualTo(new Page(List.of(), false));
            assertThat(receipt(shelf, byIds, written).toString()).contains("is not what");

            run(shelf, written);
            Read<WriteResult> wait = Reads.writeResult(written, type);
            assertThat(((WriteResult.OfDocument) shelf.read(wait)).balance().isPresent())
                    .isEqualTo(protocol >= 14);
            assertThat(Json.write(receipt(shelf, wait, written).toMap()))
                    .contains("\"verified\":true", "{\"text\":\"true\"}");
            assertThat(receipt(shelf, byIds, written).verified()).isTrue();
            assertThat(receipt(shelf, byIds, rival).toString()).contains("is not what");
            assertThat(receipt(shelf, wait, rival).toString()).contains("does not ask about");
            assertThat(receipt(shelf, wait, null).toString()).contains("needs transitionHex");
        }
    }

    @Test
    void aDeleteIsShownOnlyByProvedAbsence() {
        try (Shelf shelf = new Shelf(14, 9)) {
            TestIdentity author = shelf.devnet.identity(0);
            List<Identifier> ids = Shelf.ids(shelf.documents).stream().sorted().toList();
            SignedTransition delete = author.sign(
                    DocumentTransition.of(author.id(), shelf.type, ids.get(8), 1, new DocumentAction.Delete()));
            DocumentQuery all = DocumentQuery.byIds(shelf.type, ids);
            assertThat(receipt(shelf, Reads.documents(all), delete).toString()).contains("is not what");
            assertThat(receipt(shelf, Reads.documents(all.limit(2)), delete).toString())
                    .contains("ends at its limit");
            assertThat(receipt(shelf, Reads.documents(DocumentQuery.byIds(shelf.type, List.of(NOBODY))), delete)
                            .toString())
                    .contains("does not ask about");

            run(shelf, delete);
            assertThat(receipt(shelf, Reads.documents(all), delete).verified()).isTrue();
            assertThat(receipt(shelf, Reads.writeResult(delete, shelf.type), delete)
                            .verified())
                    .isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {13, 15})
    void contractWritesHaveReceiptsToo(int protocol) {
        try (Shelf shelf = new Shelf(protocol, 0)) {
            TestIdentity author = shelf.devnet.identity(1);
            DataContract contract = notes(false, "").toBuilder()
                    .ownerId(author.id())
                    .id(DataContract.deriveId(author.id(), 1))
                    .build();
            SignedTransition signed = author.sign(new ContractCreate(contract, 1, 0, Optional.empty()));
            assertThat(receipt(shelf, Reads.contract(contract.id()), signed).toString())
                    .contains("is not what");

            run(shelf, signed);
            assertThat(receipt(shelf, Reads.contract(contract.id()), signed).verified())
                    .isTrue();
            assertThat(receipt(shelf, Reads.writeResult(signed, null), signed).verified())
                    .isTrue();
        }
    }

    @Test
    void documentsThatNodesCannotReachInAUniqueIndexAreNotLeftOutInSilence() {
        Value schema = Json.parse("""
    {"type": "object", "additionalProperties": false,
     "properties": {"a": {"type": "boolean", "position": 0}, "b": {"type": "boolean", "position": 1}},
     "indices": [{"name": "ab", "unique": true, "properties": [{"a": "asc"}, {"b": "asc"}]}]}
    """);
        try (Shelf shelf = new Shelf(14, 0)) {
            DocumentType type = shelf.devnet
                    .publish(DataContract.builder()
                            .documentSchema("pair", schema)
                            .build())
                    .documentType("pair");
            shelf.devnet.insert(
                    List.of(type.newDocument(NOBODY, Map.of("b", true)), type.newDocument(NOBODY, Map.of("a", true))));
            DocumentQuery sorted = DocumentQuery.of(type).orderBy("a");
            assertThatThrownBy(() -> shelf.read(Reads.documents(sorted)))
                    .hasMessageContaining("lack an earlier property");
            assertThat(shelf.read(Reads.documents(sorted.where("a", ">=", false)))
                            .documents())
                    .hasSize(1);
        }
    }

    @Test
    void aStaleContractIsNotABadProof() {
        try (Shelf shelf = new Shelf(14, 0)) {
            DataContract first = shelf.devnet.publish(notes(false, ""));
            DataContract second = shelf.devnet.publish(first.toBuilder()
                    .version(2)
                    .documentSchemas(notes(false, ", \"mood\": {\"type\": \"string\", \"position\": 1}")
                            .documentSchemas())
                    .build());
            shelf.devnet.insert(List.of(second.documentType("note").newDocument(NOBODY, Map.of("mood", "calm"))));

            DocumentQuery stale = DocumentQuery.of(first.documentType("note"));
            assertThatThrownBy(() -> shelf.read(Reads.documents(stale))).isInstanceOf(StaleContractException.class);
            assertThat(shelf.read(Reads.documents(stale.withType(second.documentType("note"))))
                            .documents())
                    .extracting(Document::contractVersion)
                    .containsExactly(2L);
        }
    }

    @Test
    void aMissingQuorumKeyBlamesNoNodeAndTheSameAnswerVerifiesLater() {
        try (Shelf shelf = new Shelf(14, 0)) {
            shelf.devnet.keySource(KeySource.LATE);
            shelf.devnet.rotateQuorum();
            shelf.devnet.produceBlock();
            Answer<OptionalLong> answer =
                    shelf.ask(Reads.balance(shelf.devnet.identity(0).id()), true);
            for (KeySource health : List.of(KeySource.LATE, KeySource.DOWN)) {
                shelf.devnet.keySource(health);
                assertThatThrownBy(() -> answer.verify(shelf.verifier))
                        .isInstanceOfSatisfying(
                                UnknownQuorumException.class,
                                e -> assertThat(e)
                                        .hasMessageContaining(e.quorumHash().toHex()));
            }
            shelf.devnet.keySource(KeySource.CURRENT);
            assertThat(answer.verify(shelf.verifier).value()).isPresent();
        }
    }

    @Test
    void aStrangersReceiptIsCheckedAgainstOurOwnNetwork() {
        try (Shelf shelf = new Shelf(14, 0)) {
            Answer<OptionalLong> answer = shelf.ask(Reads.balance(NOBODY), true);
            Receipt receipt = Receipt.of(answer, answer.verify(shelf.verifier), null);
            Network network = shelf.devnet.network();
            QuorumKeys keys = network.quorumKeys().orElseThrow();
            assertThat(receipt.verify(network, keys).verified()).isTrue();
            assertThat(receipt.verify(Network.of("other", network.quorumType()), keys)
                            .toString())
                    .contains("is for chain");
            assertThat(receipt.verify(Network.of(network.chainId(), 1), keys).toString())
                    .contains("quorum of type");
            assertThat(receipt.verify(network, QuorumKeys.fixed(Map.of())).toString())
                    .contains("no public key is known");
        }
    }
}
