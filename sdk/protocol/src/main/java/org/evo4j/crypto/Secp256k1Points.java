package org.evo4j.crypto;

import java.util.Optional;

/** The two costly steps of recoverable ECDSA. The rest is shared, so every provider gives the same signatures. */
public interface Secp256k1Points {
    /** Returns the compressed product of the generator and a secret scalar of 32 bytes, above zero and below the order. */
    byte[] timesGenerator(byte[] scalar);

    /**
     * Returns the compressed key that made a signature, if there is one.
     *
     * @param signature r and s, 32 bytes each, both above zero and below the order
     */
    Optional<byte[]> recover(byte[] signature, int recoveryId, byte[] digest);
}
