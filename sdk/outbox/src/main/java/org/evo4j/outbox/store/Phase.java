package org.evo4j.outbox.store;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.evo4j.outbox.WriteState;

/**
 * Where a row stands, in more detail than users see. The names are stored, so they never change. docs/architecture.md has
 * the diagram.
 */
public enum Phase {
    /** Submitted in the application's transaction, and not yet put in line behind other writes to its document. */
    NEW,
    /** Behind an earlier write to its document. */
    WAITING,
    QUEUED,
    SENDING,
    /** Refused for a cause that concerns its whole lane. It keeps its nonce, and is signed again once the cause is gone. */
    HELD,
    /** Retried by a person, and to be signed again under its nonce when that is free and its turn has come. */
    RESIGN,
    /** Refused by nodes. Its nonce is open. */
    REFUSED,
    /** Parked. Its nonce is open. */
    STUCK,
    ABANDONING,
    /** Being abandoned, but parked, since nothing could close its nonce. */
    UNCLOSED,
    /** Abandoned by a person who knew that its nonce is open. */
    DISMISSED,
    /** Parked, with nothing left that could run. */
    PARKED,
    COMMITTED,
    REJECTED,
    FAILED,
    ABANDONED;

    /** These hold their nonce. */
    static final List<Phase> IN_FLIGHT = List.of(SENDING, HELD);

    /** These are not sent, so their nonce is free for other writes, but they could still run. */
    static final List<Phase> WATCHED = List.of(RESIGN, REFUSED, STUCK, ABANDONING, UNCLOSED, DISMISSED);

    /** Later writes to the same document wait for these. */
    static final List<Phase> BLOCKING = List.of(WAITING, QUEUED, SENDING, HELD, RESIGN, STUCK, ABANDONING, PARKED);

    public WriteState state() {
        return switch (this) {
            case NEW, WAITING, QUEUED -> WriteState.QUEUED;
            case SENDING, HELD, RESIGN -> WriteState.IN_FLIGHT;
            case ABANDONING -> WriteState.ABANDONING;
            case STUCK, UNCLOSED, PARKED -> WriteState.PARKED;
            case COMMITTED -> WriteState.COMMITTED;
            case REFUSED, REJECTED -> WriteState.REJECTED;
            case FAILED -> WriteState.FAILED;
            case DISMISSED, ABANDONED -> WriteState.ABANDONED;
        };
    }

    public boolean isInFlight() {
        return IN_FLIGHT.contains(this);
    }

    public boolean isWatched() {
        return WATCHED.contains(this);
    }

    /** Whether a person has given it up while it could still run. */
    public boolean isGivenUp() {
        return this == ABANDONING || this == UNCLOSED || this == DISMISSED;
    }

    public boolean isFinished() {
        return this == COMMITTED || this == REJECTED || this == FAILED || this == ABANDONED;
    }

    /** An SQL list of constants, which lets the planner see them. */
    static String sql(Collection<Phase> phases) {
        return phases.stream().map(phase -> "'" + phase + "'").collect(Collectors.joining(", ", "(", ")"));
    }

    static String sql(Predicate<Phase> wanted) {
        return sql(Arrays.stream(values()).filter(wanted).toList());
    }
}
