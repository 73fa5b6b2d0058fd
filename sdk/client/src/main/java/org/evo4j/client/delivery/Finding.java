package org.evo4j.client.delivery;

import java.util.Optional;
import org.evo4j.client.Outcome;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.transition.SignedTransition;

/** What the proofs say of one transition. */
public enum Finding {
    COMMITTED,
    /** It has not succeeded, and may yet. */
    OPEN,
    NONCE_SPENT,
    NONCE_SKIPPED,
    CONFLICT,
    UNDECIDABLE;

    /** Whether it is proved that the transition did not and never will take effect. */
    public boolean isFailure() {
        return this == NONCE_SPENT || this == NONCE_SKIPPED || this == CONFLICT;
    }

    /** The outcome of a finding that is a failure or undecidable, given what nodes reported. */
    public Outcome unsuccessful(SignedTransition signed, Optional<ConsensusError> reported) {
        if (isFailure()) {
            return new Outcome.Failed(signed, Outcome.Failed.Cause.valueOf(name()), reported);
        }
        return reported.<Outcome>map(error -> new Outcome.Rejected(signed, error, true))
                .orElseGet(() -> new Outcome.Undecidable(signed));
    }
}
