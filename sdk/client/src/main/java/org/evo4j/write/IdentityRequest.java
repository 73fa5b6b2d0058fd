package org.evo4j.write;

import java.util.List;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.identity.IdentityKey;
import org.evo4j.signing.KeyRing;

/**
 * An operation on an identity. A new key that is not only a hash signs the write too, so the author's signer must be a
 * {@link KeyRing} that holds it.
 *
 * @since 0.2.0
 */
public interface IdentityRequest extends WriteRequest {
    /**
     * Makes an identity with credits from {@linkplain Author#ofAddress the author's address}, which pays the fee too. Its id
     * is the {@code identityId()} of the outcome's transition.
     *
     * @param keys up to six, of which one is a master key
     * @param credits its first balance, at least 200,000
     */
    record Create(List<IdentityKey> keys, long credits) implements IdentityRequest {
        /** Copies the list. */
        public Create {
            keys = List.copyOf(keys);
        }
    }

    /**
     * Pays an identity from the author's address. Like a {@linkplain CreditRequest transfer}, it needs a sole writer before protocol 15.
     *
     * @param identityId any identity that exists
     * @param credits at least 200,000
     */
    record TopUp(Identifier identityId, long credits) implements IdentityRequest {}

    /**
     * Adds and disables keys of the author's identity. Its master key signs.
     *
     * @param add up to six, with ids that the identity does not have yet
     * @param disable the ids of up to ten, which stay disabled for ever
     */
    record UpdateKeys(List<IdentityKey> add, List<Long> disable) implements IdentityRequest {
        /** Copies the lists. */
        public UpdateKeys {
            add = List.copyOf(add);
            disable = List.copyOf(disable);
        }
    }
}
