package org.evo4j.signing;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.HexFormat;
import org.evo4j.Bytes;
import org.evo4j.codec.Base58;
import org.evo4j.codec.Hashes;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;

/** A signer whose key is in this process's memory. Its signatures are deterministic (RFC 6979). */
public final class PrivateKeySigner implements Signer {
    private static final int MAINNET_PREFIX = 0xcc;
    private static final int TESTNET_PREFIX = 0xef;

    private final byte[] key;
    private final Bytes publicKey;
    private final Bytes publicKeyHash;
    private volatile boolean wiped;

    PrivateKeySigner(byte[] key) {
        if (!Secp256k1.isPrivateKey(key)) {
            throw new SigningException("a private key is 32 bytes, above zero and below the order of secp256k1");
        }
        this.key = key;
        this.publicKey = Bytes.of(Secp256k1.publicKey(key));
        this.publicKeyHash = Bytes.of(Hashes.hash160(publicKey.toArray()));
    }

    static PrivateKeySigner parseHex(String hex) {
        if (!hex.matches("[0-9a-fA-F]{64}")) {
            throw new SigningException("a private key in hex has exactly 64 hex digits");
        }
        return new PrivateKeySigner(HexFormat.of().parseHex(hex));
    }

    static PrivateKeySigner parseWif(String wif) {
        byte[] bytes = wif.matches("[1-9A-HJ-NP-Za-km-z]{51,52}") ? Base58.decode(wif) : new byte[0];
        try {
            int end = bytes.length - 4;
            if (end != 33 && end != 34) {
                throw new SigningException("a private key in WIF has 51 or 52 base58 characters");
            }
            if (!Arrays.equals(Hashes.doubleSha256(Arrays.copyOf(bytes, end)), 0, 4, bytes, end, bytes.length)) {
                throw new SigningException("the checksum of the WIF key is wrong; look for a mistyped character");
            }
            if ((bytes[0] & 0xff) != MAINNET_PREFIX && (bytes[0] & 0xff) != TESTNET_PREFIX) {
                throw new SigningException("the WIF key is not for Dash's mainnet or testnet");
            }
            return new PrivateKeySigner(Arrays.copyOfRange(bytes, 1, 33));
        } finally {
            Arrays.fill(bytes, (byte) 0);
        }
    }

    /** Returns the 65 bytes that Platform expects: a recovery header, r and a low s. */
    @Override
    public byte[] sign(byte[] digest) {
        return sign(digest, new byte[0]);
    }

    byte[] sign(byte[] digest, byte[] salt) {
        if (digest.length != 32) {
            throw new IllegalArgumentException("a digest has 32 bytes, not " + digest.length);
        }
        byte[] copy = key.clone();
        try {
            // Checked after the copy, so that a key wiped meanwhile never signs.
            if (wiped) {
                throw new SigningException("this signer's key was wiped");
            }
            return Secp256k1.sign(copy, digest, salt);
        } finally {
            Arrays.fill(copy, (byte) 0);
        }
    }

    /** Returns the compressed public key, as an {@code ECDSA_SECP256K1} identity key holds it. */
    public Bytes publicKey() {
        return publicKey;
    }

    /** Returns the hash of the public key, as an {@code ECDSA_HASH160} identity key holds it. */
    public Bytes publicKeyHash() {
        return publicKeyHash;
    }

    /** Overwrites this signer's copy of the key. It signs nothing afterwards. */
    public void wipe() {
        wiped = true;
        Arrays.fill(key, (byte) 0);
    }

    /** Shows the public key only. */
    @Override
    @JsonValue
    public String toString() {
        return "PrivateKeySigner[publicKey=" + publicKey + "]";
    }

    boolean holds(IdentityKey identityKey) {
        return identityKey.data().equals(identityKey.type() == KeyType.ECDSA_HASH160 ? publicKeyHash : publicKey);
    }
}
