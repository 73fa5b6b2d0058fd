package org.evo4j.client;

import org.evo4j.Identifier;
import org.evo4j.signing.Signer;

/**
 * Who signs and pays for a write.
 *
 * @param id the identity
 * @param signer holds one of its authentication keys
 */
public record Author(Identifier id, Signer signer) {
    /** Shows the identity only, since a signer's own text may hold a secret. */
    @Override
    public String toString() {
        return "Author[" + id + "]";
    }
}
