package org.evo4j.outbox;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
    private final List<OutboxListener> fixed;
    private final Supplier<Optional<List<OutboxListener>>> late;

    /** What came while the listeners were not ready. A result that does not fit is repeated from the database. */
    private final Queue<Consumer<List<OutboxListener>>> held = new LinkedBlockingQueue<>(MOST_REMEMBERED);

    /** By the result's position. */
    private final Map<Long, List<OutboxListener>> yetToTell = new ConcurrentHashMap<>();

    private final Set<Long> beingTold = ConcurrentHashMap.newKeySet();
    private final Set<Long> told = ConcurrentHashMap.newKeySet();
    private long nextCheck;

    Listeners(
            Results results,
            TimeSource time,
            List<OutboxListener> fixed,
            Supplier<Optional<List<OutboxListener>>> late) {
        this.results = results;
        this.time = time;
        this.fixed = List.copyOf(fixed);
        this.late = late;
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
        whenReady(listeners -> tell(listeners, status));
    }

    /** Records what was told, and tells what is overdue. */
    void catchUp() {
        List<OutboxListener> listeners = ready().orElse(List.of());
        if (!listeners.isEmpty() && time.nanoTime() - nextCheck >= 0) {
            recordTold();
            List<Row> overdue = results.takeUnannounced();
            overdue.forEach(row -> tell(listeners, new WriteStatus(row)));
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
        whenReady(listeners -> tell(listeners, pause, listener -> listener.onPaused(pause)));
    }

    @Override
    public void onResumed(LanePause pause) {
        whenReady(listeners -> tell(listeners, pause, listener -> listener.onResumed(pause)));
    }

    @Override
    public void onBalance(IdentityBalance balance) {
        whenReady(listeners -> tell(listeners, balance, listener -> listener.onBalance(balance)));
    }

    private void whenReady(Consumer<List<OutboxListener>> event) {
        ready().ifPresentOrElse(event, () -> held.offer(event));
    }

    /** Gives all listeners once they are ready, after telling them what was held. */
    private Optional<List<OutboxListener>> ready() {
        return late.get().map(added -> {
            List<OutboxListener> all =
                    Stream.concat(added.stream(), fixed.stream()).toList();
            for (var event = held.poll(); event != null; event = held.poll()) {
                event.accept(all);
            }
            return all;
        });
    }

    private void tell(List<OutboxListener> listeners, WriteStatus status) {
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
