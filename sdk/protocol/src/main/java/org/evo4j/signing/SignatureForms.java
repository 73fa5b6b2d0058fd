package org.evo4j.signing;

import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.crypto.signers.StandardDSAEncoding;

/** Reads the forms in which key stores return an ECDSA signature. */
final class SignatureForms {
    private static final int LONGEST_DER = 72;

    private SignatureForms() {}

    /** Returns every signature in Platform's form that the bytes could stand for. Recovery tells which is right. */
    static List<byte[]> candidates(byte[] signature) {
        List<byte[]> candidates = new ArrayList<>();
        if (signature.length == 65) {
            add(candidates, new BigInteger(1, signature, 1, 32), new BigInteger(1, signature, 33, 32));
        }
        if (signature.length == 64 || signature.length == 65) {
            add(candidates, new BigInteger(1, signature, 0, 32), new BigInteger(1, signature, 32, 32));
        }
        fromDer(signature).ifPresent(pair -> add(candidates, pair[0], pair[1]));
        return candidates;
    }

    private static Optional<BigInteger[]> fromDer(byte[] signature) {
        if (signature.length < 8 || signature.length > LONGEST_DER || signature[0] != 0x30) {
            return Optional.empty();
        }
        try {
            return Optional.of(StandardDSAEncoding.INSTANCE.decode(Secp256k1.ORDER, signature));
        } catch (IOException | RuntimeException notDer) {
            return Optional.empty();
        }
    }

    private static void add(List<byte[]> candidates, BigInteger r, BigInteger s) {
        for (int recoveryId = 0; recoveryId < 4 && Secp256k1.isScalar(r) && Secp256k1.isScalar(s); recoveryId++) {
            candidates.add(Secp256k1.compact(recoveryId, r, s));
        }
    }
}
