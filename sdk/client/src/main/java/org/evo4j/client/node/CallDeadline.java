package org.evo4j.client.node;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.evo4j.TimeSource;
import org.evo4j.client.RetryPolicy;

/** One call's policy and the deadline that all its steps share. */
public record CallDeadline(RetryPolicy policy, TimeSource time, long endNanos, WaitsFor waitsFor) {
    /** A node gets at least this long, if the call has it. */
    private static final Duration SHORTEST_SHARE = Duration.ofSeconds(2);

    private static final int OPTIONAL_ATTEMPTS = 4;

    /** The passing trouble that is waited out until the deadline, without using up the policy's attempts. */
    public enum WaitsFor {
        NOTHING,
        RATE_LIMITS,
        /** Rate limits, and a source of quorum keys or of nodes that is late or down. */
        RATE_LIMITS_AND_SOURCES
    }

    public static CallDeadline start(RetryPolicy policy, TimeSource time, WaitsFor waitsFor) {
        return new CallDeadline(policy, time, time.nanoTime() + policy.timeout().toNanos(), waitsFor);
    }

    /** The deadline for something that the call can do without: a few short attempts, in a small share of its time. */
    public CallDeadline forOptionalStep() {
        Duration share = Collections.min(
                List.of(SHORTEST_SHARE.multipliedBy(2), remaining().dividedBy(3)));
        RetryPolicy brief = policy.withMaxAttempts(Math.min(policy.maxAttempts(), OPTIONAL_ATTEMPTS))
                .withAttemptTimeout(Collections.min(List.of(policy.attemptTimeout(), SHORTEST_SHARE)));
        return new CallDeadline(brief, time, time.nanoTime() + share.toNanos(), WaitsFor.NOTHING);
    }

    public Duration remaining() {
        return Duration.ofNanos(Math.max(0, endNanos - time.nanoTime()));
    }

    public boolean isSpent() {
        return remaining().isZero();
    }

    /** How long one node gets to answer. */
    public Duration forAttempt() {
        return cap(fullAttempt());
    }

    /** Whether a node that was given this long is to blame for not answering. */
    boolean isFair(Duration given) {
        return given.multipliedBy(2).compareTo(fullAttempt()) >= 0;
    }

    /** Shortens a duration to what remains. */
    public Duration cap(Duration duration) {
        return Collections.min(List.of(duration, remaining()));
    }

    /** One silent node must not use up the whole call. */
    private Duration fullAttempt() {
        Duration share = Collections.max(List.of(policy.timeout().dividedBy(2), SHORTEST_SHARE));
        return Collections.min(List.of(policy.attemptTimeout(), policy.timeout(), share));
    }
}
