package org.evo4j.client;

import org.evo4j.Identifier;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.signing.KeyRing;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.Signer;

/**
 * Who signs and pays for a write.
 *
 * @param id the identity
 * @param signer holds one of its keys, or as a {@link KeyRing} several
 */
public record Author(Identifier id, Signer signer) {
    /**
     * Returns the author of writes that spend from the Platform address of this key.
     *
     * @param newKeys the keys of an identity that it will create
     * @since 0.2.0
     */
    public static Author ofAddress(PrivateKeySigner key, PrivateKeySigner... newKeys) {
        return new Author(
                PlatformAddress.ofKeyHash(key.publicKeyHash()).authorId(),
                KeyRing.of(key).with(newKeys));
    }

    /** Shows the identity only, since a signer's own text may hold a secret. */
    @Override
    public String toString() {
        return "Author[" + id + "]";
    }
}
