package org.evo4j.signing;

import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.jspecify.annotations.Nullable;

/** No suitable key was found, or the signer failed or gave a wrong signature. Nothing was sent, and no nonce is lost. */
public final class SigningException extends Evo4jException {
    SigningException(String message) {
        super(message);
    }

    SigningException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /**
     * Returns this error with the identity that could not sign.
     *
     * @since 0.2.0
     */
    public SigningException of(Identifier identityId) {
        return new SigningException("identity " + identityId + ": " + getMessage(), getCause());
    }
}
