package org.evo4j.crypto;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.math.ec.ECCurve;
import org.bouncycastle.math.ec.ECLookupTable;
import org.bouncycastle.math.ec.ECPoint;

/**
 * Multiples of a generator, from which a product is a sum with no doubling. Bouncy Castle adds the points, and reads each
 * table in a time that does not depend on the secret. Its own multiplier keeps one table, and doubles as often as it adds.
 *
 * <p>With H as half the generator, a digit d is worth 2d times H, which is (2d - 63) H plus 63 H. The first part is an odd
 * multiple or its negative, so a table needs 32 entries and none is infinity. The second parts add up to a constant.
 */
final class GeneratorTable {
    private static final int DIGIT_BITS = 6;
    private static final int ENTRIES = 1 << (DIGIT_BITS - 1);

    /** For each place of a scalar, its H times 1, 3 and so on to 63. */
    private final List<ECLookupTable> places = new ArrayList<>();

    private final ECPoint constant;

    GeneratorTable(ECPoint generator) {
        ECCurve curve = generator.getCurve();
        ECPoint half = generator.multiply(curve.getOrder().add(BigInteger.ONE).shiftRight(1));
        ECPoint sum = curve.getInfinity();
        for (int bit = 0; bit < curve.getOrder().bitLength(); bit += DIGIT_BITS) {
            ECPoint whole = half.twice();
            ECPoint[] odd = new ECPoint[ENTRIES];
            odd[0] = half;
            for (int entry = 1; entry < ENTRIES; entry++) {
                odd[entry] = odd[entry - 1].add(whole);
            }
            curve.normalizeAll(odd);
            places.add(curve.createCacheSafeLookupTable(odd, 0, ENTRIES));
            sum = sum.add(odd[ENTRIES - 1]);
            half = odd[ENTRIES - 1].add(odd[0]);
        }
        constant = sum.normalize();
    }

    /** The scalar is big-endian, and has as many bytes as the curve's order. */
    ECPoint times(byte[] scalar) {
        ECPoint sum = constant;
        for (int place = 0; place < places.size(); place++) {
            int digit = digit(scalar, place * DIGIT_BITS);
            // Nothing branches on the digit. From 32 up its multiple is positive, and below that the entries run
            // backwards.
            int positive = digit >>> (DIGIT_BITS - 1);
            ECPoint entry = places.get(place).lookup((digit ^ (positive - 1)) & (ENTRIES - 1));
            ECPoint[] bySign = {entry.negate(), entry};
            sum = sum.add(bySign[positive]);
        }
        if (!sum.isValid()) {
            throw new IllegalStateException("a product is not on the curve");
        }
        return sum;
    }

    private static int digit(byte[] scalar, int lowestBit) {
        int at = scalar.length - 1 - lowestBit / 8;
        int twoBytes = (scalar[at] & 0xff) | (at == 0 ? 0 : (scalar[at - 1] & 0xff) << 8);
        return (twoBytes >>> (lowestBit % 8)) & (2 * ENTRIES - 1);
    }
}
