package org.evo4j.crypto;

import java.math.BigInteger;
import java.util.Optional;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.math.ec.ECAlgorithms;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.util.BigIntegers;

/** secp256k1 in pure Java, on Bouncy Castle's curve arithmetic. */
public final class JavaSecp256k1 implements Secp256k1Points {
    private static final X9ECParameters CURVE = CustomNamedCurves.getByName("secp256k1");

    /** Made at the first signature, since a process that only reads needs none. */
    private static final class Multiples {
        static final GeneratorTable OF_GENERATOR = new GeneratorTable(CURVE.getG());
    }

    @Override
    public byte[] timesGenerator(byte[] scalar) {
        return Multiples.OF_GENERATOR.times(scalar).getEncoded(true);
    }

    @Override
    public Optional<byte[]> recover(byte[] signature, int recoveryId, byte[] digest) {
        BigInteger order = CURVE.getN();
        BigInteger r = new BigInteger(1, signature, 0, 32);
        BigInteger s = new BigInteger(1, signature, 32, 32);
        ECPoint point;
        try {
            byte[] encoded = new byte[33];
            encoded[0] = (byte) (2 + (recoveryId & 1));
            BigIntegers.asUnsignedByteArray(recoveryId < 2 ? r : r.add(order), encoded, 1, 32);
            point = CURVE.getCurve().decodePoint(encoded);
        } catch (IllegalArgumentException notOnCurve) {
            return Optional.empty();
        }
        BigInteger inverse = BigIntegers.modOddInverseVar(order, r);
        ECPoint key = ECAlgorithms.sumOfTwoMultiplies(
                CURVE.getG(),
                new BigInteger(1, digest).negate().multiply(inverse).mod(order),
                point,
                s.multiply(inverse).mod(order));
        return key.isInfinity() ? Optional.empty() : Optional.of(key.getEncoded(true));
    }
}
