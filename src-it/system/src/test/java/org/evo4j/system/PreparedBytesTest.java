package org.evo4j.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.system.Shop.hex;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.signing.Signer;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Both SDKs decode and re-encode what evo4j prepares, and an independent library recovers our key from it. */
@ParameterizedClass
@CsvSource({"official.mjs, 13", "native.mjs, 14"})
class PreparedBytesTest {
    private static Peer peer;

    private final int protocol;
    private final Shop shop;

    PreparedBytesTest(@SuppressWarnings("unused") String script, int protocol) {
        this.protocol = protocol;
        shop = new Shop(protocol);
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
    void everyDocumentOperation() {
        PlatformClient client = shop.client;
        List<Document> items = shop.fill();
        Document own = items.get(0);
        Author bob = shop.author(1);
        client.broadcaster().broadcastAndWait(client.prepareDocumentSetPrice(items.get(1), 70_000, bob));
        Map<String, Object> data = Map.of("sku", "Zürich ☂", "stock", 300, "margin", -5);

        JsonNode create = judge(client.prepareDocumentCreate(
                shop.item.newDocument(shop.alice.id(), data),
                shop.alice,
                WriteOptions.defaults().withUserFeeIncrease(300)));
        if (protocol >= 14) {
            assertThat(create.get("derivedId")).isEqualTo(create.get("documentId"));
            Corpus.assertMatches(create.get("data"), Json.write(data));
        }
        judge(client.prepareDocumentReplace(own.with("stock", 1), shop.alice));
        judge(client.prepareDocumentDelete(own, shop.alice));
        judge(client.prepareDocumentTransfer(own, bob.id(), shop.alice));
        judge(client.prepareDocumentSetPrice(own, 1L << 40, shop.alice));
        judge(client.prepareDocumentPurchase(
                client.document(shop.item, items.get(1).id()).orElseThrow(), 70_000, shop.alice));
    }

    @Test
    void aSignatureFromASignerThatGivesNoRecoveryId() {
        Signer kms =
                digest -> Arrays.copyOfRange(shop.devnet.identity(0).signer().sign(digest), 1, 65);

        for (int i = 0; i < 8; i++) {
            judge(shop.client.prepareDocumentCreate(
                    shop.item.newDocument(shop.alice.id(), Map.of("sku", "a" + i)), new Author(shop.alice.id(), kms)));
        }
    }

    @Test
    void aContractCreateAndUpdatePassFullValidation() {
        JsonNode created = judge(shop.client.prepareContractCreate(DataContract.fromJson(Shop.schemas()), shop.alice));
        JsonNode updated = judge(shop.client.prepareContractUpdate(
                shop.devnet.contract().toBuilder().keywords(List.of("shop")).build(), shop.alice));

        assertThat(created.at("/contract/id").asString())
                .isEqualTo(DataContract.deriveId(shop.alice.id(), 1).toString());
        assertThat(updated.at("/contract/version").asInt()).isEqualTo(2);
    }

    @Test
    void writesOnDashPaysRealContract() {
        DataContract dashPay = shop.devnet.publish(Corpus.rows("contracts").stream()
                .filter(row -> row.get("name").asString().equals("system-dashpay"))
                .map(row -> DataContract.fromBytes(Corpus.hex(row, "hex")))
                .findFirst()
                .orElseThrow());
        Document profile = dashPay.documentType("profile")
                .newDocument(
                        shop.alice.id(),
                        Map.of(
                                "displayName",
                                "Zoë",
                                "avatarUrl",
                                "https://example.org/a.png",
                                "avatarHash",
                                new byte[32],
                                "avatarFingerprint",
                                new byte[8]));

        SignedTransition create = shop.client.prepareDocumentCreate(profile, shop.alice);
        judge(create);
        Shop.send(shop.connect(peer), create);
        Document stored =
                shop.client.document(profile.type(), create.documentId()).orElseThrow();
        judge(shop.client.prepareDocumentReplace(stored.with("publicMessage", "hello"), shop.alice));
        judge(shop.client.prepareDocumentDelete(stored, shop.alice));
    }

    @Test
    void alteredBytesRecoverAnotherKey() {
        byte[] bytes = shop.client
                .prepareDocumentDelete(shop.fill().get(0), shop.alice)
                .toBytes();
        bytes[50] ^= 1;

        assertThat(decode(bytes).get("signer").asString())
                .isNotEqualTo(shop.devnet.identity(0).publicKey().data().toHex());
    }

    private JsonNode judge(SignedTransition signed) {
        JsonNode decoded = decode(signed.toBytes());
        assertThat(decoded.get("hex").asString()).isEqualTo(hex(signed.toBytes()));
        assertThat(decoded.get("hash").asString()).isEqualTo(signed.hash().toHex());
        assertThat(decoded.get("signer").asString())
                .isEqualTo(shop.devnet.identity(0).publicKey().data().toHex());
        if (signed.transition() instanceof DocumentTransition) {
            assertThat(decoded.get("documentId").asString())
                    .isEqualTo(signed.documentId().toString());
            assertThat(decoded.get("nonce").asLong()).isEqualTo(signed.nonce());
        }
        return decoded;
    }

    private JsonNode decode(byte[] bytes) {
        return peer.call("decode", Map.of("transition", hex(bytes), "protocol", protocol));
    }
}
