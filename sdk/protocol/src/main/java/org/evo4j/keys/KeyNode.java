package org.evo4j.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigInteger;
import java.util.Arrays;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.util.BigIntegers;
import org.bouncycastle.util.Pack;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.crypto.Curves;
import org.jspecify.annotations.Nullable;

/** An extended private key of BIP-32. For one thread at a time. */
final class KeyNode {
    private static final int SIZE = 32;
    private static final BigInteger ORDER =
            CustomNamedCurves.getByName("secp256k1").getN();

    private final byte[] key;
    private final byte[] chainCode;
    private @Nullable Bytes publicKey;

    /** Takes the output of HMAC-SHA512, and overwrites it. */
    private KeyNode(byte[] hash, BigInteger parentKey) {
        BigInteger offset = new BigInteger(1, hash, 0, SIZE);
        BigInteger sum = offset.add(parentKey).mod(ORDER);
        this.key = BigIntegers.asUnsignedByteArray(SIZE, sum);
        this.chainCode = Arrays.copyOfRange(hash, SIZE, 2 * SIZE);
        Arrays.fill(hash, (byte) 0);
        // Fewer than one path in 2^127.
        if (offset.compareTo(ORDER) >= 0 || sum.signum() == 0) {
            throw new Evo4jException("BIP-32 has no key on this path; use the next index");
        }
    }

    static KeyNode master(byte[] seed) {
        return new KeyNode(hmac("Bitcoin seed".getBytes(US_ASCII), seed), BigInteger.ZERO);
    }

    KeyNode child(int step) {
        byte[] number = Pack.intToBigEndian(step);
        byte[] hash = KeyPath.isHardened(step)
                ? hmac(chainCode, new byte[1], key, number)
                : hmac(chainCode, publicKey().toArray(), number);
        return new KeyNode(hash, new BigInteger(1, key));
    }

    /** Returns a copy, which the caller overwrites. */
    byte[] privateKey() {
        return key.clone();
    }

    /** The costly step, which hardened children do not need and the others share. */
    Bytes publicKey() {
        if (publicKey == null) {
            publicKey = Bytes.of(Curves.secp256k1().timesGenerator(key));
        }
        return publicKey;
    }

    void wipe() {
        Arrays.fill(key, (byte) 0);
        Arrays.fill(chainCode, (byte) 0);
    }

    private static byte[] hmac(byte[] key, byte[]... parts) {
        HMac mac = new HMac(new SHA512Digest());
        mac.init(new KeyParameter(key));
        for (byte[] part : parts) {
            mac.update(part, 0, part.length);
        }
        byte[] hash = new byte[mac.getMacSize()];
        mac.doFinal(hash, 0);
        return hash;
    }
}
