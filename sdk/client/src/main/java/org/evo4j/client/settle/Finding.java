package org.evo4j.client.settle;

import java.util.Optional;
import org.evo4j.client.Outcome;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.transition.SignedTransition;

/** What proofs say of one signed write. Outboxes store these names. The most favourable come first. */
public enum Finding {
    /** It ran. */
    COMMITTED,
    /** The nonce is closed and the state is as the write leaves it, but another write could have made that state. */
    MATCHES,
    /** It has not run, and may yet. */
    OPEN,
    /** It cannot run any more, and the state does not show whether it did. */
    UNDECIDABLE,
    /** Its document is absent, which is a failure if nodes confirm that it was charged for one. */
    FAILED_IF_CHARGED,
    /** Its document is absent, which is a failure if nodes agree that it did not run. */
    PRESUMED_FAILED,
    /** These bytes did not run, but their nonce may have gone to a retry of the same write. */
    FAILED_ALONE,
    /** Its nonce is open, but every key that signed it has been disabled. */
    KEYS_DISABLED,
    CONFLICT,
    NONCE_SPENT,
    NONCE_SKIPPED;

    /** Whether it is proved that the write did not and never will take effect. */
    public boolean isFailure() {
        return this == NONCE_SPENT || this == NONCE_SKIPPED || this == CONFLICT || this == KEYS_DISABLED;
    }

    /** Whether the state alone proves that the write ran, or that it did not. */
    public boolean isDecided() {
        return this == COMMITTED || isFailure();
    }

    /** The outcome of a write that did not commit, given the error that nodes agree on. */
    public Outcome unsuccessful(SignedTransition signed, Optional<ConsensusError> reported) {
        if (isFailure()) {
            return new Outcome.Failed(
                    signed,
                    this == KEYS_DISABLED ? Outcome.Failed.Cause.CONFLICT : Outcome.Failed.Cause.valueOf(name()),
                    reported);
        }
        return reported.<Outcome>map(error -> new Outcome.Rejected(signed, error, this != OPEN))
                .orElseGet(() -> new Outcome.Undecidable(signed));
    }
}
