package org.evo4j.client.settle;

import org.evo4j.ProtocolVersion;
import org.evo4j.nonce.NonceState;

/** A lane's proved nonces at one block. */
public record LaneState(NonceState nonces, long height, ProtocolVersion protocol) {
    public boolean isOpen(long nonce) {
        return nonces.status(nonce) == NonceState.Status.OPEN;
    }
}
