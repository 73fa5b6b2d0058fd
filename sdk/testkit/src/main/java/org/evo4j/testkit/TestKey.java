package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.Bytes;
import org.evo4j.codec.Base58;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.Signer;

/** A key pair of a simulated identity. Its private key follows from a number, so anyone can work it out. */
public final class TestKey {
    private static final int TESTNET_WIF_PREFIX = 0xef;

    /** Deriving a public key is the dearest part of starting a network, so networks share them. */
    private static final Map<Integer, TestKey> KNOWN = new ConcurrentHashMap<>();

    private final byte[] secret;
    private final Bytes publicKey;

    private TestKey(int number) {
        secret = Hashes.sha256(("evo4j test key " + number).getBytes(UTF_8));
        publicKey = signer().publicKey();
    }

    /** Returns the key with this number. A devnet's own identities use negative numbers. */
    public static TestKey of(int number) {
        return KNOWN.computeIfAbsent(number, TestKey::new);
    }

    /** Returns it as an {@code ECDSA_SECP256K1} key of an identity. */
    public IdentityKey as(long keyId, Purpose purpose, SecurityLevel level) {
        return IdentityKey.of(keyId, purpose, level, KeyType.ECDSA_SECP256K1, publicKey);
    }

    /**
     * Returns the Platform address that it spends from.
     *
     * @since 0.2.0
     */
    public PlatformAddress address() {
        return PlatformAddress.ofKeyHash(Bytes.of(Hashes.hash160(publicKey.toArray())));
    }

    /** Returns a new signer for it. */
    public PrivateKeySigner signer() {
        return Signer.fromBytes(secret);
    }

    /** Returns the private key in wallet import format. */
    public String wif() {
        ByteWriter wif = new ByteWriter().u8(TESTNET_WIF_PREFIX).raw(secret).bool(true);
        return Base58.encode(
                wif.raw(Arrays.copyOf(Hashes.doubleSha256(wif.toArray()), 4)).toArray());
    }
}
