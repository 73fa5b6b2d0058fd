package org.evo4j.outbox;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.client.CancelledException;
import org.evo4j.outbox.store.Store;

/** The futures of writes' results, whichever process delivers them. */
final class Futures {
    private static final int KEYS_PER_POLL = 200;

    private final Store store;
    private final Map<String, CompletableFuture<WriteStatus>> results = new ConcurrentHashMap<>();
    private final Set<Uncommitted> uncommitted = ConcurrentHashMap.newKeySet();
    private Iterator<String> turn = Collections.emptyIterator();

    /** A write that the application's transaction holds. */
    private record Uncommitted(String key, JoinedSubmit submit, CompletableFuture<String> stored) {}

    Futures(Store store) {
        this.store = store;
    }

    CompletableFuture<WriteStatus> watch(String key, Optional<JoinedSubmit> joined) {
        if (joined.isPresent() && !store.holds(key, joined.get().intent())) {
            Uncommitted write = new Uncommitted(key, joined.get(), new CompletableFuture<>());
            uncommitted.add(write);
            // The next poll reads it, and so a database that fails meanwhile fails no future.
            return write.stored()
                    .thenCompose(stored -> results.computeIfAbsent(stored, any -> new CompletableFuture<>()));
        }
        return watch(key);
    }

    private CompletableFuture<WriteStatus> watch(String key) {
        // Registered before the read, so that no change falls between the two.
        CompletableFuture<WriteStatus> future = results.computeIfAbsent(key, any -> new CompletableFuture<>());
        check(List.of(key));
        return future.copy();
    }

    void complete(WriteStatus status) {
        CompletableFuture<WriteStatus> future = status.state().isPending() ? null : results.remove(status.key());
        if (future != null) {
            future.complete(status);
        }
    }

    /** Looks for what other processes and the application's transactions have done, a bounded number of keys at a time. */
    void poll() {
        turn = turn.hasNext() ? turn : results.keySet().iterator();
        List<String> keys = new ArrayList<>();
        while (turn.hasNext() && keys.size() < KEYS_PER_POLL) {
            keys.add(turn.next());
        }
        check(keys);
        Map<Long, Boolean> ended = new HashMap<>();
        for (Uncommitted write : List.copyOf(uncommitted)) {
            if (ended.computeIfAbsent(write.submit().transaction(), id -> store.hasEnded(id, write.key()))) {
                boolean stored = store.holds(write.key(), write.submit().intent());
                uncommitted.remove(write);
                if (stored) {
                    write.stored().complete(write.key());
                } else {
                    write.stored().completeExceptionally(new NotStoredException(write.key(), true));
                }
            }
        }
    }

    void close() {
        CancelledException closed = new CancelledException(
                "the outbox is closed; the write is stored, and resumes when it is opened again");
        uncommitted.forEach(write -> write.stored().completeExceptionally(closed));
        results.values().forEach(future -> future.completeExceptionally(closed));
        results.clear();
    }

    private void check(List<String> keys) {
        Map<String, Boolean> pending = keys.isEmpty() ? Map.of() : store.pending(keys);
        for (String key : keys) {
            CompletableFuture<WriteStatus> future = pending.containsKey(key) ? null : results.remove(key);
            if (future != null) {
                future.completeExceptionally(new NotStoredException(key, false));
            }
        }
        List<String> settled =
                keys.stream().filter(key -> !pending.getOrDefault(key, true)).toList();
        if (!settled.isEmpty()) {
            store.find(settled).forEach(row -> complete(new WriteStatus(row)));
        }
    }
}
