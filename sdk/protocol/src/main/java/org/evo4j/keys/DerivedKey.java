package org.evo4j.keys;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.codec.Base58Check;
import org.evo4j.codec.Hashes;
import org.evo4j.identity.CoreAddress;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.Signer;
import org.jspecify.annotations.Nullable;

/**
 * One key of a {@link Wallet}. It keeps no private key, but asks the wallet for it when needed, so the keys of a scan
 * need no wiping. Two are equal if their paths and public keys are.
 *
 * @since 0.2.0
 */
public final class DerivedKey {
    private final Wallet wallet;
    private final KeyPath path;
    private final Bytes publicKey;
    private final Bytes publicKeyHash;

    DerivedKey(Wallet wallet, KeyPath path, Bytes publicKey) {
        this.wallet = wallet;
        this.path = path;
        this.publicKey = publicKey;
        this.publicKeyHash = Bytes.of(Hashes.hash160(publicKey.toArray()));
    }

    /** Returns the path, such as {@code m/44'/5'/0'/0/0}. */
    public String path() {
        return path.toString();
    }

    /** Returns the compressed public key, as an {@code ECDSA_SECP256K1} identity key holds it. */
    public Bytes publicKey() {
        return publicKey;
    }

    /** Returns the hash of the public key, as an {@code ECDSA_HASH160} identity key holds it. */
    public Bytes publicKeyHash() {
        return publicKeyHash;
    }

    /** Returns this key's address on the Core chain. */
    public CoreAddress coreAddress() {
        return CoreAddress.ofKeyHash(publicKeyHash, wallet.chain());
    }

    /** Returns this key's address on Platform. */
    public PlatformAddress platformAddress() {
        return PlatformAddress.ofKeyHash(publicKeyHash);
    }

    /**
     * Returns a new signer with its own copy of the private key.
     *
     * @throws IllegalStateException if the wallet was wiped
     */
    public PrivateKeySigner signer() {
        byte[] key = wallet.privateKey(path);
        try {
            return Signer.fromBytes(key);
        } finally {
            Arrays.fill(key, (byte) 0);
        }
    }

    /**
     * Returns the secret key in Dash's wallet import format. A string cannot be wiped, so ask only to export the key.
     *
     * @throws IllegalStateException if the wallet was wiped
     */
    public String revealWif() {
        byte[] key = wallet.privateKey(path);
        byte[] payload = new byte[key.length + 2];
        payload[0] = switch (wallet.chain()) {
            case MAINNET -> (byte) 0xcc;
            case TESTNET -> (byte) 0xef;
        };
        System.arraycopy(key, 0, payload, 1, key.length);
        payload[key.length + 1] = 1; // The public key is compressed.
        try {
            return Base58Check.encode(payload);
        } finally {
            Arrays.fill(key, (byte) 0);
            Arrays.fill(payload, (byte) 0);
        }
    }

    /** Returns what {@code evo4j keys derive} prints, which is also the JSON form. None of it is secret. */
    @JsonValue
    public Map<String, Object> toMap() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("path", path());
        json.put("publicKey", publicKey);
        json.put("publicKeyHash", publicKeyHash);
        json.put("coreAddress", coreAddress().toString());
        json.put("platformAddress", platformAddress().toText(wallet.chain()));
        return Collections.unmodifiableMap(json);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DerivedKey that && path.equals(that.path) && publicKey.equals(that.publicKey);
    }

    @Override
    public int hashCode() {
        return publicKey.hashCode();
    }

    /** Shows the path and the public key only. */
    @Override
    public String toString() {
        return "DerivedKey[path=" + path + ", publicKey=" + publicKey + "]";
    }
}
