package org.evo4j.outbox;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.client.CancelledException;
import org.evo4j.outbox.store.Results;
import org.evo4j.outbox.store.Sql;
import org.evo4j.outbox.store.Store;

/** The futures of writes' results, whichever process delivers them. */
final class Futures {
    private static final int KEYS_PER_POLL = 200;
    private static final int RESULTS_AT_ONCE = 2_000;
    private static final int POLLS_PER_TURN = 4;

    private final Store store;
    private final Map<String, CompletableFuture<WriteStatus>> results = new ConcurrentHashMap<>();
    private final Set<Uncommitted> uncommitted = ConcurrentHashMap.newKeySet();
    private Iterator<String> turn = Collections.emptyIterator();
    private int polls;

    /** The position up to which results have been looked at. It is not followed while no future waits. */
    private OptionalLong followed = OptionalLong.empty();

    /** A write that the application's transaction holds. */
    private record Uncommitted(String key, JoinedSubmit submit, CompletableFuture<String> stored) {}

    Futures(Store store) {
        this.store = store;
    }

    CompletableFuture<WriteStatus> watch(String key, Optional<JoinedSubmit> joined) {
        if (joined.isPresent() && !store.holds(key, joined.get().intent())) {
            Uncommitted write = new Uncommitted(key, joined.get(), new CompletableFuture<>());
            uncommitted.add(write);
            // The poll reads it, and so a database that fails meanwhile fails no future.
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

    /** Looks for what other processes and the application's transactions have done. */
    void poll() {
        followResults();
        if (polls++ % POLLS_PER_TURN == 0) {
            checkSome();
        }
        Map<Long, Boolean> ended = new HashMap<>();
        List<String> committed = new ArrayList<>();
        for (Uncommitted write : List.copyOf(uncommitted)) {
            if (ended.computeIfAbsent(write.submit().transaction(), id -> store.hasEnded(id, write.key()))) {
                boolean stored = store.holds(write.key(), write.submit().intent());
                uncommitted.remove(write);
                if (stored) {
                    write.stored().complete(write.key());
                    committed.add(write.key());
                } else {
                    write.stored().completeExceptionally(new NotStoredException(write.key(), true));
                }
            }
        }
        Sql.inGroups(committed).forEach(this::check);
    }

    /** It costs what has finished, however many futures wait. One that is registered meanwhile reads its own row. */
    private void followResults() {
        if (results.isEmpty()) {
            followed = OptionalLong.empty();
            return;
        }
        Results stored = new Results(store);
        long last = stored.last();
        if (followed.isEmpty() || last < followed.getAsLong()) {
            Sql.inGroups(List.copyOf(results.keySet())).forEach(this::check);
        }
        for (long after = followed.orElse(last); after < last; after += RESULTS_AT_ONCE) {
            Sql.inGroups(stored.keysBetween(after, Math.min(last, after + RESULTS_AT_ONCE)).stream()
                            .filter(results::containsKey)
                            .toList())
                    .forEach(this::check);
        }
        followed = OptionalLong.of(last);
    }

    /** A row that was purged or lost leaves no result, so the keys are also read in turn. */
    private void checkSome() {
        turn = turn.hasNext() ? turn : results.keySet().iterator();
        List<String> keys = new ArrayList<>();
        while (turn.hasNext() && keys.size() < KEYS_PER_POLL) {
            keys.add(turn.next());
        }
        check(keys);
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
