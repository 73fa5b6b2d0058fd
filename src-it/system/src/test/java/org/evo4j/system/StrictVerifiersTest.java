package org.evo4j.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.system.Shop.hex;
import static org.evo4j.system.Shop.json;

import com.google.protobuf.ByteString;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.codec.Cbor;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.proto.ContractNonceRequest;
import org.evo4j.proto.DocumentsRequest;
import org.evo4j.proto.IdRequest;
import org.evo4j.proto.KeysRequest;
import org.evo4j.proto.NodeRequest;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.proto.Proof;
import org.evo4j.proto.ResponseMetadata;
import org.evo4j.proto.WaitRequest;
import org.evo4j.proto.WaitResponse;
import org.evo4j.support.Peer;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Upstream's own verifiers, which allow no spare layer, judge the devnet's proofs. */
@ParameterizedClass
@ValueSource(ints = {11, 13, 14})
class StrictVerifiersTest {

    private static Peer peer;

    private final int protocol;
    private final Shop shop;
    private final ManagedChannel channel;
    private final PlatformGrpc.PlatformBlockingStub node;

    StrictVerifiersTest(int protocol) {
        this.protocol = protocol;
        shop = new Shop(protocol);
        channel = Grpc.newChannelBuilder(
                        shop.devnet.network().addresses().get(0).getAuthority(), InsecureChannelCredentials.create())
                .build();
        node = PlatformGrpc.newBlockingStub(channel);
    }

    @BeforeAll
    static void start() {
        peer = Peer.start("native.mjs");
    }

    @AfterAll
    static void stop() {
        if (peer != null) {
            peer.close();
        }
    }

    @AfterEach
    void close() {
        channel.shutdownNow();
        shop.close();
    }

    @Test
    void acceptsProofsOfIdentitiesAndContracts() {
        Identifier alice = shop.alice.id();
        Identifier contract = shop.devnet.contract().id();
        Identifier nobody = DataContract.deriveId(alice, 9);
        Bytes hash = shop.devnet.identity(0).signer().publicKeyHash();
        shop.client.documentCreate(shop.item.newDocument(alice, Map.of("sku", "a")), shop.alice);

        for (Identifier id : List.of(alice, nobody)) {
            boolean exists = id.equals(alice);
            JsonNode who = json("{'id': '%s', 'contractId': '%s', 'keyIds': [1]}", id, contract);
            KeysRequest.Builder keys = KeysRequest.newBuilder();
            keys.getV0Builder()
                    .setIdentityId(wire(id.bytes()))
                    .setProve(true)
                    .getSelectionBuilder()
                    .getSpecificBuilder()
                    .addIds(1);
            ContractNonceRequest.Builder nonce = ContractNonceRequest.newBuilder();
            nonce.getV0Builder()
                    .setIdentityId(wire(id.bytes()))
                    .setContractId(wire(contract.bytes()))
                    .setProve(true);

            assertThat(verify(
                                    "identity",
                                    node.getIdentity(by(id.bytes())).getV0().getProof(),
                                    who)
                            .has("id"))
                    .isEqualTo(exists);
            assertThat(verify("keys", node.getIdentityKeys(keys.build()).getV0().getProof(), who)
                            .path("keyIds")
                            .size())
                    .isEqualTo(exists ? 1 : 0);
            assertThat(verify(
                                    "balance",
                                    node.getIdentityBalance(by(id.bytes()))
                                            .getV0()
                                            .getProof(),
                                    who)
                            .path("number")
                            .asLong(0))
                    .isEqualTo(shop.devnet.chain().balance(id));
            assertThat(verify(
                                    "nonce",
                                    node.getIdentityNonce(by(id.bytes()))
                                            .getV0()
                                            .getProof(),
                                    who)
                            .has("number"))
                    .isEqualTo(exists);
            assertThat(verify(
                                    "contractNonce",
                                    node.getIdentityContractNonce(nonce.build())
                                            .getV0()
                                            .getProof(),
                                    who)
                            .path("number")
                            .asLong(0))
                    .isEqualTo(exists ? 1 : 0);
        }
        assertThat(verify(
                                "keyHash",
                                node.getIdentityByPublicKeyHash(by(hash))
                                        .getV0()
                                        .getProof(),
                                json("{'hash': '%s'}", hash.toHex()))
                        .get("id")
                        .asString())
                .isEqualTo(alice.toString());
        for (Identifier id : List.of(contract, nobody)) {
            assertThat(verify(
                                    "contract",
                                    node.getDataContract(by(id.bytes())).getV0().getProof(),
                                    json("{'id': '%s'}", id))
                            .has("id"))
                    .isEqualTo(id.equals(contract));
        }
    }

