package org.evo4j.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.ValidationException;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.spi.Engine;
import org.evo4j.kind.Intent;
import org.evo4j.kind.RequestKind;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.store.LaneCounts;
import org.evo4j.outbox.store.Notes;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Results;
import org.evo4j.outbox.store.Row;
import org.evo4j.outbox.store.Store;
import org.evo4j.outbox.worker.Balances;
import org.evo4j.outbox.worker.DevnetWatch;
import org.evo4j.outbox.worker.Dispatcher;
import org.evo4j.outbox.worker.WorkerContext;
import org.slf4j.LoggerFactory;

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
    private final Balances balances;
    private final DevnetWatch devnet;
    private final Listeners listeners;
    private final Futures futures;
    private final Supplier<Optional<Connection>> transactions;
    private final Consumer<Row> announcer;
    private final Engine engine;
    private final AtomicBoolean closed = new AtomicBoolean();

    Outbox(WorkerContext context, Listeners listeners, Futures futures, Supplier<Optional<Connection>> transactions) {
        this.store = context.store();
        this.balances = context.balances();
        this.devnet = context.devnet();
        this.announcer = context.announcer();
        this.engine = context.engine();
        this.listeners = listeners;
        this.futures = futures;
        this.transactions = transactions;
        this.dispatcher = new Dispatcher(context, () -> {
            futures.poll();
            listeners.catchUp();
        });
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
     * @throws ValidationException if the write breaks its document type's rules, or is a payment that lacks a sole writer
     */
    public WriteHandle submit(String key, Write write) {
        return submitAll(Map.of(key, write)).get(0);
    }

    /** Stores several writes in the map's order, in one transaction: all or none. This is much faster than one by one. */
    public List<WriteHandle> submitAll(Map<String, Write> writes) {
        Map<String, Intent> intents = new LinkedHashMap<>();
        writes.forEach((key, write) -> intents.put(checkKey(key), checked(write)));
        devnet.requireSameChain();
        Optional<Connection> joined = transactions.get();
        if (joined.isEmpty()) {
            store.submit(intents);
            dispatcher.wake(
                    intents.values().stream().map(Intent::lane).distinct().toList());
        }
        Optional<Long> transaction = joined.map(connection -> store.submit(connection, intents));
        transaction.ifPresent(any -> dispatcher.rescan()); // its rows have no lane until it commits
        return intents.entrySet().stream()
                .map(each -> new WriteHandle(
                        this, each.getKey(), transaction.map(id -> new JoinedSubmit(id, each.getValue()))))
                .toList();
    }

    /**
     * Stores a write inside the caller's transaction on the outbox's database, so that it is committed or rolled back with
     * the caller's own rows. It is delivered after the commit; do not wait for it before. After a rollback, a wait fails with {@link NotStoredException}.
     */
    public WriteHandle submit(Connection transaction, String key, Write write) {
        Intent intent = checked(write);
        devnet.requireSameChain();
        return new WriteHandle(
                this,
                key,
                Optional.of(new JoinedSubmit(store.submit(transaction, Map.of(checkKey(key), intent)), intent)));
    }

    /**
     * Whether this key is stored for this write, so that submitting it would give the earlier result. Nothing is stored.
     *
     * @since 0.2.0
     */
    public boolean holds(String key, Write write) {
        return store.holds(key, write.intent());
    }

    /** Returns the handle of an earlier write. */
    public Optional<WriteHandle> handle(String key) {
        return status(key).map(known -> new WriteHandle(this, key, Optional.empty()));
    }

    /** Returns where a write stands. */
    public Optional<WriteStatus> status(String key) {
        return store.find(List.of(key)).stream().findFirst().map(WriteStatus::new);
    }

    /** Returns the writes in these states, or with none named all writes, oldest first. They are read as the stream is consumed. */
    public Stream<WriteStatus> list(WriteState... states) {
        return list(WriteFilter.of(states));
    }

    /**
     * Returns the writes that a filter selects, oldest first. They are read as the stream is consumed.
     *
     * @since 0.2.0
     */
    public Stream<WriteStatus> list(WriteFilter filter) {
        return paged(0, Row::seq, after -> store.page(filter.phases(), filter.identityId, after, PAGE_SIZE));
    }

    /**
     * Returns the results after a {@linkplain WriteStatus#position() position}, in the order in which they were stored. Begin
     * with 0, and keep the position of the last one that you have handled: no result ever appears before it. A write is
     * listed once, with its newest result.
     *
     * @since 0.2.0
     */
    public Stream<WriteStatus> resultsAfter(long position) {
        return paged(position, Row::position, new Results(store)::after);
    }

    /**
     * Returns why writes wait, across all processes. It is empty while all goes well.
     *
     * @since 0.2.0
     */
    public List<LanePause> pauses() {
        return store.pauses();
    }

    /**
     * Returns the credits of the authors that this process has delivered for, as it last read them.
     *
     * @since 0.2.0
     */
    public List<IdentityBalance> balances() {
        return balances.all();
    }

    /** Returns the amount of unfinished work. */
    public OutboxStats stats() {
        Map<WriteState, Long> counts = new EnumMap<>(WriteState.class);
        Instant now = engine.time().now();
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
                dispatcher.lastFailure().or(() -> pauses().stream().findFirst().map(LanePause::toString)));
    }

    /**
     * Returns the work of each lane that the database has had writes for.
     *
     * @since 0.2.0
     */
    public List<LaneStats> lanes() {
        return LaneCounts.read(store);
    }

    /** Returns what the command keeps beside the writes. Not public API. */
    public Notes notes() {
        return new Notes(store);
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
     * Retries the parked, rejected and failed writes that a filter selects, oldest first. It skips those that could run
     * twice, unless the filter {@linkplain WriteFilter#includingUndecided() includes them}.
     *
     * @since 0.2.0
     */
    public BulkResult retryAll(WriteFilter filter) {
        return decideAll(
                filter,
                false,
                row -> Decisions.isUndecided(row) && !filter.retriesUndecided ? row : Decisions.retry(row));
    }

    /**
     * Gives a write up. One that was never signed, or whose nonce is closed, is abandoned at once. Otherwise its bytes may
     * still be about, so the outbox first closes the nonce: with the next queued write, or else with a delete of nothing,
     * which costs a fee. The write then ends as abandoned, <b>or as committed if it got there first</b>. It is parked if nothing shows which, or if nothing can close the nonce.
     *
     * @throws IllegalStateException if the write is already committed
     * @throws NoSuchElementException if there is no such key
     */
    public WriteHandle abandon(String key) {
        return decide(key, Decisions::abandon);
    }

    /**
     * Abandons the writes that a filter selects, and skips those that have already ended. It begins with the newest, so
     * that none gets its turn because the one before it is gone.
     *
     * @since 0.2.0
     */
    public BulkResult abandonAll(WriteFilter filter) {
        return decideAll(filter, true, Decisions::abandon);
    }

    /**
     * Records what a person has found out about a parked write that may have run. It becomes committed, at height 0 and
     * without a receipt, or else failed. Later writes to its document go on.
     *
     * @throws IllegalStateException if the write is not parked, could still run, or is proved to have failed
     * @throws NoSuchElementException if there is no such key
     * @since 0.2.0
     */
    public WriteHandle recordResult(String key, boolean ran) {
        return decide(key, row -> Decisions.record(row, ran));
    }

    /**
     * Finishes the steps in progress, for up to ten seconds, and hands the rest to other processes or the next start. An
     * interrupt does not cut that short, and is still set afterwards.
     */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            boolean interrupted = Thread.interrupted();
            try (store) {
                dispatcher.close();
                futures.close();
                listeners.recordTold();
            } catch (OutboxException e) {
                LoggerFactory.getLogger(Outbox.class).warn("Listeners may hear some results again: {}", e.getMessage());
            } finally {
                if (interrupted) {
                    Thread.currentThread().interrupt();
                }
            }
        }
    }

    CompletableFuture<WriteStatus> watch(String key, Optional<JoinedSubmit> joined) {
        return futures.watch(key, joined);
    }

    boolean holds(String key, JoinedSubmit submit) {
        return store.holds(key, submit.intent());
    }

    Dispatcher dispatcher() {
        return dispatcher;
    }

    private WriteHandle decide(String key, UnaryOperator<Row> decision) {
        WriteHandle handle = handle(key).orElseThrow(() -> WriteHandle.missing(key));
        change(List.of(key), decision);
        return handle;
    }

    private BulkResult decideAll(WriteFilter filter, boolean newestFirst, UnaryOperator<Row> decision) {
        List<String> keys = list(filter).map(WriteStatus::key).collect(Collectors.toCollection(ArrayList::new));
        if (newestFirst) {
            Collections.reverse(keys);
        }
        List<Phase> phases = filter.phases();
        long changed = 0;
        for (int from = 0; from < keys.size(); from += PAGE_SIZE) {
            changed += change(keys.subList(from, Math.min(keys.size(), from + PAGE_SIZE)), row -> {
                try {
                    return phases.contains(row.phase()) ? decision.apply(row) : row;
                } catch (IllegalStateException doesNotFit) {
                    return row;
                }
            });
        }
        return new BulkResult(changed, keys.size() - changed);
    }

    private int change(List<String> keys, UnaryOperator<Row> decision) {
        List<Row> changed = store.change(keys, decision);
        changed.forEach(announcer);
        dispatcher.wakeAfterDecision(
                changed.stream().map(row -> row.intent().lane()).distinct().toList());
        return changed.size();
    }

    private static Stream<WriteStatus> paged(long first, Function<Row, Long> place, LongFunction<List<Row>> pageAfter) {
        return Stream.iterate(
                        pageAfter.apply(first),
                        page -> !page.isEmpty(),
                        page -> pageAfter.apply(place.apply(page.get(page.size() - 1))))
                .flatMap(List::stream)
                .map(WriteStatus::new);
    }

    private Intent checked(Write write) {
        Intent intent = write.checked();
        if (intent.isSigned()) {
            return intent;
        }
        RequestKind<?> kind = Kinds.named(intent.kind());
        boolean soleWriter = engine.isSoleWriter(intent.lane().ownerId());
        Kinds.requireDecidable(kind, soleWriter, intent.options(), engine::provesBlocks);
        return kind.bindsNonce() && !soleWriter && !intent.options().acceptsUndecidable()
                ? intent.withoutDeclaration()
                : intent;
    }

    /**
     * Returns a key, if it is one that {@link #submit} takes.
     *
     * @throws IllegalArgumentException if not
     * @since 0.2.0
     */
    public static String checkKey(String key) {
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
