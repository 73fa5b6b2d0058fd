package org.evo4j.testkit;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** Time that passes only when someone sleeps or waits, and then at once. It has no thread. */
final class VirtualTimeline implements Timeline {
    private static final Instant START = Instant.parse("2027-01-01T00:00:00Z");

    /** Deadlines are rounded up to this, so that the real time a call took to arrive does not change a run. */
    private static final long GRAIN = Duration.ofMillis(100).toNanos();

    private record Due(long nanos, long order) {}

    private final Object lock;
    private final TreeMap<Due, Runnable> tasks =
            new TreeMap<>(Comparator.comparingLong(Due::nanos).thenComparingLong(Due::order));
    private final AtomicLong nanos = new AtomicLong();
    private long scheduled;

    VirtualTimeline(Object lock) {
        this.lock = lock;
    }

    @Override
    public Instant now() {
        return START.plusNanos(nanos.get());
    }

    @Override
    public long nanoTime() {
        return nanos.get();
    }

    @Override
    public void sleep(Duration duration) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        synchronized (lock) {
            long end = nanos.get() + Math.max(0, duration.toNanos());
            while (!tasks.isEmpty() && tasks.firstKey().nanos() <= end) {
                runNext();
            }
            nanos.accumulateAndGet(end, Math::max);
        }
    }

    @Override
    public Runnable after(Duration delay, Runnable task) {
        Due due = new Due(nanos.get() + Math.max(0, delay.toNanos()), scheduled++);
        tasks.put(due, task);
        return () -> tasks.remove(due);
    }

    @Override
    public void runUntil(BooleanSupplier done) {
        while (!done.getAsBoolean() && !tasks.isEmpty()) {
            runNext();
        }
    }

    private void runNext() {
        Map.Entry<Due, Runnable> next = tasks.pollFirstEntry();
        nanos.accumulateAndGet(next.getKey().nanos(), Math::max);
        next.getValue().run();
    }

    @Override
    public Duration holdFor(long nanosToDeadline) {
        return Duration.ofNanos(Math.max(1, (nanosToDeadline + GRAIN - 1) / GRAIN) * GRAIN);
    }

    @Override
    public void close() {
        synchronized (lock) {
            tasks.clear();
        }
    }
}
