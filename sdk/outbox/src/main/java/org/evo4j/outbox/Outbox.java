package org.evo4j.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.evo4j.TimeSource;
import org.evo4j.ValidationException;
import org.evo4j.client.PlatformClient;
import org.evo4j.kind.Intent;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Row;
import org.evo4j.outbox.store.Store;
import org.evo4j.outbox.worker.Dispatcher;

/**
 * Makes each write happen exactly once, through any crash.
 *
 * <pre>{@code
 * try (var outbox = Outbox.builder(client).sqlite(Path.of("outbox.db")).author(author).open()) {
 *     Outcome outcome = outbox.submit("order-1042", Write.create(note)).outcome();
 * }
 * }</pre>
 *
 * <p>{@link #submit} returns once the write is durable. From then on any process that opens the same database carries it
 * to a proved result, or parks it for a person. It is thread-safe. Every method that uses the database throws {@link
 * OutboxException} if that fails.
 */
public final class Outbox implements AutoCloseable {
    /** The most characters in a key. */
    public static final int MAX_KEY_LENGTH = 500;

    private static final int PAGE_SIZE = 200;

    private final Store store;
    private final Dispatcher dispatcher;
    private final Watchers watchers;
    private final Supplier<Optional<Connection>> transactions;
    private final TimeSource time;
    private final AtomicBoolean closed = new AtomicBoolean();

    Outbox(
            Store store,
            Dispatcher dispatcher,
            Watchers watchers,
            Supplier<Optional<Connection>> transactions,
            TimeSource time) {
        this.transactions = transactions;
        this.store = store;
        this.dispatcher = dispatcher;
        this.watchers = watchers;
        this.time = time;
    }

    /** Starts an outbox that delivers through a client. The client stays the caller's, to close after the outbox. */
    public static OutboxBuilder builder(PlatformClient client) {
        return new OutboxBuilder(client);
    }

    /**
     * Stores a write under a key, without using the network. The same key with the same write gives the same handle and
     * result, also after a restart, for as long as {@linkplain OutboxBuilder#retention keys are kept}.
     *
     * @param key names the business event, such as {@code order-1042}; 1 to 500 characters
     * @throws KeyConflictException if the key stands for a different write
     * @throws ValidationException if the write breaks its document type's rules
     */
    public WriteHandle submit(String key, Write write) {
        return submitAll(Map.of(key, write)).get(0);
    }

    /** Stores several writes in the map's order, in one transaction: all or none. This is much faster than one by one. */
    public List<WriteHandle> submitAll(Map<String, Write> writes) {
        Map<String, Intent> intents = new LinkedHashMap<>();
        writes.forEach((key, write) -> intents.put(checked(key), write.checked()));
        transactions.get().ifPresentOrElse(joined -> store.submit(joined, intents), () -> store.submit(intents));
        dispatcher.wake();
        return intents.keySet().stream().map(key -> new WriteHandle(this, key)).toList();
    }

    /**
     * Stores a write inside the caller's transaction on the outbox's database, so that it is committed or rolled back with
     * the caller's own rows. It is delivered after the commit; do not wait for it before.
     */
    public WriteHandle submit(Connection transaction, String key, Write write) {
        store.submit(transaction, Map.of(checked(key), write.checked()));
        return new WriteHandle(this, key);
    }

    /** Returns the handle of an earlier write. */
    public Optional<WriteHandle> handle(String key) {
        return status(key).map(known -> new WriteHandle(this, key));
    }

    /** Returns where a write stands. */
    public Optional<WriteStatus> status(String key) {
        return store.find(List.of(key)).stream().findFirst().map(WriteStatus::new);
    }

    /** Returns the writes in these states, or with none named all writes, oldest first. They are read as the stream is consumed. */
    public Stream<WriteStatus> list(WriteState... states) {
        List<Phase> phases = Arrays.stream(Phase.values())
                .filter(phase -> states.length == 0 || Arrays.asList(states).contains(phase.state()))
                .toList();
        return Stream.iterate(
                        store.page(phases, 0, PAGE_SIZE),
                        page -> !page.isEmpty(),
                        page -> store.page(phases, page.get(page.size() - 1).seq(), PAGE_SIZE))
                .flatMap(List::stream)
                .map(WriteStatus::new);
    }

    /** Returns the amount of unfinished work. */
    public OutboxStats stats() {
        Map<WriteState, Long> counts = new EnumMap<>(WriteState.class);
        Instant now = time.now();
        Instant oldest = now;
        for (Store.Tally tally : store.unfinished()) {
            counts.merge(tally.phase().state(), tally.count(), Long::sum);
            oldest = tally.phase().state().isPending() && tally.oldest().isBefore(oldest) ? tally.oldest() : oldest;
        }
        return new OutboxStats(
                counts.getOrDefault(WriteState.QUEUED, 0L),
                counts.getOrDefault(WriteState.IN_FLIGHT, 0L) + counts.getOrDefault(WriteState.ABANDONING, 0L),
                counts.getOrDefault(WriteState.PARKED, 0L),
                Duration.between(oldest, now),
                dispatcher.lastFailure());
    }

    /**
     * Tries a parked, rejected or failed write again. While its nonce is open it keeps that nonce, so it still runs at most
     * once. <b>If its outcome was undecidable, or rejected with the nonce spent, it may run a second time</b>; that is the
     * caller's decision.
     *
     * @throws IllegalStateException if the write is in another state, or is signed bytes whose nonce is closed
     * @throws NoSuchElementException if there is no such key
     */
    public WriteHandle retry(String key) {
        return decide(key, Decisions::retry);
    }

    /**
     * Gives a write up. One that was never signed, or whose nonce is closed, is abandoned at once. Otherwise its bytes may
     * still be about, so the outbox first closes the nonce: with the next queued write, or else with a delete of nothing,
     * which costs a fee. The write then ends as abandoned, <b>or as committed if it got there first</b>. It is parked if nothing shows which.
     *
     * @throws IllegalStateException if the write is already committed
     * @throws NoSuchElementException if there is no such key
     */
    public WriteHandle abandon(String key) {
        return decide(key, Decisions::abandon);
    }

    /** Finishes the steps in progress, for up to ten seconds, and hands the rest to other processes or the next start. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            dispatcher.close();
            watchers.close();
            store.close();
        }
    }

    CompletableFuture<WriteStatus> watch(String key) {
        return watchers.watch(key);
    }

    Dispatcher dispatcher() {
        return dispatcher;
    }

    private WriteHandle decide(String key, UnaryOperator<Row> decision) {
        store.change(key, decision).ifPresent(watchers::announce);
        dispatcher.wake();
        return new WriteHandle(this, key);
    }

    private static String checked(String key) {
        // A NUL is refused by PostgreSQL, and a lone surrogate would be stored as another key.
        if (key.isEmpty()
                || key.length() > MAX_KEY_LENGTH
                || key.indexOf(0) >= 0
                || !UTF_8.newEncoder().canEncode(key)
                || key.startsWith(Row.OWN_KEY_PREFIX)) {
            throw new IllegalArgumentException("a key is 1 to " + MAX_KEY_LENGTH
                    + " characters of valid text without NUL, and does not start with " + Row.OWN_KEY_PREFIX);
        }
        return key;
    }
}
