package org.evo4j.outbox.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.evo4j.Evo4jException;
import org.evo4j.client.Outcome;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxListener;
import org.evo4j.outbox.OutboxStats;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;
import org.jspecify.annotations.Nullable;

/**
 * Reports one outbox to Micrometer, as {@code evo4j.outbox.outcomes}, {@code evo4j.outbox.writes} and {@code
 * evo4j.outbox.oldest.pending}.
 *
 * <pre>{@code
 * var metrics = new OutboxMetrics(registry);
 * var outbox = Outbox.builder(client).sqlite(file).author(author).listener(metrics).open();
 * metrics.watch(outbox);
 * }</pre>
 */
public final class OutboxMetrics implements OutboxListener {
    /** Long enough for the gauges of one scrape to share one query. */
    private static final long FRESH_FOR = Duration.ofSeconds(1).toNanos();

    private final MeterRegistry registry;
    private final AtomicReference<@Nullable Reading> last = new AtomicReference<>();

    private record Reading(long at, Optional<OutboxStats> stats) {}

    /** Creates a listener that records into this registry. */
    public OutboxMetrics(MeterRegistry registry) {
        this.registry = registry;
    }

    /** Adds the gauges of an outbox's unfinished work. They are NaN while its database cannot be read. */
    public void watch(Outbox outbox) {
        writes(outbox, "queued", OutboxStats::queued);
        writes(outbox, "in-flight", OutboxStats::inFlight);
        writes(outbox, "parked", OutboxStats::parked);
        TimeGauge.builder(
                        "evo4j.outbox.oldest.pending",
                        outbox,
                        TimeUnit.MILLISECONDS,
                        gauge(stats -> stats.oldestPending().toMillis()))
                .description("The age of the oldest write that is queued or in flight")
                .register(registry);
    }

    @Override
    public void onSettled(WriteStatus status) {
        record(status);
    }

    @Override
    public void onParked(WriteStatus status) {
        record(status);
    }

    private void record(WriteStatus status) {
        // A rejection is reported again when its nonce closes, and must not count twice under one name.
        boolean open = status.state() == WriteState.REJECTED
                && status.outcome().filter(Outcome::isFinal).isEmpty();
        Timer.builder("evo4j.outbox.outcomes")
                .description("The time from a write's submission to its result")
                .tag("outcome", open ? "rejected-open" : status.state().name().toLowerCase(Locale.ROOT))
                .register(registry)
                .record(
                        Math.max(
                                0,
                                registry.config().clock().wallTime()
                                        - status.submittedAt().toEpochMilli()),
                        TimeUnit.MILLISECONDS);
    }

    private void writes(Outbox outbox, String state, ToLongFunction<OutboxStats> count) {
        Gauge.builder("evo4j.outbox.writes", outbox, gauge(count))
                .description("Unfinished writes in the database, across all processes")
                .tag("state", state)
                .register(registry);
    }

    private ToDoubleFunction<Outbox> gauge(ToLongFunction<OutboxStats> figure) {
        return outbox ->
                read(outbox).map(stats -> (double) figure.applyAsLong(stats)).orElse(Double.NaN);
    }

    private Optional<OutboxStats> read(Outbox outbox) {
        Reading reading = last.get();
        if (reading == null || registry.config().clock().monotonicTime() - reading.at() >= FRESH_FOR) {
            Optional<OutboxStats> stats;
            try {
                stats = Optional.of(outbox.stats());
            } catch (Evo4jException | IllegalStateException unreadable) {
                stats = Optional.empty();
            }
            reading = new Reading(registry.config().clock().monotonicTime(), stats);
            last.set(reading);
        }
        return reading.stats();
    }
}
