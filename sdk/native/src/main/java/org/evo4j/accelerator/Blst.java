package org.evo4j.accelerator;

import java.math.BigInteger;
import org.evo4j.Bytes;
import org.evo4j.crypto.Bls;
import org.jspecify.annotations.Nullable;
import supranational.blst.BLST_ERROR;
import supranational.blst.P1_Affine;
import supranational.blst.P2;
import supranational.blst.P2_Affine;
import supranational.blst.Pairing;

/** BLS by blst. */
final class Blst implements Bls {
    private static final String DOMAIN = "BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_NUL_";

    /** One quorum signs many blocks in a row, so its key is decompressed and checked once. */
    private volatile @Nullable CheckedKey lastKey;

    private record CheckedKey(Bytes encoded, P1_Affine point) {}

    Blst() {
        // Loads the library now, while a failure still means falling back rather than a refused signature.
        P1_Affine.generator();
    }

    @Override
    public boolean verify(byte[] publicKey, byte[] message, byte[] signature) {
        // blst would take uncompressed points too.
        if (publicKey.length != KEY_SIZE || signature.length != SIGNATURE_SIZE) {
            return false;
        }
        CheckedKey last = lastKey;
        Bytes encoded = Bytes.of(publicKey);
        boolean checked = last != null && last.encoded().equals(encoded);
        P1_Affine key;
        P2_Affine point;
        try {
            key = last != null && checked ? last.point() : new P1_Affine(publicKey);
            point = new P2_Affine(signature);
        } catch (RuntimeException notAPoint) {
            return false;
        }
        if (point.is_inf() || !point.in_group() || (!checked && (key.is_inf() || !key.in_group()))) {
            return false;
        }
        lastKey = new CheckedKey(encoded, key);
        Pairing pairing = new Pairing(true, DOMAIN);
        if (pairing.aggregate(key, point, message) != BLST_ERROR.BLST_SUCCESS) {
            return false;
        }
        pairing.commit();
        return pairing.finalverify();
    }

    @Override
    public byte[] sign(BigInteger secret, byte[] message) {
        return new P2().hash_to(message, DOMAIN).mult(secret).compress();
    }
}
