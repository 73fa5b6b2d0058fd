package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.SigningException;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.TestKey;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrepareTest extends Scene {
    private WriteOptions offline(long nonce) {
        return WriteOptions.defaults()
                .withNonce(nonce)
                .withKey(devnet.identity(0).publicKey());
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 12, 13, 14, 15})
    void aColdClientWritesFirstAtEveryProtocol(int protocol) {
        start(network().protocol(protocol));
        SignedTransition signed = prepare("one");
        assertThat(devnet.chain().broadcasts()).isEmpty();

        SignedTransition restored = SignedTransition.fromBytes(signed.toBytes());
        assertThat(restored)
                .extracting(
                        SignedTransition::hash,
                        SignedTransition::nonce,
                        SignedTransition::documentId,
                        SignedTransition::signature)
                .containsExactly(signed.hash(), 1L, signed.documentId(), signed.signature());
        assertThat(stranger().broadcastAndWait(restored).orElseThrow().documentId())
                .isEqualTo(signed.documentId());

        client.documentReplace(fetch(signed.documentId()).with("message", "two"), author)
                .orElseThrow();
        assertThat(messages()).containsExactly("two");
        client.documentDelete(notes, signed.documentId(), author).orElseThrow();
        assertThat(messages()).isEmpty();
    }

    @Test
    void anUnknownProtocolIsReportedOnceAndWrittenForByTheNewestRules() {
        List<ProtocolVersion> reported = new ArrayList<>();
        client = connect(builder -> builder.observer(new ClientObserver() {
            @Override
            public void onUnknownProtocol(ProtocolVersion protocol) {
                reported.add(protocol);
            }
        }));
        devnet.upgradeTo(16);

        client.documentReplace(created("one").with("message", "two"), author).orElseThrow();

        assertThat(messages()).containsExactly("two");
        assertThat(reported).containsExactly(ProtocolVersion.of(16));
    }

    @Test
    void aStrictClientNamesANetworkThatIsTooNewAndBansNoNode() {
        client = connect(ClientBuilder::strictProtocol);
        devnet.upgradeTo(16);
        assertThatThrownBy(() -> prepare("hello"))
                .isInstanceOf(UpgradeRequiredException.class)
                .hasMessageContaining("protocol 16");
        assertThat(client.nodes()).allMatch(NodeHealth::available);
    }

    @Test
    void anUpgradeSinceTheLastReadIsNoticedBeforeSigning() throws InterruptedException {
        start(network().protocol(13));
        created("before");
        devnet.upgradeTo(14);
        sleep(Duration.ofSeconds(6));
        assertThat(client.documentCreate(note("after"), author)).isInstanceOf(Outcome.Committed.class);
    }

    @Test
    void withNonceAndKeyNoNetworkIsUsed() {
        byte[] entropy = new byte[32];
        WriteOptions options = offline(7).withEntropy(entropy).withUserFeeIncrease(3);
        SignedTransition signed = client.prepareDocumentCreate(note("hello"), author, options);
        assertThat(client.prepareDocumentCreate(note("hello"), author, options)).isEqualTo(signed);
        assertThat(client.prepareDocumentCreate(note("hello"), author, options.withNonce(8))
                        .documentId())
                .isNotEqualTo(signed.documentId());
        assertThat(devnet.chain().requests()).isZero();
        assertThat(client.broadcastAndWait(signed)
                        .orElseThrow()
                        .transition()
                        .transition()
                        .userFeeIncrease())
                .isEqualTo(3);
    }

    @Test
    void aNewDocumentHasNoIdToKeep() {
        assertThatThrownBy(() -> note("hello").id())
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("signed transition");
        assertThatThrownBy(() -> client.prepareDocumentCreate(created("one"), author))
                .hasMessageContaining("derives the id");
    }

    @Test
    void revisionsAndEntropyAreGuarded() {
        Document stored = created("one");
        for (long revision : new long[] {0, 2}) {
            assertThatThrownBy(() -> client.prepareDocumentCreate(
                            note("x").toBuilder().revision(revision).build(), author))
                    .hasMessageContaining("unset or 1");
        }
        for (Document bad : List.of(
                note("x").toBuilder().id(stored.id()).build(),
                stored.toBuilder().revision(0).build(),
                stored.toBuilder().revision(1).build(),
                stored)) {
            assertThatThrownBy(() -> client.documentReplace(bad, author))
                    .isInstanceOf(ValidationException.class)
                    .hasMessageContaining("$revision");
        }
        assertThatThrownBy(() -> WriteOptions.defaults().withEntropy(new byte[31]))
                .hasMessageContaining("32 bytes");
        assertThat(client.prepareDocumentCreate(
                                note("x").toBuilder().revision(1).build(), author)
                        .nonce())
                .isEqualTo(2);
    }

    @Test
    void editingRaisesTheRevisionOnceThroughEachForm() {
        Identifier id = created("one").id();
        client.documentReplace(fetch(id).with("message", "two").with("rank", 2).edit(Map.of("slot", "s")), author)
                .orElseThrow();
        assertThat(fetch(id).revision()).hasValue(2);
        assertThatThrownBy(() -> client.prepareDocumentReplace(fetch(id), author))
                .as("not edited")
                .isInstanceOf(ValidationException.class);
        client.broadcastAndWait(client.prepareDocumentReplace(fetch(id).with("message", "three"), author))
                .orElseThrow();
        assertThat(fetch(id).revision()).hasValue(3);
    }

    @Test
    void everyViolationIsReportedAtOnceAndTakesNoNonce() {
        Document bad = notes.newDocument(author.id(), Map.of("rank", 1001, "slot", 5, "unknown", true));
        assertThat(catchThrowableOfType(ValidationException.class, () -> client.prepareDocumentCreate(bad, author))
                        .violations())
                .extracting(Violation::path)
                .contains("/rank", "/slot", "/message", "/unknown");

        DocumentType deeds = devnet.contract().documentType("deed");
        String page = "x".repeat(5_000);
        Document huge = deeds.newDocument(
                author.id(), Map.of("text", page, "more", page, "yet", page, "extra", page, "last", page));
        assertThatThrownBy(() -> client.prepareDocumentCreate(huge, author)).hasMessageContaining("20480");
        assertThatThrownBy(() -> client.prepareDocumentDelete(deeds, author.id(), author))
                .isInstanceOf(ValidationException.class);
        assertThatThrownBy(() -> client.prepareDocumentCreate(note("mine"), author(1)))
                .hasMessageContaining("belongs to");
        assertThat(prepare("fine").nonce()).isEqualTo(1);
    }

    @Test
    void anAllowedKeyIsPickedAmongMasterDisabledAndTransferKeys() {
        Identifier id = devnet.addIdentity(
                Devnet.STARTING_BALANCE,
                List.of(
                        TestKey.of(0).as(0, Purpose.AUTHENTICATION, SecurityLevel.MASTER),
                        TestKey.of(1)
                                .as(1, Purpose.AUTHENTICATION, SecurityLevel.CRITICAL)
                                .disabled(1),
                        TestKey.of(2).as(2, Purpose.TRANSFER, SecurityLevel.CRITICAL),
                        TestKey.of(3).as(3, Purpose.AUTHENTICATION, SecurityLevel.HIGH)));
        Document note = notes.newDocument(id, Map.of("message", "hello"));
        Document deed = devnet.contract().documentType("deed").newDocument(id, Map.of("text", "hello"));
        for (int unfit = 0; unfit < 3; unfit++) {
            Author holder = new Author(id, TestKey.of(unfit).signer());
            assertThatThrownBy(() -> client.prepareDocumentCreate(note, holder))
                    .isInstanceOf(SigningException.class)
                    .hasMessageContaining("key 3 would do");
        }
        Author high = new Author(id, TestKey.of(3).signer());
        assertThatThrownBy(() -> client.prepareDocumentCreate(deed, high))
                .hasMessageContainingAll("[CRITICAL]", "key 0 is MASTER", "key 1 is disabled", "key 3 is HIGH");
        assertThatThrownBy(() -> client.prepareDocumentCreate(
                        note, high, WriteOptions.defaults().withKeyId(9)))
                .isInstanceOf(RefusedException.class);
        assertThat(client.documentCreate(note, high).orElseThrow().transition())
                .extracting(SignedTransition::keyId, SignedTransition::nonce)
                .containsExactly(3L, 1L);

        PrivateKeySigner added = TestKey.of(4).signer();
        devnet.putKey(
                id,
                IdentityKey.of(
                        4,
                        Purpose.AUTHENTICATION,
                        SecurityLevel.CRITICAL,
                        KeyType.ECDSA_HASH160,
                        added.publicKeyHash()));
        SignedTransition byHash = client.prepareDocumentCreate(deed, new Author(id, added));
        assertThat(stranger()
                        .broadcastAndWait(SignedTransition.fromBytes(byHash.toBytes()))
                        .orElseThrow()
                        .transition()
                        .keyId())
                .isEqualTo(4);
    }

    @Test
    void anUnknownIdentityIsNamed() {
        Identifier nobody = DataContract.deriveId(author.id(), 99);
        assertThat(catchThrowableOfType(
                                RefusedException.class,
                                () -> client.prepareDocumentCreate(
                                        notes.newDocument(nobody, Map.of("message", "x")),
                                        new Author(nobody, author.signer())))
                        .error()
                        .kind())
                .isEqualTo(ErrorKind.IDENTITY_NOT_FOUND);
    }

    @Test
    void aDocumentIsPricedBoughtAndGivenAwayWithinStatedLimits() {
        Identifier id = created("for sale").id();
        assertThatThrownBy(() -> client.documentPurchase(fetch(id), 1_000, author(1)))
                .hasMessageContaining("not for sale");
        client.documentSetPrice(fetch(id), 1_000, author).orElseThrow();
        assertThatThrownBy(() -> client.documentPurchase(fetch(id), 999, author(1)))
                .hasMessageContaining("above the stated maximum");
        client.documentPurchase(fetch(id), 2_000, author(1)).orElseThrow();
        assertThatThrownBy(() -> client.documentTransfer(fetch(id), author(1).id(), author))
                .hasMessageContaining("belongs to");
        client.documentTransfer(fetch(id), author.id(), author(1)).orElseThrow();
        assertThat(fetch(id))
                .extracting(Document::ownerId, Document::revision, Document::price)
                .containsExactly(author.id(), OptionalLong.of(4), OptionalLong.empty());
    }
}
