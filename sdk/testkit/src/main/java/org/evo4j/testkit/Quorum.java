package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.bouncycastle.crypto.bls.BLS12_381BasicScheme;
import org.bouncycastle.crypto.bls.BLS12_381Serialization;
import org.evo4j.Bytes;
import org.evo4j.codec.Hashes;
import org.evo4j.crypto.Curves;

/** A test quorum. Its secret key is a small number, which protects nothing and makes signing quick. */
record Quorum(int number) {
    /** The type of a local network's quorums. */
    static final int TYPE = 106;

    private static final Map<Quorum, Bytes> PUBLIC_KEYS = new ConcurrentHashMap<>();

    Bytes hash() {
        return Bytes.of(Hashes.sha256(("evo4j test quorum " + number).getBytes(UTF_8)));
    }

    Bytes publicKey() {
        return PUBLIC_KEYS.computeIfAbsent(
                this, quorum -> Bytes.of(BLS12_381Serialization.compressG1(BLS12_381BasicScheme.skToPk(secret()))));
    }

    byte[] sign(byte[] digest) {
        return Curves.bls().sign(secret(), digest);
    }

    private BigInteger secret() {
        return BigInteger.valueOf(number + 2L);
    }
}
