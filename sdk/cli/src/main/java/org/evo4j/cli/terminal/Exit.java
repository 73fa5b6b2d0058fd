package org.evo4j.cli.terminal;

import org.evo4j.client.Outcome;

/** How a command ended, from best to worst. */
public enum Exit {
    DONE(0),
    PENDING(3),
    FAILED(1),
    USAGE(2);

    private final int code;

    Exit(int code) {
        this.code = code;
    }

    public static Exit of(Outcome outcome) {
        return outcome instanceof Outcome.Committed ? DONE : outcome instanceof Outcome.Pending ? PENDING : FAILED;
    }

    public int code() {
        return code;
    }

    /** Returns the worse of the two. */
    public Exit and(Exit other) {
        return compareTo(other) >= 0 ? this : other;
    }
}
