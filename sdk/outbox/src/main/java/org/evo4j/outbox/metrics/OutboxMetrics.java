package org.evo4j.outbox.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.client.Outcome;
import org.evo4j.outbox.IdentityBalance;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxListener;
import org.evo4j.outbox.OutboxStats;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;
import org.jspecify.annotations.Nullable;

/**
 * Reports one outbox to Micrometer, as {@code evo4j.outbox.outcomes}, {@code evo4j.outbox.writes}, {@code
 * evo4j.outbox.oldest.pending}, {@code evo4j.outbox.paused} and {@code evo4j.outbox.balance}.
 *
 * <p>The timer counts a result each time that a listener hears it, which is at least once. After a crash it may count one
 * twice, so it is no ledger.
 *
 * <pre>{@code
 * var metrics = new OutboxMetrics(registry);
 * var outbox = Outbox.builder(client).sqlite(file).author(author).listener(metrics).open();
 * metrics.watch(outbox);
 * }</pre>
 */
public final class OutboxMetrics implements OutboxListener {
    /** Long enough for the gauges of one scrape to share one reading. */
    private static final long FRESH_FOR = Duration.ofSeconds(1).toNanos();

    private final MeterRegistry registry;
    private final AtomicReference<@Nullable Reading> last = new AtomicReference<>();
    private final Map<Identifier, AtomicLong> balances = new ConcurrentHashMap<>();

    private record Figures(OutboxStats stats, List<LanePause> pauses) {}

    private record Reading(long at, Optional<Figures> figures) {}

    /** Creates a listener that records into this registry. */
    public OutboxMetrics(MeterRegistry registry) {
        this.registry = registry;
    }

    /** Adds the gauges of an outbox's unfinished work and its pauses. They are NaN while its database cannot be read. */
    public void watch(Outbox outbox) {
        writes(outbox, "queued", OutboxStats::queued);
        writes(outbox, "in-flight", OutboxStats::inFlight);
        writes(outbox, "parked", OutboxStats::parked);
        TimeGauge.builder(
                        "evo4j.outbox.oldest.pending",
                        outbox,
                        TimeUnit.MILLISECONDS,
                        gauge(figures -> figures.stats().oldestPending().toMillis()))
                .description("The age of the oldest write that is queued or in flight")
                .register(registry);
        for (LanePause.Reason reason : LanePause.Reason.values()) {
            paused(outbox, reason);
        }
    }

    @Override
    public void onSettled(WriteStatus status) {
        record(status);
    }

    @Override
    public void onParked(WriteStatus status) {
        record(status);
    }

    /**
     * Sets the identity's gauge, which appears with its first reading.
     *
     * @since 0.2.0
     */
    @Override
    public void onBalance(IdentityBalance balance) {
        balances.computeIfAbsent(balance.identityId(), any -> balanceGauge(balance))
                .set(balance.credits());
    }

    private AtomicLong balanceGauge(IdentityBalance first) {
        AtomicLong credits = new AtomicLong(first.credits());
        Gauge.builder("evo4j.outbox.balance", credits, AtomicLong::doubleValue)
                .description("An author's credits, as this process last read them")
                .tag("identity", first.identityId().toString())
                .register(registry);
        return credits;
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
        Gauge.builder("evo4j.outbox.writes", outbox, gauge(figures -> count.applyAsLong(figures.stats())))
                .description("Unfinished writes in the database, across all processes")
                .tag("state", state)
                .register(registry);
    }

    private void paused(Outbox outbox, LanePause.Reason reason) {
        ToLongFunction<Figures> lanes = figures -> figures.pauses().stream()
                .filter(pause -> pause.reason() == reason)
                .count();
        Gauge.builder("evo4j.outbox.paused", outbox, gauge(lanes))
                .description("Paused lanes in the database, across all processes")
                .tag("reason", reason.label())
                .register(registry);
    }

    private ToDoubleFunction<Outbox> gauge(ToLongFunction<Figures> figure) {
        return outbox -> read(outbox)
                .map(figures -> (double) figure.applyAsLong(figures))
                .orElse(Double.NaN);
    }

    private Optional<Figures> read(Outbox outbox) {
        Reading reading = last.get();
        if (reading == null || registry.config().clock().monotonicTime() - reading.at() >= FRESH_FOR) {
            Optional<Figures> figures;
            try {
                figures = Optional.of(new Figures(outbox.stats(), outbox.pauses()));
            } catch (Evo4jException | IllegalStateException unreadable) {
                figures = Optional.empty();
            }
            reading = new Reading(registry.config().clock().monotonicTime(), figures);
            last.set(reading);
        }
        return reading.figures();
    }
}
