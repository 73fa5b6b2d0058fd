package org.evo4j.outbox.courier;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.RetryPolicy;
import org.evo4j.client.engine.Engine;
import org.evo4j.outbox.store.Row;
import org.evo4j.outbox.store.Store;

/** What the steps of every lane share. */
public record Workshop(
        Engine engine,
        Store store,
        Map<Identifier, Author> authors,
        Set<Identifier> soleWriters,
        Duration lease,
        Duration stuckAfter,
        int maxFeeIncrease,
        Consumer<Row> announcer) {

    private static final Duration LONGEST_ATTEMPT = Duration.ofSeconds(4);

    /** The client's policy, cut short: a step that fails is simply run again, and must not keep a worker from other lanes. */
    RetryPolicy policy() {
        RetryPolicy policy = engine.policy();
        return policy.withAttemptTimeout(Collections.min(List.of(policy.attemptTimeout(), LONGEST_ATTEMPT)))
                .withTimeout(LONGEST_ATTEMPT.multipliedBy(2))
                .withMaxAttempts(Math.min(policy.maxAttempts(), 5));
    }

    long now() {
        return engine.time().nanoTime();
    }
}
