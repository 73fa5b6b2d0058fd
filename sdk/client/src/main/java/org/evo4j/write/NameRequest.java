package org.evo4j.write;

import java.security.SecureRandom;
import org.evo4j.Bytes;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.WriteOptions;
import org.evo4j.kind.document.NameRegisterKind;
import org.evo4j.name.Name;
import org.evo4j.transition.SignedTransition;

/**
 * An operation on a name.
 *
 * @since 0.2.0
 */
public interface NameRequest extends WriteRequest {
    /**
     * Registers a name for the author. That takes two transitions: a preorder, which hides the name, and then the domain.
     * An outbox takes both as one write. {@link PlatformClient#prepare} gives whichever is next, so without an outbox,
     * store the request and prepare it again after each commit.
     *
     * <p>A {@linkplain Name#isContested() contested} name needs {@link WriteOptions#withMaxContestFund}, and belongs to the
     * author only once it has won the vote.
     *
     * @param name which one
     * @param salt 32 random bytes, which hide the name up to protocol 14. Writes that differ only in it are the same
     */
    record Register(Name name, Bytes salt) implements NameRequest {
        private static final int SALT_SIZE = 32;

        /** Checks the size of the salt. */
        public Register {
            if (salt.size() != SALT_SIZE) {
                throw new IllegalArgumentException("a salt has exactly 32 bytes, not " + salt.size());
            }
        }

        /** Creates one with a new salt. */
        public Register(Name name) {
            this(name, newSalt());
        }

        /** Whether a transition that was prepared for this request is its last. */
        public boolean isCompletedBy(SignedTransition signed) {
            return new NameRegisterKind().isLast(signed);
        }

        /** Leaves out the salt. */
        @Override
        public String toString() {
            return "the registration of " + name;
        }

        private static Bytes newSalt() {
            byte[] salt = new byte[SALT_SIZE];
            new SecureRandom().nextBytes(salt);
            return Bytes.of(salt);
        }
    }
}
