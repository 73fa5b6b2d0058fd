package org.evo4j.outbox;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.evo4j.TimeSource;
import org.evo4j.outbox.store.Results;
import org.evo4j.outbox.store.Row;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Tells the application's listeners, none of which can disturb another or the outbox. A result is told until all have taken it. */
final class Listeners implements OutboxListener {
    private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
    private static final long CHECK_INTERVAL = Duration.ofSeconds(1).toNanos();

    /** Beyond this many unfinished announcements, a listener that took a result may hear it again. */
    private static final int MOST_REMEMBERED = 10_000;

    private final Results results;
    private final TimeSource time;
    private final List<OutboxListener> listeners;

    /** By the result's position. */
    private final Map<Long, List<OutboxListener>> yetToTell = new ConcurrentHashMap<>();

    private final Set<Long> beingTold = ConcurrentHashMap.newKeySet();
    private final Set<Long> told = ConcurrentHashMap.newKeySet();
    private long nextCheck;

    Listeners(Results results, TimeSource time, List<OutboxListener> listeners) {
        this.results = results;
        this.time = time;
        this.listeners = List.copyOf(listeners);
        this.nextCheck = time.nanoTime();
    }

    /** A result that this process stored. */
    void announce(WriteStatus status) {
        LOG.atLevel(status.state() == WriteState.PARKED ? Level.WARN : Level.DEBUG)
                .log(
                        "Write {}, transition {}",
                        status,
                        status.outcome()
                                .map(outcome -> outcome.transition().hash().toHex())
                                .orElse("none"));
        tell(status);
    }

    /** Records what was told, and tells what is overdue. */
    void catchUp() {
        if (!listeners.isEmpty() && time.nanoTime() - nextCheck >= 0) {
            recordTold();
            List<Row> overdue = results.takeUnannounced();
            overdue.forEach(row -> tell(new WriteStatus(row)));
            nextCheck = time.nanoTime() + (overdue.isEmpty() ? CHECK_INTERVAL : 0);
        }
    }

    void recordTold() {
        List<Long> positions = List.copyOf(told);
        results.announced(positions);
        positions.forEach(told::remove);
    }

    @Override
    public void onPaused(LanePause pause) {
        tell(listeners, pause, listener -> listener.onPaused(pause));
    }

    @Override
    public void onResumed(LanePause pause) {
        tell(listeners, pause, listener -> listener.onResumed(pause));
    }

    @Override
    public void onBalance(IdentityBalance balance) {
        tell(listeners, balance, listener -> listener.onBalance(balance));
    }

    private void tell(WriteStatus status) {
        long position = status.position().orElseThrow();
        if (listeners.isEmpty() || told.contains(position) || !beingTold.add(position)) {
            return;
        }
        try {
            List<OutboxListener> failed = tell(
                    Objects.requireNonNullElse(yetToTell.remove(position), listeners),
                    status,
                    status.state() == WriteState.PARKED
                            ? listener -> listener.onParked(status)
                            : listener -> listener.onSettled(status));
            if (failed.isEmpty()) {
                told.add(position);
            } else if (yetToTell.size() < MOST_REMEMBERED) {
                yetToTell.put(position, failed);
            }
        } finally {
            beingTold.remove(position);
        }
    }

    /** Returns the listeners that threw. */
    private static List<OutboxListener> tell(
            List<OutboxListener> some, Object subject, Consumer<OutboxListener> event) {
        List<OutboxListener> failed = new ArrayList<>();
        for (OutboxListener listener : some) {
            try {
                event.accept(listener);
            } catch (Exception | AssertionError | LinkageError e) {
                LOG.warn("An outbox listener failed on: {}", subject, e);
                failed.add(listener);
            }
        }
        return failed;
    }
}
