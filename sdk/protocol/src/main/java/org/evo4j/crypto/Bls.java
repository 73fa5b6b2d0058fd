package org.evo4j.crypto;

import java.math.BigInteger;

/** Checks BLS12-381 signatures of the basic scheme, with keys in G1. */
public interface Bls {
    int KEY_SIZE = 48;
    int SIGNATURE_SIZE = 96;

    /** Whether key and signature are compressed points of their subgroups, not infinity, and the signature holds. */
    boolean verify(byte[] publicKey, byte[] message, byte[] signature);

    /** Signs for a simulated quorum. It takes no care to hide the key. */
    default byte[] sign(BigInteger secret, byte[] message) {
        return JavaBls.signature(secret, message);
    }
}
