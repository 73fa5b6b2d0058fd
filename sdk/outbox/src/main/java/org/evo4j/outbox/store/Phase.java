package org.evo4j.outbox.store;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.evo4j.outbox.WriteState;

/**
 * Where a row stands, in more detail than users see. The names are stored, so they never change.
 *
 * <pre>
 * WAITING → QUEUED → SENDING ─┬→ COMMITTED, FAILED, REJECTED or PARKED      the nonce has closed
 *             ↑               ├→ REFUSED ─┬→ COMMITTED, REJECTED or PARKED  once it closes
 *             │               ├→ STUCK ───┴→ RESIGN → SENDING               on a retry
 *             └───────────────┘ the nonce went to another write
 *
 * abandon:  SENDING, RESIGN, REFUSED or STUCK → ABANDONING → ABANDONED, COMMITTED or PARKED
 *           WAITING, QUEUED or PARKED → ABANDONED
 * retry:    PARKED, REJECTED or FAILED → QUEUED
 * </pre>
 */
public enum Phase {
    /** Behind an earlier write to its document. */
    WAITING,
    QUEUED,
    SENDING,
    /** In flight, and to be signed again under its nonce because a person asked for a retry. */
    RESIGN,
    /** Refused by nodes. Not sent any more, but watched, since its nonce is open. */
    REFUSED,
    /** Parked, and watched, since its nonce is open. */
    STUCK,
    ABANDONING,
    /** Parked, with nothing left that could run. */
    PARKED,
    COMMITTED,
    REJECTED,
    FAILED,
    ABANDONED;

    static final List<Phase> IN_FLIGHT = List.of(SENDING, RESIGN, ABANDONING);
    static final List<Phase> WATCHED = List.of(REFUSED, STUCK);

    /** Later writes to the same document wait for these. */
    static final List<Phase> BLOCKING = List.of(WAITING, QUEUED, SENDING, RESIGN, STUCK, ABANDONING, PARKED);

    public WriteState state() {
        return switch (this) {
            case WAITING, QUEUED -> WriteState.QUEUED;
            case SENDING, RESIGN -> WriteState.IN_FLIGHT;
            case ABANDONING -> WriteState.ABANDONING;
            case STUCK, PARKED -> WriteState.PARKED;
            case COMMITTED -> WriteState.COMMITTED;
            case REFUSED, REJECTED -> WriteState.REJECTED;
            case FAILED -> WriteState.FAILED;
            case ABANDONED -> WriteState.ABANDONED;
        };
    }

    /** Whether its bytes are being sent, so that its nonce goes to no other write. */
    public boolean isSending() {
        return this == SENDING || this == RESIGN;
    }

    /** Whether it is no longer sent, but could still run. */
    public boolean isWatched() {
        return WATCHED.contains(this);
    }

    boolean isFinished() {
        return this != REFUSED && !BLOCKING.contains(this);
    }

    /** An SQL list of constants, which lets the planner see them. */
    static String sql(Collection<Phase> phases) {
        return phases.stream().map(phase -> "'" + phase + "'").collect(Collectors.joining(", ", "(", ")"));
    }
}
