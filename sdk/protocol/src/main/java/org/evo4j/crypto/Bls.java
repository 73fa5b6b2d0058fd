package org.evo4j.crypto;

/** Checks BLS12-381 signatures of the basic scheme, with keys in G1. */
public interface Bls {
    int KEY_SIZE = 48;
    int SIGNATURE_SIZE = 96;

    /** Whether key and signature are compressed points of their subgroups, not infinity, and the signature holds. */
    boolean verify(byte[] publicKey, byte[] message, byte[] signature);
}
