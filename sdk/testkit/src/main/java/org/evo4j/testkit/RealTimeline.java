package org.evo4j.testkit;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The system's clocks, and one thread for what falls due. */
final class RealTimeline implements Timeline {
    /** Nodes answer this much before the caller's deadline. */
    private static final Duration MARGIN = Duration.ofMillis(50);

    private final Object lock;
    private final Threads threads = new Threads("evo4j-devnet-blocks");
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, threads, new ThreadPoolExecutor.DiscardPolicy());

    RealTimeline(Object lock) {
        this.lock = lock;
        timer.setRemoveOnCancelPolicy(true);
    }

    @Override
    public Instant now() {
        return Instant.now();
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public void sleep(Duration duration) throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(duration.toNanos());
    }

    @Override
    public Runnable after(Duration delay, Runnable task) {
        Future<?> scheduled = timer.schedule(() -> run(task), delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
    }

    private void run(Runnable task) {
        try {
            synchronized (lock) {
                task.run();
            }
        } catch (RuntimeException | Error e) {
            // The executor would keep it in a future that no one reads.
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), e);
        }
    }

    @Override
    public void runUntil(BooleanSupplier done) {}

    @Override
    public Duration holdFor(long nanosToDeadline) {
        return Duration.ofNanos(nanosToDeadline).minus(MARGIN);
    }

    @Override
    public void close() {
        timer.shutdownNow();
        threads.join();
    }
}
