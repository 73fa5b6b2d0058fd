package org.evo4j.crypto;

import java.math.BigInteger;
import org.bouncycastle.crypto.bls.BLS12_381BasicScheme;
import org.bouncycastle.crypto.bls.BLS12_381G1;
import org.bouncycastle.crypto.bls.BLS12_381G2HashToCurve;
import org.bouncycastle.crypto.bls.BLS12_381G2Point;
import org.bouncycastle.crypto.bls.BLS12_381Serialization;
import org.bouncycastle.math.ec.ECPoint;

/** BLS in pure Java, by Bouncy Castle, whose check includes both subgroups. */
public final class JavaBls implements Bls {
    @Override
    public boolean verify(byte[] publicKey, byte[] message, byte[] signature) {
        ECPoint key;
        BLS12_381G2Point point;
        try {
            key = BLS12_381Serialization.decompressG1(publicKey, BLS12_381G1.createCurve());
            point = BLS12_381Serialization.decompressG2(signature);
        } catch (IllegalArgumentException notAPoint) {
            return false;
        }
        return !point.isInfinity() && BLS12_381BasicScheme.verify(key, message, point);
    }

    static byte[] signature(BigInteger secret, byte[] message) {
        return BLS12_381Serialization.compressG2(new BLS12_381G2HashToCurve(BLS12_381BasicScheme.DST)
                .hashToCurve(message)
                .multiply(secret));
    }
}
