package org.evo4j.outbox;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.client.CancelledException;
import org.evo4j.outbox.store.Row;
import org.evo4j.outbox.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Tells futures and listeners what became of writes. */
final class Watchers {
    private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
    private static final int KEYS_PER_POLL = 200;

    private final Store store;
    private final List<OutboxListener> listeners;
    private final Map<String, CompletableFuture<WriteStatus>> futures = new ConcurrentHashMap<>();
    private Iterator<String> turn = Collections.emptyIterator();

    Watchers(Store store, List<OutboxListener> listeners) {
        this.store = store;
        this.listeners = List.copyOf(listeners);
    }

    CompletableFuture<WriteStatus> watch(String key) {
        // Registered before the read, so that no change falls between the two.
        CompletableFuture<WriteStatus> future = futures.computeIfAbsent(key, any -> new CompletableFuture<>());
        store.find(List.of(key)).forEach(this::complete);
        return future.copy();
    }

    /** A change that this process made. */
    void announce(Row row) {
        WriteStatus status = new WriteStatus(row);
        if (status.state().isPending()) {
            return;
        }
        boolean parked = status.state() == WriteState.PARKED;
        LOG.atLevel(parked ? Level.WARN : Level.DEBUG)
                .log(
                        "Write {}, transition {}",
                        status,
                        row.shownVersion().map(signed -> signed.hash().toHex()).orElse("none"));
        for (OutboxListener listener : listeners) {
            try {
                if (parked) {
                    listener.onParked(status);
                } else {
                    listener.onSettled(status);
                }
            } catch (RuntimeException e) {
                LOG.warn("An outbox listener failed on write {}", status, e);
            }
        }
        complete(row);
    }

    /** Looks for changes that other processes made, a bounded number of keys at a time. */
    void poll() {
        turn = turn.hasNext() ? turn : futures.keySet().iterator();
        List<String> keys = new ArrayList<>();
        while (turn.hasNext() && keys.size() < KEYS_PER_POLL) {
            keys.add(turn.next());
        }
        store.findSettled(keys).forEach(this::complete);
    }

    void close() {
        futures.values()
                .forEach(future -> future.completeExceptionally(new CancelledException(
                        "the outbox is closed; the write is stored, and resumes when it is opened again")));
        futures.clear();
    }

    private void complete(Row row) {
        CompletableFuture<WriteStatus> future = row.phase().state().isPending() ? null : futures.remove(row.key());
        if (future != null) {
            future.complete(new WriteStatus(row));
        }
    }
}
