package org.evo4j.accelerator;

import fr.acinq.secp256k1.Secp256k1;
import fr.acinq.secp256k1.Secp256k1Exception;
import java.util.Optional;
import org.evo4j.crypto.Secp256k1Points;

/** Points by libsecp256k1. Its own signing call gives no recovery id, and finding one would cost more than signing. */
final class LibSecp256k1 implements Secp256k1Points {
    private final Secp256k1 library = Secp256k1.get();

    LibSecp256k1() {
        // Calls into the library now, while a failure still means falling back.
        library.secKeyVerify(new byte[32]);
    }

    @Override
    public byte[] timesGenerator(byte[] scalar) {
        return library.pubKeyCompress(library.pubkeyCreate(scalar));
    }

    @Override
    public Optional<byte[]> recover(byte[] signature, int recoveryId, byte[] digest) {
        try {
            return Optional.of(library.pubKeyCompress(library.ecdsaRecover(signature, digest, recoveryId)));
        } catch (Secp256k1Exception noSuchKey) {
            return Optional.empty();
        }
    }
}
