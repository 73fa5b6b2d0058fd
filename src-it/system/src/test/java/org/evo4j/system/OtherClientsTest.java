package org.evo4j.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.evo4j.system.Shop.json;

import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.query.DocumentQuery;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.TestIdentity;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The official SDK and dash-platform-sdk, unmodified and verifying every proof, as clients of the devnet. */
@ParameterizedClass
@CsvSource({"official.mjs, 11", "official.mjs, 13", "native.mjs, 14"})
class OtherClientsTest {
    private static Peer peer;

    private final Shop shop;
    private final boolean official;

    OtherClientsTest(String script, int protocol) {
        official = script.equals("official.mjs");
        shop = new Shop(protocol);
        shop.connect(peer);
    }

    @BeforeParameterizedClassInvocation
    static void start(String script) {
        peer = Peer.start(script);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        if (peer != null) {
            peer.close();
        }
    }

    @AfterEach
    void close() {
        shop.close();
    }

    @Test
    void readsIdentitiesAndContracts() {
        TestIdentity alice = shop.devnet.identity(0);
        shop.client.documentCreate(shop.item.newDocument(alice.id(), Map.of("sku", "a")), shop.alice);
        long balance = shop.devnet.chain().balance(alice.id());
        Bytes hash = alice.signer().publicKeyHash();

        JsonNode identity = peer.call("identity", json("{'id': '%s'}", alice));
        Corpus.assertMatches(
                json(
                        "{'balance': %d, 'provedBalance': %1$d, 'revision': 0, 'keyIds': [0, 1, 2], 'contractNonce': 1}",
                        balance),
                identity.toString());
        assertThat(identity.at("/keys/1").asString())
                .isEqualTo(alice.publicKey().data().toHex());
        assertThat(peer.call("identityByKeyHash", json("{'hash': '%s'}", hash.toHex()))
                        .asString())
                .isEqualTo(alice.toString());
        assertThat(peer.call(
                        "contract", json("{'id': '%s'}", shop.devnet.contract().id())))
                .isEqualTo(json(
                        "{'id': '%s', 'version': 1, 'types': ['item', 'page']}",
                        shop.devnet.contract().id()));
        if (official) {
            readsWhatOnlyTheOfficialSdkCan(hash);
        }
    }

    private void readsWhatOnlyTheOfficialSdkCan(Bytes hash) {
        Identifier nobody = DataContract.deriveId(shop.alice.id(), 9);
        Identifier holder = shop.devnet.addIdentity(
                1, List.of(IdentityKey.of(0, Purpose.AUTHENTICATION, SecurityLevel.HIGH, KeyType.ECDSA_HASH160, hash)));
        DataContract first = shop.devnet.publish(DataContract.fromJson(
                "{\"config\": {\"keepsHistory\": true}, \"documentSchemas\": " + Shop.schemas() + "}"));
        shop.devnet.publish(first.toBuilder().version(2).build());

        assertThat(peer.call("identity", json("{'id': '%s'}", nobody)).isNull()).isTrue();
        assertThat(peer.call("identitiesBySharedKeyHash", json("{'hash': '%s'}", hash.toHex())))
                .isEqualTo(json("['%s']", holder));
        assertThat(peer.call("contract", json("{'id': '%s'}", first.id()))
                        .get("version")
                        .asInt())
                .isEqualTo(2);
        assertThat(peer.call("contractHistory", json("{'id': '%s'}", first.id())))
                .isEqualTo(json("[1, 2]"));
        assertThat(peer.call(
                                "contracts",
                                json(
                                        "{'ids': ['%s', '%s']}",
                                        shop.devnet.contract().id(), nobody))
                        .findValuesAsString("id"))
                .containsExactly(shop.devnet.contract().id().toString());
        assertThat(peer.call("status", Map.of()).toString())
                .contains(shop.devnet.network().chainId());
    }

    @Test
    void queriesByIdIndexRangeAndCursor() {
        List<Document> items = shop.fill();
        String bySku = "'where': [['sku', '>=', 'a00']], 'orderBy': [['sku', '%s']], 'limit': 3";

        assertThat(skus("'where': [['$id', '==', '%s']]", items.get(4).id())).containsExactly("a04");
        assertThat(skus("'where': [['$id', '==', '%s']]", shop.alice.id())).isEmpty();
        assertThat(skus("'limit': 100")).hasSize(30);
        assertThat(skus("'where': [['sku', '==', 'a07']]")).containsExactly("a07");
        assertThat(skus("'where': [['sku', '==', 'none']]")).isEmpty();
        assertThat(skus("'where': [['stock', '==', 280]]")).containsExactlyInAnyOrder("a07", "a17", "a27");
        assertThat(skus("'where': [['$ownerId', '==', '%s']]", shop.alice.id()))
                .hasSize(15)
                .contains("a00", "a28");
        assertThat(skus("'where': [['sku', 'in', ['a03', 'a21', 'b']]], 'orderBy': [['sku', 'asc']]"))
                .containsExactly("a03", "a21");
        assertThat(skus("'where': [['sku', 'startsWith', 'a2']], 'orderBy': [['sku', 'asc']]"))
                .hasSize(10)
                .startsWith("a20");
        assertThat(skus("'where': [['sku', '>', 'a10'], ['sku', '<=', 'a13']], 'orderBy': [['sku', 'desc']]"))
                .containsExactly("a13", "a12", "a11");
        assertThat(skus("'where': [['shelf', '==', 's1'], ['margin', '<', -2]], 'orderBy': [['margin', 'asc']]"))
                .containsExactly("a01", "a04", "a07");
        assertThat(skus(bySku, "desc")).containsExactly("a29", "a28", "a27");
        assertThat(skus(bySku + ", 'startAt': '%s'", "asc", items.get(9).id())).containsExactly("a09", "a10", "a11");
        assertThat(skus(bySku + ", 'startAfter': '%s'", "asc", items.get(9).id()))
                .containsExactly("a10", "a11", "a12");
        assertThat(skus(bySku + ", 'startAfter': '%s'", "desc", items.get(9).id()))
                .containsExactly("a08", "a07", "a06");
    }

