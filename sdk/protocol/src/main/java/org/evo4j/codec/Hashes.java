package org.evo4j.codec;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.bouncycastle.crypto.digests.RIPEMD160Digest;

/** The hashes behind ids, signatures and key fingerprints. */
public final class Hashes {
    private Hashes() {}

    public static byte[] sha256(byte[]... parts) {
        return hash(newSha256(), parts);
    }

    public static byte[] doubleSha256(byte[]... parts) {
        MessageDigest digest = newSha256();
        return digest.digest(hash(digest, parts));
    }

    /** RIPEMD-160 of SHA-256. */
    public static byte[] hash160(byte[] bytes) {
        RIPEMD160Digest digest = new RIPEMD160Digest();
        digest.update(sha256(bytes), 0, 32);
        byte[] hash = new byte[20];
        digest.doFinal(hash, 0);
        return hash;
    }

    private static byte[] hash(MessageDigest digest, byte[][] parts) {
        for (byte[] part : parts) {
            digest.update(part);
        }
        return digest.digest();
    }

    public static MessageDigest newSha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
