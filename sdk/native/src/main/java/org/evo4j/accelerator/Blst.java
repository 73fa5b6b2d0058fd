package org.evo4j.accelerator;

import org.evo4j.crypto.Bls;
import supranational.blst.BLST_ERROR;
import supranational.blst.P1_Affine;
import supranational.blst.P2_Affine;

/** BLS by blst, whose check includes both subgroups. */
final class Blst implements Bls {
    private static final String DOMAIN = "BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_NUL_";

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
        P1_Affine key;
        P2_Affine point;
        try {
            key = new P1_Affine(publicKey);
            point = new P2_Affine(signature);
        } catch (RuntimeException notAPoint) {
            return false;
        }
        return !key.is_inf()
                && !point.is_inf()
                && point.core_verify(key, true, message, DOMAIN) == BLST_ERROR.BLST_SUCCESS;
    }
}
