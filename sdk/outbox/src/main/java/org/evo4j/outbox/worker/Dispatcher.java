package org.evo4j.outbox.worker;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.OutboxException;
import org.evo4j.outbox.store.Store;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the lanes with work and runs their steps when due, on a fixed number of threads. */
public final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    private static final long SCAN_INTERVAL = Duration.ofMillis(250).toNanos();

    /** Lanes whose writes are only watched or waiting need no hurry. */
    private static final long WATCH_INTERVAL = Duration.ofSeconds(10).toNanos();

    private static final long PURGE_INTERVAL = Duration.ofMinutes(10).toNanos();
    private static final Duration GRACE = Duration.ofSeconds(10);

    private final WorkerContext context;
    private final Duration retention;
    private final Runnable poller;
    private final Map<Lane, Slot> slots = new LinkedHashMap<>();
    private final Semaphore alarm = new Semaphore(0);
    private volatile boolean rescan = true;
    private volatile boolean closed;
    private volatile @Nullable String scanFailure;
    private long nextScan;
    private long nextWatch;
    private long nextPurge;
    private @Nullable Thread scheduler;
    private @Nullable ExecutorService workers;

    private static final class Slot {
        final LaneWorker worker;
        long dueAt;
        boolean running;

        Slot(LaneWorker worker, long dueAt) {
            this.worker = worker;
            this.dueAt = dueAt;
        }
    }

    /** {@code poller} runs with every scan, to notice what other processes have settled. */
    public Dispatcher(WorkerContext context, Duration retention, Runnable poller) {
        this.context = context;
        this.retention = retention;
        this.poller = poller;
        this.nextWatch = context.now();
        this.nextPurge = context.now();
    }

    public synchronized void start(int threads) {
        AtomicInteger number = new AtomicInteger();
        ExecutorService pool = threads == 0
                ? null
                : Executors.newFixedThreadPool(
                        threads, task -> daemon(task, "evo4j-outbox-" + number.incrementAndGet()));
        workers = pool;
        scheduler = daemon(() -> schedule(pool), "evo4j-outbox");
        scheduler.start();
    }

    /** Looks for new work without waiting for the next scan. */
    public void wake() {
        rescan = true;
        alarm.release();
    }

    /** Starts every step that is due, and returns the time until the next. A test passes a direct executor. */
    public Duration dispatch(@Nullable Executor executor) {
        if (rescan || context.now() - nextScan >= 0) {
            rescan = false;
            nextScan = context.now() + SCAN_INTERVAL;
            scan(executor != null);
        }
        takeDue().forEach((lane, slot) -> requireNonNull(executor).execute(() -> run(lane, slot)));
        synchronized (this) {
            long now = context.now();
            return Duration.ofNanos(Math.max(
                    0,
                    slots.values().stream()
                            .filter(slot -> !slot.running)
                            .mapToLong(slot -> slot.dueAt - now)
                            .reduce(nextScan - now, Math::min)));
        }
    }

    public synchronized Optional<String> lastFailure() {
        return Optional.ofNullable(scanFailure)
                .or(() -> slots.values().stream()
                        .flatMap(slot -> slot.worker.lastFailure().stream())
                        .findFirst());
    }

    public void close() {
        closed = true;
        alarm.release();
        try {
            if (scheduler != null && !scheduler.equals(Thread.currentThread())) {
                scheduler.join(GRACE.toMillis());
            }
            if (workers != null) {
                workers.shutdown();
                if (!workers.awaitTermination(GRACE.toMillis(), TimeUnit.MILLISECONDS)) {
                    workers.shutdownNow();
                }
            }
            releaseIdle();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (OutboxException e) {
            LOG.warn("Leases could not be released and will run out instead: {}", e.getMessage());
        }
    }

    private synchronized void releaseIdle() {
        slots.values().stream().filter(slot -> !slot.running).forEach(slot -> slot.worker.release());
    }

    private void schedule(@Nullable Executor pool) {
        try {
            while (!closed) {
                if (alarm.tryAcquire(dispatch(pool).toNanos(), TimeUnit.NANOSECONDS)) {
                    alarm.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void scan(boolean delivers) {
        try {
            poller.run();
            if (delivers) {
                boolean watch = context.now() - nextWatch >= 0;
                nextWatch = watch ? context.now() + WATCH_INTERVAL : nextWatch;
                context.store().work().stream()
                        .filter(work -> watch
                                || work.signed()
                                || (work.unsigned()
                                        && context.authors()
                                                .containsKey(work.lane().ownerId())))
                        .forEach(this::enlist);
                purge();
            }
            scanFailure = null;
        } catch (RuntimeException e) {
            if (scanFailure == null && !closed) {
                LOG.warn("The outbox cannot be read, and will be tried again: {}", e.getMessage());
            }
            scanFailure = String.valueOf(e.getMessage());
        }
    }

    /** A key is forgotten only once the chain's clock agrees, since forgetting it early could repeat a write. */
    private void purge() {
        context.engine()
                .newestBlock()
                .filter(any -> context.now() - nextPurge >= 0)
                .ifPresent(block -> {
                    boolean more = context.store()
                            .purge(Collections.min(List.of(
                                            block.time(),
                                            context.engine().time().now()))
                                    .minus(retention));
                    nextPurge = context.now() + (more ? 0 : PURGE_INTERVAL);
                });
    }

    private synchronized void enlist(Store.Work work) {
        slots.computeIfAbsent(work.lane(), lane -> new Slot(new LaneWorker(context, lane), context.now()));
    }

    private synchronized Map<Lane, Slot> takeDue() {
        Map<Lane, Slot> due = new LinkedHashMap<>();
        slots.forEach((lane, slot) -> {
            if (!slot.running && context.now() - slot.dueAt >= 0) {
                slot.running = true;
                due.put(lane, slot);
            }
        });
        return due;
    }

    private void run(Lane lane, Slot slot) {
        Optional<Duration> pause = Optional.of(Duration.ofSeconds(1));
        try {
            pause = closed ? pause : slot.worker.step();
        } finally {
            synchronized (this) {
                slot.running = false;
                pause.ifPresentOrElse(
                        duration -> slot.dueAt = context.now() + duration.toNanos(), () -> slots.remove(lane));
            }
            alarm.release();
        }
    }

    private static Thread daemon(Runnable task, String name) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }
}