    @Test
    void acceptsTheProofOfEveryKindOfWrite() {
        Author bob = shop.author(1);
        PlatformClient client = shop.client;
        Identifier id = judge(client.prepareDocumentCreate(
                        shop.item.newDocument(shop.alice.id(), Map.of("sku", "a")), shop.alice))
                .documentId();
        Supplier<Document> stored = () -> client.document(shop.item, id).orElseThrow();
        judge(client.prepareDocumentReplace(stored.get().with("stock", 5), shop.alice));
        judge(client.prepareDocumentSetPrice(stored.get(), 70, shop.alice));
        judge(client.prepareDocumentPurchase(stored.get(), 70, bob));
        judge(client.prepareDocumentTransfer(stored.get(), shop.alice.id(), bob));
        judge(client.prepareDocumentDelete(stored.get(), shop.alice));
        judge(client.prepareContractCreate(DataContract.fromJson(Shop.schemas()), shop.alice));
        judge(client.prepareContractUpdate(
                shop.devnet.contract().toBuilder().description("a shop").build(), shop.alice));
    }

    @Test
    void acceptsTheProofOfAContestedCreate() {
        DataContract names = shop.devnet.publish(DataContract.fromJson(json("""
                {'name': {'type': 'object', 'documentsMutable': false, 'additionalProperties': false, 'required': ['label'],
                  'properties': {'label': {'type': 'string', 'maxLength': 63, 'position': 0}},
                  'indices': [{'name': 'label', 'properties': [{'label': 'asc'}], 'unique': true, 'contested': {
                    'fieldMatches': [{'field': 'label', 'regexPattern': '^[a-z]{3,19}$'}], 'resolution': 0}}]}}""").toString()));
        Document name = names.documentType("name").newDocument(shop.alice.id(), Map.of("label", "dash"));

        judge(shop.client.prepareDocumentCreate(
                name, shop.alice, WriteOptions.defaults().withMaxContestFund(20_000_000_000L)));
    }

    @Test
    void acceptsProofsOfIndexesRangesAndCursors() {
        List<Document> items = shop.fill();
        String shelf = "'where': [['shelf', '==', 's1'], ['margin', '>', -7]], 'orderBy': [['margin', '%s']]";
        String bySku = "'where': [['sku', '<', 'a20']], 'orderBy': [['sku', '%s']]";

        assertThat(skus("'where': [['sku', '==', 'a07']]")).containsExactly("a07");
        assertThat(skus("'where': [['sku', '==', 'a7']]")).isEmpty();
        assertThat(skus("'where': [['stock', '==', 280]]")).containsExactlyInAnyOrder("a07", "a17", "a27");
        assertThat(skus(shelf, "asc")).containsExactly("a04", "a07", "a10");
        assertThat(skus(shelf, "desc")).containsExactly("a28", "a25", "a22");
        assertThat(skus(shelf + ", 'startAt': '%s'", "desc", items.get(13).id()))
                .containsExactly("a13", "a10", "a07");
        assertThat(skus(bySku + ", 'startAfter': '%s'", "asc", items.get(17).id()))
                .containsExactly("a18", "a19");
        assertThat(skus(bySku + ", 'startAfter': '%s'", "desc", items.get(17).id()))
                .containsExactly("a16", "a15", "a14");
    }

    @Test
    void acceptsTheProofOfADocumentThatKeepsHistory() {
        Document page = shop.devnet
                .insert(List.of(shop.devnet
                        .contract()
                        .documentType("page")
                        .newDocument(shop.alice.id(), Map.of("text", "one"))))
                .get(0);
        judge(shop.client.prepareDocumentReplace(page.with("text", "two"), shop.alice));

        assertThat(find("page", "'where': [['$id', '==', '%s']]", page.id()).findValuesAsString("text"))
                .containsExactly("two");
    }

