package org.evo4j.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.bouncycastle.crypto.signers.StandardDSAEncoding;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.codec.Base58;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyBounds;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;

class SigningTest {
    private static final PrivateKeySigner KEY = Signer.fromHex("01".repeat(32));
    private static final PrivateKeySigner OTHER = Signer.fromHex("02".repeat(32));
    private static final DocumentType NOTES = DataContract.fromJson("""
            {"note": {"type": "object", "properties": {"msg": {"type": "string", "position": 0}}}}""").documentType("note");
    private static final List<IdentityKey> KEYS = List.of(
            IdentityKey.of(
                    1,
                    Purpose.AUTHENTICATION,
                    SecurityLevel.HIGH,
                    KeyType.ECDSA_SECP256K1,
                    Signer.fromHex("03".repeat(32)).publicKey()),
            IdentityKey.of(2, Purpose.AUTHENTICATION, SecurityLevel.HIGH, KeyType.ECDSA_HASH160, KEY.publicKeyHash()));

    private static SignedTransition sign(Signer signer, long nonce) {
        return TransitionSigner.choose(signer, KEYS, KeyRule.forDocuments(NOTES), Instant.EPOCH)
                .sign(DocumentTransition.of(
                        DataContract.UNASSIGNED, NOTES, DataContract.UNASSIGNED, nonce, new DocumentAction.Delete()));
    }

    private static BigInteger part(byte[] signature, int offset) {
        return new BigInteger(1, signature, offset, 32);
    }

    private static Signer der(boolean high) {
        return digest -> {
            byte[] own = KEY.sign(digest);
            return StandardDSAEncoding.INSTANCE.encode(
                    Secp256k1.ORDER, part(own, 1), high ? Secp256k1.ORDER.subtract(part(own, 33)) : part(own, 33));
        };
    }

    @Test
    void eachSaltAndEachMessageGivesAnotherValidSignature() {
        TransitionSigner signer = TransitionSigner.choose(KEY, KEYS, KeyRule.forDocuments(NOTES), Instant.EPOCH);
        List<SignedTransition> signed = LongStream.of(1, 2)
                .mapToObj(nonce -> sign(KEY, nonce).transition())
                .flatMap(transition ->
                        Stream.of("", "01", "02").map(salt -> signer.sign(transition, Bytes.fromHex(salt))))
                .toList();

        assertThat(signed)
                .allMatch(each -> TransitionSigner.isSignedBy(each, KEYS.get(1)))
                .startsWith(sign(KEY, 1));
        assertThat(signed)
                .as("a repeated r would give the key away")
                .extracting(each -> part(each.signature().toArray(), 1))
                .doesNotHaveDuplicates();
    }

    @Test
    void everyFormThatAKeyStoreReturnsIsNormalised() {
        Signer bare = digest -> Arrays.copyOfRange(KEY.sign(digest), 1, 65);
        Signer trailingByte = digest -> Arrays.copyOf(bare.sign(digest), 65);
        Signer wrongHeader =
                digest -> new ByteWriter().u8(27).raw(bare.sign(digest)).toArray();
        long shortR = LongStream.iterate(1, nonce -> nonce + 1)
                .filter(nonce -> sign(KEY, nonce).signature().get(1) == 0)
                .findFirst()
                .orElseThrow();
        for (long nonce : new long[] {1, 2, 3, 4, 5, shortR}) {
            SignedTransition expected = sign(KEY, nonce);
            assertThat(List.of(der(false), der(true), bare, trailingByte, wrongHeader))
                    .allSatisfy(signer -> assertThat(sign(signer, nonce)).isEqualTo(expected));
            assertThat(expected.keyId()).isEqualTo(2);
            assertThat(KEYS)
                    .filteredOn(key -> TransitionSigner.isSignedBy(expected, key))
                    .containsExactly(KEYS.get(1));
        }
    }

    @Test
    void aWrongSignatureFailsLocallyAndSaysWhy() {
        assertThatThrownBy(() -> sign(digest -> OTHER.sign(digest.clone()), 1))
                .isInstanceOf(SigningException.class)
                .hasMessageContaining("check which key");
        assertThatThrownBy(() -> sign(OTHER, 1)).hasMessageContaining("holds none");
        assertThatThrownBy(() -> sign(digest -> KEY.sign(Hashes.sha256(digest)), 1))
                .hasMessageContaining("hashed the digest again");
        assertThatThrownBy(() -> sign(digest -> new byte[64], 1)).hasMessageContaining("no secp256k1 signature");
        assertThatThrownBy(() -> sign(digest -> null, 1)).isInstanceOf(SigningException.class);
    }

    @Test
    void aBadKeyIsNamedWithoutBeingShown() {
        byte[] payload = Bytes.fromHex("ef" + "01".repeat(32) + "01").toArray();
        String wif = Base58.encode(new ByteWriter()
                .raw(payload)
                .raw(Arrays.copyOf(Hashes.doubleSha256(payload), 4))
                .toArray());
        assertThat(Signer.fromWif(" " + wif + "\n").publicKey()).isEqualTo(KEY.publicKey());

        String mistyped = wif.substring(0, 20) + (wif.charAt(20) == 'a' ? 'b' : 'a') + wif.substring(21);
        assertThatThrownBy(() -> Signer.fromWif(mistyped))
                .hasMessageContaining("checksum")
                .hasMessageNotContaining(wif.substring(0, 10));
        assertThatThrownBy(() -> Signer.fromHex("00".repeat(32))).isInstanceOf(SigningException.class);
        assertThatThrownBy(() -> Signer.fromHex("01".repeat(31))).hasMessageNotContaining("0101");
        assertThat(KEY.toString()).doesNotContain("0101010101");
    }

    @Test
    void aWipedKeySignsNothing() {
        PrivateKeySigner signer = Signer.fromHex("01".repeat(32));
        signer.wipe();
        assertThatThrownBy(() -> signer.sign(new byte[32])).hasMessageContaining("wiped");
    }

    @Test
    void boundsAndExpiryConfineAKey() {
        BiFunction<KeyBounds, Long, IdentityKey> key = (bounds, expiry) -> new IdentityKey(
                1,
                Purpose.AUTHENTICATION,
                SecurityLevel.CRITICAL,
                KeyType.ECDSA_SECP256K1,
                KEY.publicKey(),
                Optional.ofNullable(bounds),
                false,
                OptionalLong.empty(),
                OptionalLong.empty(),
                expiry == null ? OptionalLong.empty() : OptionalLong.of(expiry));
        KeyRule notes = KeyRule.forDocuments(NOTES);
        Instant now = Instant.ofEpochMilli(100);
        assertThat(notes.objection(key.apply(new KeyBounds.Type(NOTES.contract().id(), "note"), 101L), now))
                .isEmpty();
        assertThat(notes.objection(key.apply(new KeyBounds.Type(NOTES.contract().id(), "other"), null), now))
                .contains("is bound to other documents");
        assertThat(notes.objection(key.apply(null, 100L), now)).contains("has expired");
        assertThat(KeyRule.forContractUpdate().objection(key.apply(null, 101L), now))
                .contains("has a budget or an expiry");
    }

    @Test
    void everyTruncationOfSignedBytesIsATypedError() {
        byte[] bytes = sign(KEY, 300).toBytes();
        for (int length = 0; length <= bytes.length + 1; length++) {
            byte[] damaged = Arrays.copyOf(bytes, length);
            if (length != bytes.length) {
                assertThatThrownBy(() -> SignedTransition.fromBytes(damaged)).isInstanceOf(DecodeException.class);
            }
        }
    }
}
