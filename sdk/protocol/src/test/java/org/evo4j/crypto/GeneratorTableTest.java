package org.evo4j.crypto;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Random;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;
import org.bouncycastle.util.BigIntegers;
import org.junit.jupiter.api.Test;

class GeneratorTableTest {
    private static final X9ECParameters CURVE = CustomNamedCurves.getByName("secp256k1");
    private static final GeneratorTable TABLE = new GeneratorTable(CURVE.getG());

    private static void assertAsBouncyCastle(BigInteger scalar) {
        assertThat(TABLE.times(BigIntegers.asUnsignedByteArray(32, scalar)))
                .as(scalar.toString(16))
                .isEqualTo(new FixedPointCombMultiplier().multiply(CURVE.getG(), scalar));
    }

    @Test
    void everyEntryOfEveryTableGivesBouncyCastlesProduct() {
        for (int bit = 0; bit < 256; bit += 6) {
            for (int digit = 1; digit < 64; digit++) {
                BigInteger scalar = BigInteger.valueOf(digit).shiftLeft(bit);
                if (scalar.compareTo(CURVE.getN()) < 0) {
                    assertAsBouncyCastle(scalar);
                }
            }
        }
    }

    @Test
    void soDoRandomScalarsAndThoseNearTheOrder() {
        Random random = new Random(20);
        for (int i = 1; i <= 200; i++) {
            assertAsBouncyCastle(new BigInteger(256, random).mod(CURVE.getN()));
            assertAsBouncyCastle(CURVE.getN().subtract(BigInteger.valueOf(i)));
        }
    }
}
