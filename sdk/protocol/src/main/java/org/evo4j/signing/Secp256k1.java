package org.evo4j.signing;

import java.math.BigInteger;
import java.util.Optional;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.math.ec.ECAlgorithms;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;
import org.bouncycastle.util.BigIntegers;

/** Recoverable ECDSA on Bouncy Castle's curve arithmetic. A signature is a header, r and s: 65 bytes. */
final class Secp256k1 {
    private static final X9ECParameters CURVE = CustomNamedCurves.getByName("secp256k1");
    private static final int COMPRESSED_HEADER = 31;

    static final BigInteger ORDER = CURVE.getN();

    private static final BigInteger HALF_ORDER = ORDER.shiftRight(1);

    private Secp256k1() {}

    static boolean isPrivateKey(byte[] key) {
        return key.length == 32 && isScalar(new BigInteger(1, key));
    }

    static boolean isScalar(BigInteger number) {
        return number.signum() > 0 && number.compareTo(ORDER) < 0;
    }

    static boolean isHigh(BigInteger s) {
        return s.compareTo(HALF_ORDER) > 0;
    }

    static byte[] publicKey(byte[] key) {
        return timesGenerator(new BigInteger(1, key)).getEncoded(true);
    }

    static byte[] sign(byte[] key, byte[] digest) {
        BigInteger secret = new BigInteger(1, key);
        HMacDSAKCalculator nonces = new HMacDSAKCalculator(new SHA256Digest());
        nonces.init(ORDER, secret, digest);
        while (true) {
            BigInteger k = nonces.nextK();
            ECPoint point = timesGenerator(k);
            BigInteger x = point.getAffineXCoord().toBigInteger();
            BigInteger r = x.mod(ORDER);
            BigInteger s = BigIntegers.modOddInverse(ORDER, k)
                    .multiply(new BigInteger(1, digest).add(secret.multiply(r)))
                    .mod(ORDER);
            if (r.signum() != 0 && s.signum() != 0) {
                int recoveryId = (point.getAffineYCoord().testBitZero() != isHigh(s) ? 1 : 0) | (x.equals(r) ? 0 : 2);
                return compact(recoveryId, r, s);
            }
        }
    }

    /** Lowers s. The recovery id is that of the lowered signature. */
    static byte[] compact(int recoveryId, BigInteger r, BigInteger s) {
        byte[] signature = new byte[65];
        signature[0] = (byte) (COMPRESSED_HEADER + recoveryId);
        BigIntegers.asUnsignedByteArray(r, signature, 1, 32);
        BigIntegers.asUnsignedByteArray(isHigh(s) ? ORDER.subtract(s) : s, signature, 33, 32);
        return signature;
    }

    /** Returns the compressed key that made a signature, or nothing if it is malformed or has a high s. */
    static Optional<byte[]> recover(byte[] signature, byte[] digest) {
        if (signature.length != 65 || signature[0] < COMPRESSED_HEADER || signature[0] > COMPRESSED_HEADER + 3) {
            return Optional.empty();
        }
        int recoveryId = signature[0] - COMPRESSED_HEADER;
        BigInteger r = new BigInteger(1, signature, 1, 32);
        BigInteger s = new BigInteger(1, signature, 33, 32);
        if (!isScalar(r) || !isScalar(s) || isHigh(s)) {
            return Optional.empty();
        }
        ECPoint point;
        try {
            byte[] encoded = new byte[33];
            encoded[0] = (byte) (2 + (recoveryId & 1));
            BigIntegers.asUnsignedByteArray(recoveryId < 2 ? r : r.add(ORDER), encoded, 1, 32);
            point = CURVE.getCurve().decodePoint(encoded);
        } catch (IllegalArgumentException notOnCurve) {
            return Optional.empty();
        }
        BigInteger inverse = BigIntegers.modOddInverseVar(ORDER, r);
        ECPoint key = ECAlgorithms.sumOfTwoMultiplies(
                CURVE.getG(),
                new BigInteger(1, digest).negate().multiply(inverse).mod(ORDER),
                point,
                s.multiply(inverse).mod(ORDER));
        return key.isInfinity() ? Optional.empty() : Optional.of(key.getEncoded(true));
    }

    private static ECPoint timesGenerator(BigInteger scalar) {
        return new FixedPointCombMultiplier().multiply(CURVE.getG(), scalar).normalize();
    }
}
