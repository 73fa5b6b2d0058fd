package org.evo4j.accelerator;

import static org.assertj.core.api.Assertions.assertThat;

import fr.acinq.secp256k1.Secp256k1;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.bouncycastle.crypto.bls.BLS12_381BasicScheme;
import org.bouncycastle.crypto.bls.BLS12_381Serialization;
import org.bouncycastle.util.BigIntegers;
import org.evo4j.Bytes;
import org.evo4j.crypto.Curves;
import org.evo4j.crypto.JavaBls;
import org.evo4j.crypto.JavaSecp256k1;
import org.evo4j.signing.Signer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import supranational.blst.P1;
import supranational.blst.P1_Affine;
import supranational.blst.P2_Affine;

/** The native libraries and pure Java give the same points, signatures and verdicts. */
class DifferentialTest {
    private static final BigInteger ORDER =
            new BigInteger("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 16);
    private static final BigInteger G1_ORDER =
            new BigInteger("73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001", 16);

    private final Random random = new Random(8);
    private final byte[] message = bytes(32);
    private final BigInteger secret = new BigInteger(250, random);
    private final byte[] key = BLS12_381Serialization.compressG1(BLS12_381BasicScheme.skToPk(secret));
    private final byte[] signature = BLS12_381Serialization.compressG2(BLS12_381BasicScheme.sign(secret, message));

    private byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }

    private static byte[] point(String head, int size) {
        return Arrays.copyOf(Bytes.fromHex(head).toArray(), size);
    }

    private static void bothSay(boolean verdict, byte[] key, byte[] message, byte[] signature) {
        assertThat(new JavaBls().verify(key, message, signature)).as("Java").isEqualTo(verdict);
        assertThat(Curves.bls().verify(key, message, signature)).as("blst").isEqualTo(verdict);
    }

    @BeforeEach
    void librariesAreFound() {

        assertThat(Curves.bls()).isInstanceOf(Blst.class);
        assertThat(Curves.bls().sign(secret, message))
                .isEqualTo(new JavaBls().sign(secret, message))
                .isEqualTo(signature);
        assertThat(Curves.secp256k1()).isInstanceOf(LibSecp256k1.class);
    }

    @Test
    void validAndAlteredSignatures() {
        bothSay(true, key, message, signature);
        bothSay(false, key, bytes(32), signature);
        for (int i = 0; i < 40; i++) {
            // The first three bits are the flags.
            byte[] part = i % 2 == 0 ? key : signature;
            int bit = i < 6 ? 7 - i / 2 : random.nextInt(8 * part.length);
            part[bit / 8] ^= (byte) (1 << (bit % 8));
            bothSay(false, key, message, signature);
            part[bit / 8] ^= (byte) (1 << (bit % 8));
        }
    }

    @Test
    void infinityAndMalformedPoints() {
        bothSay(false, point("c0", 48), message, point("c0", 96));
        for (String head : List.of("c0", "e0", "c001", "80", "40", "00", "9f" + "ff".repeat(47))) {
            bothSay(false, point(head, 48), message, signature);
            bothSay(false, key, message, point(head, 96));
        }
        bothSay(false, new byte[0], message, new byte[0]);
        bothSay(false, new P1_Affine(key).serialize(), message, signature);
        bothSay(false, key, message, new P2_Affine(signature).serialize());
    }

    @Test
    void pointsOnTheCurveButOutsideTheSubgroup() {
        // A key plus a point of small order pairs exactly as the key does, so only the subgroup check refuses it.
        P1 torsion = this.<P1_Affine>onCurve(48, P1_Affine::new).to_jacobian().mult(G1_ORDER);
        assertThat(torsion.is_inf()).isFalse();
        bothSay(false, torsion.add(new P1_Affine(key)).compress(), message, signature);

        P2_Affine stray = onCurve(96, P2_Affine::new);
        assertThat(stray.in_group()).isFalse();
        bothSay(false, key, message, stray.compress());
    }

    private <T> T onCurve(int size, Function<byte[], T> decompress) {
        for (int x = 1; ; x++) {
            byte[] encoded = point("80", size);
            encoded[size - 1] = (byte) x;
            try {
                return decompress.apply(encoded);
            } catch (RuntimeException offCurve) {
                assertThat(x).isLessThan(100);
            }
        }
    }

    @Test
    void signaturesEqualThoseOfLibsecp256k1Itself() {
        List<byte[]> keys =
                new ArrayList<>(Stream.generate(() -> bytes(32)).limit(200).toList());
        keys.add(BigIntegers.asUnsignedByteArray(32, BigInteger.ONE));
        keys.add(BigIntegers.asUnsignedByteArray(32, ORDER.subtract(BigInteger.ONE)));
        for (byte[] scalar : keys) {
            byte[] publicKey = new JavaSecp256k1().timesGenerator(scalar);
            assertThat(new LibSecp256k1().timesGenerator(scalar)).isEqualTo(publicKey);

            byte[] digest = bytes(32);
            byte[] signed = Signer.fromBytes(scalar).sign(digest);
            byte[] pair = Arrays.copyOfRange(signed, 1, 65);
            assertThat(pair).isEqualTo(Secp256k1.get().sign(digest, scalar));
            assertThat(new JavaSecp256k1().recover(pair, signed[0] - 31, digest))
                    .contains(publicKey);
        }
    }

    @Test
    void recoveryAgreesOnAnyNumbers() {
        Set<Boolean> seen = new HashSet<>();
        for (int i = 0; i < 400; i++) {
            byte[] pair = bytes(64);
            // Recovery ids 2 and 3 name a point only for a small r.
            Arrays.fill(pair, 0, i % 3 == 0 ? 17 : 0, (byte) 0);
            Optional<Bytes> java =
                    new JavaSecp256k1().recover(pair, i % 4, message).map(Bytes::of);
            assertThat(new LibSecp256k1().recover(pair, i % 4, message).map(Bytes::of))
                    .isEqualTo(java);
            seen.add(java.isPresent());
        }
        assertThat(seen).hasSize(2);
    }
}
