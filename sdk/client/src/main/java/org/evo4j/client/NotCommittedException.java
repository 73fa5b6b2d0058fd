package org.evo4j.client;

import org.evo4j.Evo4jException;

/** A write that was expected to commit did not, or not yet. */
public final class NotCommittedException extends Evo4jException {
    private final Outcome outcome;

    NotCommittedException(Outcome outcome) {
        super(outcome.toString());
        this.outcome = outcome;
    }

    /** Returns what is known, with the signed transition to resume with. */
    public Outcome outcome() {
        return outcome;
    }
}
