package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.nonce.NonceState;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Rpc;
import org.evo4j.testkit.TestKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadTest extends Scene {
    private List<Document> insertRanked(int count) {
        return devnet.insert(IntStream.range(0, count)
                .mapToObj(i -> note("note " + i).with("rank", i))
                .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 15})
    void aStreamReadsAllPagesOnDemand(int protocol) {
        start(network().protocol(protocol));
        insertRanked(250);
        DocumentQuery ranked = DocumentQuery.of(notes).where("rank", ">=", 10).orderByDescending("rank");
        assertThat(client.query(ranked).findFirst().orElseThrow().get("rank")).contains(249L);
        assertThat(devnet.chain().requests(Rpc.DOCUMENTS)).isEqualTo(1);

        assertThat(client.query(ranked).map(note -> note.get("rank").orElseThrow()))
                .containsExactlyElementsOf(
                        LongStream.iterate(249, i -> i - 1).limit(240).boxed().toList());
        assertThat(client.query(ranked.limit(130))).hasSize(130);
        assertThat(client.query(DocumentQuery.of(notes))).hasSize(250).doesNotHaveDuplicates();
    }

    @Test
    void manyIdsComeBackInOrderWithoutTheAbsent() {
        List<Identifier> ids = insertRanked(230).stream().map(Document::id).toList();
        assertThat(client.documents(
                                notes,
                                Stream.concat(Stream.of(author.id()), ids.stream())
                                        .toList())
                        .keySet())
                .containsExactlyElementsOf(ids);
        assertThat(client.documents(notes, List.of())).isEmpty();
        assertThat(devnet.chain().requests(Rpc.DOCUMENTS)).isEqualTo(3);
    }

    @Test
    void aQueryWithoutAnIndexFailsLocally() {
        assertThatThrownBy(() -> client.query(DocumentQuery.of(notes).where("message", "==", "x"))
                        .toList())
                .isInstanceOf(InvalidQueryException.class)
                .hasMessageContainingAll("slot", "rank");
        assertThat(devnet.chain().requests(Rpc.DOCUMENTS)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {13, 15})
    void aStaleContractIsFetchedAgainOnce(int protocol) {
        start(network().protocol(protocol));
        DocumentType old = client.contract(devnet.contract().id()).documentType("note");
        String wider = SCHEMAS.replace(
                "\"position\": 2}},", "\"position\": 2}, \"added\": {\"type\": \"boolean\", \"position\": 3}},");
        DataContract updated = devnet.publish(devnet.contract().toBuilder()
                .version(2)
                .documentSchemas(DataContract.fromJson(wider).documentSchemas())
                .build());
        Identifier id = devnet.insert(List.of(
                        updated.documentType("note").newDocument(author.id(), Map.of("message", "new", "added", true))))
                .get(0)
                .id();

        for (int i = 0; i < 3; i++) {
            assertThat(client.document(old, id).orElseThrow().get("added")).contains(true);
        }
        assertThat(client.contract(updated.id()).version()).isEqualTo(2);
        assertThat(devnet.chain().requests(Rpc.CONTRACT)).isEqualTo(2);
    }

    @Test
    void identitiesAreReadEveryWay() {
        created("hello");
        Identity identity = devnet.chain().identity(author.id()).orElseThrow();
        assertThat(client.identity(author.id())).contains(identity);
        assertThat(client.identityByPublicKeyHash(devnet.identity(0).signer().publicKeyHash()))
                .contains(identity);
        assertThat(client.identityKeys(author.id())).isEqualTo(identity.publicKeys());
        assertThat(client.balance(author.id())).hasValue(identity.balance());
        assertThat(client.identityContractNonce(author.id(), notes.contract().id())
                        .tip())
                .isEqualTo(1);
        assertThat(client.identityNonce(author.id())).isEqualTo(NonceState.UNUSED);
        assertThat(client.identity(notes.contract().id())).isEmpty();
        assertThatThrownBy(() -> client.contract(author.id()))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("not found");

        Bytes hash = TestKey.of(1).signer().publicKeyHash();
        List<IdentityKey> shared =
                List.of(IdentityKey.of(0, Purpose.AUTHENTICATION, SecurityLevel.HIGH, KeyType.ECDSA_HASH160, hash));
        Identifier[] holders = {devnet.addIdentity(1, shared), devnet.addIdentity(1, shared)};
        assertThat(client.identitiesByNonUniquePublicKeyHash(hash).map(Identity::id))
                .containsExactlyInAnyOrder(holders);
    }

    @Test
    void credentialsInANodesAddressAreShownNowhere() {
        URI node = devnet.network().addresses().get(0);
        URI secret = URI.create("inprocess://me:hunter2@" + node.getHost() + "/hunter2?key=hunter2#hunter2");
        try (PlatformClient own = PlatformClient.builder(devnet.network().withAddresses(List.of(secret)))
                .time(devnet.time())
                .build()) {
            assertThat(own.latestBlock().height()).isEqualTo(devnet.chain().height());
            assertThat(own.nodes()).extracting(NodeHealth::address).containsExactly(node);
            devnet.fault(Fault.UNREACHABLE, 1);
            assertThatThrownBy(own::latestBlock)
                    .hasMessageContaining(node.toString())
                    .hasMessageNotContaining("hunter2");
        }
    }
}
