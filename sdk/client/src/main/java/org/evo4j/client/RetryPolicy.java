package org.evo4j.client;

import java.time.Duration;
import java.util.function.Consumer;

/**
 * How hard a call tries. Immutable. A retry of a write always sends the same bytes, so no setting here can make one run
 * twice.
 */
public final class RetryPolicy {
    private static final RetryPolicy DEFAULTS = new RetryPolicy();
    private static final Duration LONGEST = Duration.ofDays(365);

    private int maxAttempts = 12;
    private Duration initialBackoff = Duration.ofMillis(50);
    private Duration maxBackoff = Duration.ofSeconds(2);
    private double jitter = 0.5;
    private Duration attemptTimeout = Duration.ofSeconds(10);
    private Duration pollTimeout = Duration.ofSeconds(4);
    private Duration timeout = Duration.ofSeconds(60);
    private Duration nodeBackoff = Duration.ofSeconds(2);

    private RetryPolicy() {}

    /** Returns the policy whose settings each method names. */
    public static RetryPolicy defaults() {
        return DEFAULTS;
    }

    /** Sets the attempts of one read or broadcast: 12. Throttled attempts do not count, and a wait polls until its deadline. */
    public RetryPolicy withMaxAttempts(int attempts) {
        require(attempts >= 1, "there is at least one attempt");
        return with(copy -> copy.maxAttempts = attempts);
    }

    /** Sets the pause between attempts, which doubles from the first value to the second: 50 ms to 2 s. */
    public RetryPolicy withBackoff(Duration initial, Duration max) {
        require(positive(initial).compareTo(positive(max)) <= 0, "the first pause is at most the longest");
        return with(copy -> {
            copy.initialBackoff = initial;
            copy.maxBackoff = max;
        });
    }

    /** Sets the share of each pause, from 0 to 1, that is randomly left out: 0.5. */
    public RetryPolicy withJitter(double share) {
        require(share >= 0 && share <= 1, "jitter is from 0 to 1");
        return with(copy -> copy.jitter = share);
    }

    /** Sets how long one node gets to answer a read or a broadcast: 10 s. */
    public RetryPolicy withAttemptTimeout(Duration timeout) {
        return with(copy -> copy.attemptTimeout = positive(timeout));
    }

    /** Sets how long one node is asked to wait for a result before the state is read and another is tried: 4 s. */
    public RetryPolicy withPollTimeout(Duration timeout) {
        return with(copy -> copy.pollTimeout = positive(timeout));
    }

    /** Sets the deadline of a whole call, over all its attempts: 60 s. */
    public RetryPolicy withTimeout(Duration timeout) {
        return with(copy -> copy.timeout = positive(timeout));
    }

    /** Sets how long a failing node is passed over while others work: 2 s, doubling with each failure up to 32 times that. */
    public RetryPolicy withNodeBackoff(Duration backoff) {
        return with(copy -> copy.nodeBackoff = positive(backoff));
    }

    /** Returns the attempts of one read or broadcast. */
    public int maxAttempts() {
        return maxAttempts;
    }

    /** Returns the first pause between attempts. */
    public Duration initialBackoff() {
        return initialBackoff;
    }

    /** Returns the longest pause between attempts. */
    public Duration maxBackoff() {
        return maxBackoff;
    }

    /** Returns the random share of each pause. */
    public double jitter() {
        return jitter;
    }

    /** Returns how long one node gets to answer. */
    public Duration attemptTimeout() {
        return attemptTimeout;
    }

    /** Returns how long one node is asked to wait for a result. */
    public Duration pollTimeout() {
        return pollTimeout;
    }

    /** Returns the deadline of a whole call. */
    public Duration timeout() {
        return timeout;
    }

    /** Returns how long a node is passed over after its first failure. */
    public Duration nodeBackoff() {
        return nodeBackoff;
    }

    private RetryPolicy with(Consumer<RetryPolicy> change) {
        RetryPolicy copy = new RetryPolicy();
        copy.maxAttempts = maxAttempts;
        copy.initialBackoff = initialBackoff;
        copy.maxBackoff = maxBackoff;
        copy.jitter = jitter;
        copy.attemptTimeout = attemptTimeout;
        copy.pollTimeout = pollTimeout;
        copy.timeout = timeout;
        copy.nodeBackoff = nodeBackoff;
        change.accept(copy);
        return copy;
    }

    private static Duration positive(Duration duration) {
        require(
                duration.compareTo(Duration.ofMillis(1)) >= 0 && duration.compareTo(LONGEST) <= 0,
                "a duration is from 1 ms to 365 days, not " + duration);
        return duration;
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw new IllegalArgumentException(rule);
        }
    }
}