    @Test
    void decodesTheErrorsThatOnlyTheDevnetBuilds() {
        assertThat(describe(ConsensusError.of(ErrorKind.INVALID_DOCUMENT_TRANSITION_ACTION, "burn")))
                .isEqualTo("Document transition action burn is not supported");
        assertThat(describe(ConsensusError.of(ErrorKind.INVALID_CONTRACT_STRUCTURE, "no type")))
                .isEqualTo("invalid contract structure: no type");
    }

    private static String describe(ConsensusError error) {
        return peer.call("describeError", Map.of("error", hex(error.toBytes()))).asString();
    }

    private List<String> skus(String query, Object... values) {
        return find("item", query, values).findValuesAsString("sku");
    }

    /** Asks for three documents in the first request version, and returns what the verifier finds. */
    private JsonNode find(String type, String query, Object... values) {
        JsonNode asked = json(
                "{'type': '" + type + "', 'limit': 3, 'contract': '"
                        + hex(shop.devnet.contract().toBytes()) + "', " + query + "}",
                values);
        DocumentsRequest.Builder request = DocumentsRequest.newBuilder();
        DocumentsRequest.V0.Builder v0 = request.getV0Builder()
                .setContractId(wire(shop.devnet.contract().id().bytes()))
                .setDocumentType(type)
                .setWhere(cbor(asked.get("where")))
                .setLimit(3)
                .setProve(true);
        asked.optional("orderBy").ifPresent(order -> v0.setOrderBy(cbor(order)));
        asked.optional("startAt")
                .ifPresent(
                        id -> v0.setStartAt(wire(Identifier.parse(id.asString()).bytes())));
        asked.optional("startAfter")
                .ifPresent(id ->
                        v0.setStartAfter(wire(Identifier.parse(id.asString()).bytes())));
        return verify("documents", node.getDocuments(request.build()).getV0().getProof(), asked);
    }

    private SignedTransition judge(SignedTransition signed) {
        assertThat(shop.client.broadcaster().broadcastAndWait(signed)).isInstanceOf(Outcome.Committed.class);
        WaitRequest.Builder wait = WaitRequest.newBuilder();
        wait.getV0Builder().setHash(wire(signed.hash())).setProve(true);
        WaitResponse.V0 result = node.waitForStateTransitionResult(wait.build()).getV0();
        ResponseMetadata block = result.getMetadata();
        JsonNode verified = verify(
                "write",
                result.getProof(),
                json(
                        "{'transition': '%s', 'contract': '%s', 'timeMs': %d, 'height': %d, 'coreHeight': %d}",
                        hex(signed.toBytes()),
                        hex(shop.devnet
                                .chain()
                                .contract(signed.contractId())
                                .orElseThrow()
                                .toBytes()),
                        block.getTimeMs(),
                        block.getHeight(),
                        block.getCoreHeight()));
        assertThat(verified.path("number").asLong(-1))
                .isEqualTo(protocol >= 14 ? shop.devnet.chain().balance(signed.ownerId()) : -1);
        return signed;
    }

    private JsonNode verify(String kind, Proof proof, JsonNode arguments) {
        JsonNode verified = peer.call(
                "verify",
                ((ObjectNode) arguments.deepCopy())
                        .put("kind", kind)
                        .put("protocol", protocol)
                        .put("proof", hex(proof.getGrovedbProof().toByteArray())));
        ByteString root = node.getStatus(NodeRequest.getDefaultInstance())
                .getV0()
                .getChain()
                .getLatestAppHash();
        assertThat(verified.get("rootHash").asString()).isEqualTo(hex(root.toByteArray()));
        return verified;
    }

    private static IdRequest by(Bytes id) {
        return IdRequest.newBuilder()
                .setV0(IdRequest.V0.newBuilder().setId(wire(id)).setProve(true))
                .build();
    }

    private static ByteString cbor(JsonNode json) {
        return ByteString.copyFrom(Cbor.write(Json.parse(json.toString())));
    }

    private static ByteString wire(Bytes bytes) {
        return ByteString.copyFrom(bytes.toArray());
    }
}
