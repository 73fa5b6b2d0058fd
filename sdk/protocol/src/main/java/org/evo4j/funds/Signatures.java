package org.evo4j.funds;

import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;

/**
 * All signatures of a {@link FundsTransition}.
 *
 * @param keyId the identity's key that signs, if an identity does
 * @param signature by that key or by an asset lock's; otherwise empty
 * @param ofNewKeys one for each new key; that of a key which is only a hash is empty
 * @param witnesses one for each input
 */
public record Signatures(long keyId, Bytes signature, List<Bytes> ofNewKeys, List<Witness> witnesses) {
    /** One signature for the address of a key, or those that a script asks for. */
    public record Witness(List<Bytes> signatures, Optional<Bytes> script) {
        public static Witness of(Bytes signature) {
            return new Witness(List.of(signature), Optional.empty());
        }
    }
}
