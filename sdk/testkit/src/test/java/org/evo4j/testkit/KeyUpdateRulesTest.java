package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.ContractConfig;
import org.evo4j.contract.DataContract;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyBounds;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.value.Value;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class KeyUpdateRulesTest {
    private static final TestKey NEW = TestKey.of(1);
    private static final TestKey OTHER = TestKey.of(2);

    private final Wire wire = Wire.virtual(13);

    @AfterEach
    void close() {
        wire.close();
    }

    private static IdentityKey high(TestKey key, long id) {
        return key.as(id, Purpose.AUTHENTICATION, SecurityLevel.HIGH);
    }

    private static IdentityKey hash(long id, Bytes hash) {
        return IdentityKey.of(id, Purpose.AUTHENTICATION, SecurityLevel.HIGH, KeyType.ECDSA_HASH160, hash);
    }

    private Identity alice() {
        return wire.chain.identity(wire.alice.id()).orElseThrow();
    }

    private IdentityUpdate update(long revision, List<IdentityKey> added, List<Long> disabled) {
        return new IdentityUpdate(wire.alice.id(), revision, wire.nextIdentityNonce(wire.alice), added, disabled, 0);
    }

    private String run(List<IdentityKey> added, List<Long> disabled, TestKey... holders) {
        return wire.run(
                Signing.byKey(update(alice().revision() + 1, added, disabled), 0, wire.alice.masterSigner(), holders));
    }

    @Test
    void addsAndDisablesKeys() {
        assertThat(run(List.of(high(NEW, 3), hash(4, OTHER.signer().publicKeyHash())), List.of(1L), NEW))
                .isEqualTo("ok");

        assertThat(alice().revision()).isEqualTo(1);
        assertThat(alice().key(3)).hasValue(high(NEW, 3));
        assertThat(alice().publicKeys())
                .extracting(key -> key.disabledAt().isPresent())
                .containsExactly(false, true, false, false, false);
        assertThat(alice().balance()).isEqualTo(Devnet.STARTING_BALANCE - wire.lastFee());
        assertThat(wire.run(wire.note(1))).isEqualTo("refused 20006");
    }

    @Test
    void aMalformedUpdateIsRefusedAndCostsNothing() {
        IdentityUpdate sound = update(1, List.of(), List.of(1L));

        assertThat(wire.run(Signing.byKey(sound, 1, wire.alice.signer()))).isEqualTo("refused 20004");
        assertThat(wire.run(Signing.payment(wire.alice, sound))).isEqualTo("refused 20011");
        assertThat(run(List.of(), List.of())).isEqualTo("refused 10526");
        assertThat(run(List.of(), LongStream.range(1, 12).boxed().toList())).isEqualTo("refused 40205");
        assertThat(run(List.of(), List.of(1L, 1L))).isEqualTo("refused 10501");
        assertThat(run(List.of(high(NEW, 3)), List.of(3L), NEW)).isEqualTo("refused 10516");
        assertThat(run(
                        LongStream.range(3, 10)
                                .mapToObj(id -> hash(id, Bytes.fromHex("%040x".formatted(id))))
                                .toList(),
                        List.of()))
                .isEqualTo("refused 40205");
        assertThat(run(List.of(high(NEW, 3), high(OTHER, 3)), List.of(), NEW, OTHER))
                .isEqualTo("refused 10501");
        assertThat(run(List.of(high(NEW, 3), high(NEW, 4)), List.of(), NEW, NEW))
                .isEqualTo("refused 10500");
        assertThat(run(List.of(NEW.as(3, Purpose.TRANSFER, SecurityLevel.HIGH)), List.of(), NEW))
                .isEqualTo("refused 10519");
        assertThat(run(List.of(high(NEW, 3)), List.of(), OTHER)).isEqualTo("refused 20009");
        assertThat(run(List.of(hash(3, NEW.signer().publicKeyHash())), List.of(), NEW))
                .isEqualTo("refused 20008");
        assertThat(wire.chain.executed()).isEmpty();
    }

    @Test
    void whatOnlyABlockFindsIsPaidForAndSpendsTheNonce() {
        Identity before = alice();

        assertThat(wire.run(Signing.byKey(update(2, List.of(), List.of(1L)), 0, wire.alice.masterSigner())))
                .isEqualTo("paid 40203");
        assertThat(run(List.of(hash(3, wire.bob.signer().publicKeyHash())), List.of()))
                .isEqualTo("paid 40207");
        assertThat(run(List.of(high(NEW, 2)), List.of(), NEW)).isEqualTo("paid 10501");
        assertThat(run(List.of(), List.of(9L))).isEqualTo("paid 40209");
        assertThat(run(List.of(), List.of(0L))).isEqualTo("paid 10529");

        long fees = wire.chain.executed().stream()
                .mapToLong(ChainRecord.Executed::fee)
                .sum();
        assertThat(alice()).isEqualTo(new Identity(before.id(), before.publicKeys(), before.balance() - fees, 0));
        assertThat(wire.nextIdentityNonce(wire.alice)).isEqualTo(6);
    }

    @Test
    void theMasterKeyCanBeReplaced() {
        assertThat(run(List.of(NEW.as(3, Purpose.AUTHENTICATION, SecurityLevel.MASTER)), List.of(0L), NEW))
                .isEqualTo("ok");

        assertThat(run(List.of(), List.of(1L))).isEqualTo("refused 20006");
        assertThat(wire.run(Signing.byKey(update(2, List.of(), List.of(1L)), 3, NEW.signer())))
                .isEqualTo("ok");
    }

    @Test
    void aKeyIsBoundOnlyToAContractThatAsksForIt() {
        Identifier plain = wire.devnet.contract().id();
        Identifier asking = wire.devnet
                .publish(wire.devnet.contract().toBuilder()
                        .id(DataContract.UNASSIGNED)
                        .config(ContractConfig.fromJson(Value.of(Map.of("requiresIdentityEncryptionBoundedKey", 0))))
                        .build())
                .id();

        assertThat(bind(NEW, Purpose.ENCRYPTION, new KeyBounds.Contract(wire.bob.id())))
                .isEqualTo("paid 10400");
        assertThat(bind(NEW, Purpose.ENCRYPTION, new KeyBounds.Type(plain, "none")))
                .isEqualTo("paid 10406");
        assertThat(bind(NEW, Purpose.ENCRYPTION, new KeyBounds.Type(plain, "note")))
                .isEqualTo("paid 10515");
        assertThat(bind(NEW, Purpose.DECRYPTION, new KeyBounds.Contract(asking)))
                .isEqualTo("paid 10515");
        assertThat(bind(NEW, Purpose.AUTHENTICATION, new KeyBounds.Contract(plain)))
                .isEqualTo("paid 10533");
        assertThat(bind(NEW, Purpose.AUTHENTICATION, new KeyBounds.ContractGroup(plain)))
                .isEqualTo("refused 10002");
        assertThat(bind(NEW, Purpose.ENCRYPTION, new KeyBounds.Contract(asking)))
                .isEqualTo("ok");
        assertThat(bind(OTHER, Purpose.ENCRYPTION, new KeyBounds.Contract(asking)))
                .isEqualTo("paid 40211");
        wire.devnet.upgradeTo(14);
        assertThat(bind(OTHER, Purpose.AUTHENTICATION, new KeyBounds.Contract(plain)))
                .isEqualTo("ok");
    }

    private String bind(TestKey key, Purpose purpose, KeyBounds bounds) {
        OptionalLong none = OptionalLong.empty();
        IdentityKey bound = new IdentityKey(
                alice().publicKeys().size(),
                purpose,
                SecurityLevel.MEDIUM,
                KeyType.ECDSA_SECP256K1,
                key.signer().publicKey(),
                Optional.of(bounds),
                false,
                none,
                none,
                none);
        return run(List.of(bound), List.of(), key);
    }

    @Test
    void aKeyThatATestReplacesIsFreeAgain() {
        wire.devnet.putKey(wire.bob.id(), high(NEW, 2));

        assertThat(run(List.of(hash(3, wire.bob.transferSigner().publicKeyHash())), List.of()))
                .isEqualTo("ok");
    }
}
