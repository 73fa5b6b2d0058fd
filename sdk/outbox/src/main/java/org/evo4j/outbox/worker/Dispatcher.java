package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.OutboxException;
import org.evo4j.outbox.store.LaneScan;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the lanes with work, and runs their steps when due. */
public final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    private static final Duration SCAN_INTERVAL = Duration.ofMillis(250);

    /** Lanes whose writes are only watched or waiting need no hurry. */
    private static final long WATCH_INTERVAL = Duration.ofSeconds(10).toNanos();

    private final WorkerContext context;
    private final Upkeep upkeep;
    private final Runnable stopHearingNonces;
    private final Schedule schedule = new Schedule();
    private final Semaphore alarm = new Semaphore(0);
    private final CountDownLatch closing = new CountDownLatch(1);
    private volatile boolean rescan = true;
    private volatile @Nullable String scanFailure;
    private boolean started;
    private long nextScan;
    private long nextWatch;
    private long height;

    /** {@code poller} runs four times a second, to tell futures and listeners what they have not heard. */
    public Dispatcher(WorkerContext context, Runnable poller) {
        this.context = context;
        this.upkeep = new Upkeep(context, poller);
        this.stopHearingNonces = context.engine().onDirectNonce(upkeep::storeDirectNonce);
        this.nextWatch = context.now();
    }

    public void start(int workers) {
        started = true;
        context.threads().start(workers);
        context.threads()
                .startLoop(
                        "upkeep",
                        () -> repeat(() -> {
                            upkeep.run(workers > 0);
                            closing.await(SCAN_INTERVAL.toNanos(), TimeUnit.NANOSECONDS);
                        }));
        if (workers > 0) {
            context.threads()
                    .startLoop(
                            "dispatcher",
                            () -> repeat(() -> {
                                if (alarm.tryAcquire(dispatch().toNanos(), TimeUnit.NANOSECONDS)) {
                                    alarm.drainPermits();
                                }
                            }));
        }
    }

    /** Looks at once for new work in these lanes. */
    public synchronized void wake(Collection<Lane> lanes) {
        for (Lane lane : lanes) {
            if (context.authors().containsKey(lane.ownerId())) {
                enlist(lane);
            } else {
                rescan = true; // only a scan shows whether its rows need a key
            }
            schedule.offerRows(lane, true, context.now());
        }
        alarm.release();
    }

    /** The same, and ends any wait for a block, since a person has changed rows there. */
    public synchronized void wakeAfterDecision(Collection<Lane> lanes) {
        wake(lanes);
        lanes.forEach(lane -> schedule.decided(lane, context.now()));
    }

    /** Looks at once for new work in any lane. */
    public void rescan() {
        rescan = true;
        alarm.release();
    }

    /** Starts every step that is due, and returns the time until the next. A test calls it in place of {@link #start}. */
    public Duration dispatch() {
        if (rescan || context.now() - nextScan >= 0) {
            rescan = false;
            nextScan = context.now() + SCAN_INTERVAL.toNanos();
            if (!started) {
                upkeep.run(true);
            }
            scan();
        }
        takeDue().forEach(slot -> context.threads().execute(() -> run(slot)));
        synchronized (this) {
            long now = context.now();
            return Duration.ofNanos(Math.max(0, Math.min(nextScan - now, schedule.untilNext(now))));
        }
    }

    public Upkeep upkeep() {
        return upkeep;
    }

    public synchronized Optional<String> lastFailure() {
        return Optional.ofNullable(scanFailure)
                .or(upkeep::lastFailure)
                .or(() -> schedule.workers()
                        .flatMap(worker -> worker.lastFailure().stream())
                        .findFirst());
    }

    public void close() {
        stopHearingNonces.run();
        closing.countDown();
        alarm.release();
        context.threads().close();
        try {
            upkeep.noteDirectNonces();
            releaseIdle();
        } catch (OutboxException e) {
            LOG.warn("Leases could not be released and will run out instead: {}", e.getMessage());
        }
    }

    private synchronized void releaseIdle() {
        schedule.idleWorkers().forEach(LaneWorker::release);
    }

    private boolean isClosed() {
        return closing.getCount() == 0;
    }

    private interface Round {
        void run() throws InterruptedException;
    }

    private void repeat(Round round) {
        try {
            while (!isClosed()) {
                round.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void scan() {
        try {
            boolean watch = context.now() - nextWatch >= 0;
            nextWatch = watch ? context.now() + WATCH_INTERVAL : nextWatch;
            context.store().placeNew();
            LaneScan.read(context.store(), context.settings().lease()).forEach(work -> consider(work, watch));
            scanFailure = null;
        } catch (RuntimeException e) {
            if (scanFailure == null && !isClosed()) {
                LOG.warn("The outbox cannot be read, and will be tried again: {}", e.getMessage());
            }
            scanFailure = String.valueOf(e.getMessage());
        }
    }

    private synchronized void consider(LaneScan.Work work, boolean watch) {
        boolean queued = work.signed()
                || (work.unsigned() && context.authors().containsKey(work.lane().ownerId()));
        if (watch || queued || work.inFlight()) {
            enlist(work.lane());
        }
        if (queued) {
            schedule.offerRows(work.lane(), false, context.now());
        }
    }

    private synchronized void enlist(Lane lane) {
        schedule.add(lane, () -> new LaneWorker(context, lane, () -> answered(lane)), context.now());
    }

    private synchronized void answered(Lane lane) {
        schedule.answered(lane, context.now());
        alarm.release();
    }

    private synchronized List<Schedule.Slot> takeDue() {
        long verified = context.engine().verifiedHeight();
        if (verified > height) {
            height = verified;
            schedule.offerBlock(height, context.now());
        }
        return schedule.takeDue(context.now());
    }

    private void run(Schedule.Slot slot) {
        Optional<Duration> pause = Optional.of(Duration.ofSeconds(1));
        try {
            pause = isClosed() ? pause : slot.worker.step();
        } finally {
            synchronized (this) {
                schedule.finished(slot, pause, height, context.now());
            }
            alarm.release();
        }
    }
}
