package org.evo4j.signing;

import org.evo4j.Evo4jException;

/** No suitable key was found, or the signer failed or gave a wrong signature. Nothing was sent, and no nonce is lost. */
public final class SigningException extends Evo4jException {
    SigningException(String message) {
        super(message);
    }

    SigningException(String message, Throwable cause) {
        super(message, cause);
    }
}
