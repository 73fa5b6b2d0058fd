package org.evo4j.client;

import org.evo4j.Evo4jException;
import org.evo4j.Identifier;

/** So many prepared writes are unsettled that nodes would refuse another nonce. None was taken. */
public final class NonceWindowFullException extends Evo4jException {
    /** Creates an error that names the oldest unsettled nonce. */
    public NonceWindowFullException(Identifier identityId, long oldest) {
        super(
                "identity " + identityId + " has a full window of unsettled writes from nonce " + oldest
                        + " on; broadcast them, release those that were never sent, or use the outbox, which queues any number");
    }
}
