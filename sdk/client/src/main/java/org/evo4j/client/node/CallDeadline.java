package org.evo4j.client.node;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.evo4j.TimeSource;
import org.evo4j.client.RetryPolicy;

/**
 * One call's policy and the deadline that all its steps share.
 *
 * @param countsThrottled whether a throttled request uses up one of the policy's attempts
 */
public record CallDeadline(RetryPolicy policy, TimeSource time, long endNanos, boolean countsThrottled) {
    public static CallDeadline start(RetryPolicy policy, TimeSource time) {
        return new CallDeadline(policy, time, time.nanoTime() + policy.timeout().toNanos(), false);
    }

    public CallDeadline countingThrottled() {
        return new CallDeadline(policy, time, endNanos, true);
    }

    public Duration remaining() {
        return Duration.ofNanos(Math.max(0, endNanos - time.nanoTime()));
    }

    public boolean isSpent() {
        return remaining().isZero();
    }

    /** How long one node gets to answer. */
    public Duration forAttempt() {
        return cap(policy.attemptTimeout());
    }

    /** Shortens a duration to what remains. */
    public Duration cap(Duration duration) {
        return Collections.min(List.of(duration, remaining()));
    }
}