    @Test
    void writesDocumentsThatEvo4jThenReads() {
        String id = peer.call("create", json("{'type': 'item', 'data': {'sku': 'a', 'stock': 300}}"))
                .asString();
        assertThat(read(id).properties()).isEqualTo(Map.of("sku", "a", "stock", 300L));
        peer.call("replace", json("{'type': 'item', 'id': '%s', 'data': {'sku': 'b', 'margin': -5}}", id));
        assertThat(shop.client.query(DocumentQuery.of(shop.item).where("sku", "==", "b")))
                .extracting(Document::properties)
                .containsExactly(Map.of("sku", "b", "margin", -5L));

        peer.call("setPrice", json("{'type': 'item', 'id': '%s', 'price': 900}", id));
        assertThat(read(id).price()).hasValue(900);
        peer.call("purchase", json("{'type': 'item', 'id': '%s', 'price': 900, 'as': 1}", id));
        assertThat(read(id).ownerId()).isEqualTo(shop.devnet.identity(1).id());
        peer.call("transfer", json("{'type': 'item', 'id': '%s', 'to': 0, 'as': 1}", id));
        assertThat(read(id).revision()).hasValue(5);
        peer.call("delete", json("{'type': 'item', 'id': '%s'}", id));
        assertThat(shop.client.document(shop.item, Identifier.parse(id))).isEmpty();

        String page = peer.call("create", json("{'type': 'page', 'data': {'text': 'one'}}"))
                .asString();
        // By id, dash-platform-sdk expects such a document's revision at a time, which it has not asked the node for.
        peer.call(
                "replace",
                json("{'type': 'page', 'id': '%s', 'where': [['text', '==', 'one']], 'data': {'text': 'two'}}", page));
        assertThat(peer.call("query", json("{'type': 'page', 'where': [['text', '==', 'two']]}"))
                        .findValuesAsString("id"))
                .containsExactly(page);
        assertThat(shop.client.query(DocumentQuery.of(shop.devnet.contract().documentType("page"))))
                .extracting(Document::properties)
                .containsExactly(Map.of("text", "two"));
    }

    @Test
    void reportsOurErrorsAndRefusesOurBadProofs() {
        shop.fill();
        assertThatThrownBy(() -> peer.call("create", json("{'type': 'item', 'data': {'sku': 'a00'}}")))
                .hasMessageContaining("40105");
        shop.devnet.setBalance(shop.alice.id(), 5);
        assertThatThrownBy(() -> peer.call("create", json("{'type': 'item', 'data': {'sku': 'b'}}")))
                .hasMessageFindingMatch("(?i)insufficient.*balance");

        shop.devnet.fault(Fault.WRONG_ANSWER, 1);
        assertThatThrownBy(() -> peer.call("identity", json("{'id': '%s'}", shop.alice.id())))
                .isInstanceOf(Peer.Refusal.class);
    }

    @Test
    void publishesAndUpdatesAContract() {
        String type =
                "{'type': 'object', 'properties': {'a': {'type': 'string', 'position': 0}}, 'additionalProperties': false}";
        Identifier id = Identifier.parse(
                peer.call("publish", json("{'schemas': {'one': " + type + "}}")).asString());
        assertThat(shop.client.fetchContract(id).orElseThrow().documentSchemas())
                .containsOnlyKeys("one");

        peer.call("update", json("{'id': '%s', 'schemas': {'one': " + type + ", 'two': " + type + "}}", id));
        assertThat(shop.client.fetchContract(id).orElseThrow().documentSchemas())
                .containsOnlyKeys("one", "two");
    }

    @Test
    void sendsAndVerifiesWhatEvo4jPrepares() {
        SignedTransition create = shop.client.prepareContractCreate(DataContract.fromJson(Shop.schemas()), shop.alice);
        Shop.send(peer, create);
        DataContract published = shop.client.contract(create.contractId());
        Shop.send(
                peer,
                shop.client.prepareContractUpdate(
                        published.toBuilder()
                                .documentSchema(
                                        "copy", published.documentType("page").schema())
                                .build(),
                        shop.alice));
        assertThat(peer.call("contract", json("{'id': '%s'}", published.id())))
                .isEqualTo(json("{'id': '%s', 'version': 2, 'types': ['copy', 'item', 'page']}", published.id()));

        Shop.send(
                peer,
                shop.client.prepareDocumentCreate(
                        shop.item.newDocument(shop.alice.id(), Map.of("sku", "ours")), shop.alice));
        assertThat(skus("'limit': 5")).containsExactly("ours");
    }

    @Test
    void cannotLeaveLoopback() {
        assertThatThrownBy(() -> peer.call("connect", json("{'quorumUrl': 'unix://elsewhere', 'webAddresses': []}")))
                .hasMessageContaining("is not on loopback");
    }

    private Document read(String id) {
        return shop.client.document(shop.item, Identifier.parse(id)).orElseThrow();
    }

    private List<String> skus(String query, Object... values) {
        return peer.call("query", json("{'type': 'item', " + query + "}", values))
                .findValuesAsString("sku");
    }
}
