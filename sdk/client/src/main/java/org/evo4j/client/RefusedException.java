package org.evo4j.client;

import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.consensus.ConsensusError;

/** The proved state shows that nodes would refuse a write, so it was not signed and cost nothing. */
public final class RefusedException extends Evo4jException {
    private final ConsensusError error;

    /** Creates the local form of the error that a node would give. */
    public RefusedException(ConsensusError error) {
        super("nodes would refuse this write: " + error);
        this.error = error;
    }

    /**
     * Creates the same for an error that does not itself name the identity.
     *
     * @since 0.2.0
     */
    public RefusedException(ConsensusError error, Identifier identityId) {
        super("nodes would refuse this write of identity " + identityId + ": " + error);
        this.error = error;
    }

    /** Returns the error that a node would give. */
    public ConsensusError error() {
        return error;
    }
}
