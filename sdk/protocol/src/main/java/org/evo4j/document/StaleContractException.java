package org.evo4j.document;

import org.evo4j.DecodeException;

/** A stored document holds more than the contract at hand describes. Fetch the contract again. */
public final class StaleContractException extends DecodeException {
    StaleContractException(String message) {
        super(message);
    }
}
