package org.evo4j.signing;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.util.BigIntegers;
import org.evo4j.crypto.Curves;

/** Recoverable ECDSA with deterministic nonces. A signature is a header, r and s: 65 bytes. */
final class Secp256k1 {
    private static final int COMPRESSED_HEADER = 31;
    private static final int ODD_Y = 3;

    static final BigInteger ORDER =
            new BigInteger("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 16);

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
        return Curves.secp256k1().timesGenerator(key);
    }

    /** A salt gives another valid signature. Without one, it is that of RFC 6979. */
    static byte[] sign(byte[] key, byte[] digest, byte[] salt) {
        BigInteger secret = new BigInteger(1, key);
        HMacDSAKCalculator nonces = new HMacDSAKCalculator(new JdkSha256());
        nonces.init(ORDER, secret, salt.length == 0 ? digest : salted(key, digest, salt));
        while (true) {
            BigInteger k = nonces.nextK();
            byte[] point = Curves.secp256k1().timesGenerator(BigIntegers.asUnsignedByteArray(32, k));
            BigInteger x = new BigInteger(1, point, 1, 32);
            BigInteger r = x.mod(ORDER);
            BigInteger s = BigIntegers.modOddInverse(ORDER, k)
                    .multiply(new BigInteger(1, digest).add(secret.multiply(r)))
                    .mod(ORDER);
            if (r.signum() != 0 && s.signum() != 0) {
                int recoveryId = ((point[0] == ODD_Y) != isHigh(s) ? 1 : 0) | (x.equals(r) ? 0 : 2);
                return compact(recoveryId, r, s);
            }
        }
    }

    /** Keyed, so that no one can ask for the plain signature of a digest that would share this one's secret nonce. */
    private static byte[] salted(byte[] key, byte[] digest, byte[] salt) {
        HMac mac = new HMac(new JdkSha256());
        mac.init(new KeyParameter(key));
        mac.update(digest, 0, digest.length);
        mac.update(salt, 0, salt.length);
        byte[] seed = new byte[mac.getMacSize()];
        mac.doFinal(seed, 0);
        return seed;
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
        return Curves.secp256k1().recover(Arrays.copyOfRange(signature, 1, 65), recoveryId, digest);
    }
}
