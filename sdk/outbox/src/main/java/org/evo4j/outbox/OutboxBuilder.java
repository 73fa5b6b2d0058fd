package org.evo4j.outbox;

import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.spi.Engine;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.JdbcDatabase;
import org.evo4j.outbox.store.Results;
import org.evo4j.outbox.store.Row;
import org.evo4j.outbox.store.SqliteDatabase;
import org.evo4j.outbox.store.Store;
import org.evo4j.outbox.worker.Balances;
import org.evo4j.outbox.worker.BlockWatch;
import org.evo4j.outbox.worker.DevnetWatch;
import org.evo4j.outbox.worker.UnknownProtocol;
import org.evo4j.outbox.worker.WorkerContext;
import org.evo4j.outbox.worker.WorkerThreads;
import org.jspecify.annotations.Nullable;

/** The settings of an {@link Outbox}. It needs one database, and an author for each identity that it should sign for. */
public final class OutboxBuilder {
    private final Network network;
    private final Engine engine;
    private final Map<Identifier, Author> authors = new HashMap<>();
    private final Set<Identifier> soleWriters = new HashSet<>();
    private final List<OutboxListener> listeners = new ArrayList<>();
    private @Nullable Supplier<Database> database;
    private Supplier<Optional<Connection>> transactions = Optional::empty;
    private boolean createsTables = true;
    private boolean startsEmpty;
    private Supplier<Optional<List<OutboxListener>>> lateListeners = () -> Optional.of(List.of());
    private int workers = 4;
    private Duration retention = Duration.ofDays(30);
    private Duration lease = Duration.ofSeconds(15);
    private Duration stuckAfter = Duration.ofMinutes(10);
    private int maxFeeIncrease = 10;
    private Duration signerTimeout = Duration.ofSeconds(20);
    private long lowBalance = 10_000_000_000L;

    OutboxBuilder(PlatformClient client) {
        this.network = client.network();
        this.engine = client.engine();
    }

    /** Stores writes in an SQLite file on a local disk, which is created if need be. Processes on one machine can share it. */
    public OutboxBuilder sqlite(Path file) {
        return database(() -> new SqliteDatabase(file));
    }

    /**
     * Stores writes in PostgreSQL, MySQL, MariaDB or H2, in tables named {@code evo4j_*}. H2 is for tests, since it can
     * lose commits in a crash. The data source stays the caller's.
     *
     * @since 0.2.0
     */
    public OutboxBuilder jdbc(DataSource dataSource) {
        return database(() -> JdbcDatabase.of(dataSource));
    }

    /**
     * Stores writes in one of the same databases, on connections of its own. The driver must be on the class path.
     *
     * @since 0.2.0
     */
    public OutboxBuilder jdbc(String url) {
        return database(() -> JdbcDatabase.of(url));
    }

    /** The same as {@link #jdbc(DataSource)}. */
    public OutboxBuilder postgres(DataSource dataSource) {
        return jdbc(dataSource);
    }

    /** The same as {@link #jdbc(String)}. */
    public OutboxBuilder postgres(String jdbcUrl) {
        return jdbc(jdbcUrl);
    }

    /**
     * Sets whether {@link #open} creates and upgrades the tables: true. Otherwise your own migrations must have run the DDL
     * in this jar's {@code org/evo4j/outbox/ddl}.
     *
     * @since 0.2.0
     */
    public OutboxBuilder createTables(boolean create) {
        this.createsTables = create;
        return this;
    }

    /**
     * Makes {@link #open} delete all that the outbox holds, for tests and for a devnet that starts over with each run. An
     * outbox of another network is still refused untouched.
     *
     * @throws IllegalStateException on mainnet and testnet
     * @since 0.2.0
     */
    public OutboxBuilder startEmpty() {
        if (network.isPublic()) {
            throw new IllegalStateException(
                    "only a devnet's outbox can start empty; on " + network + " that could repeat writes");
        }
        this.startsEmpty = true;
        return this;
    }

    OutboxBuilder database(Supplier<Database> database) {
        this.database = database;
        return this;
    }

    /** Lets this process sign for an identity. Writes of other identities wait for a process that can, unless they are already signed. */
    public OutboxBuilder author(Author author) {
        authors.put(author.id(), author);
        return this;
    }

    /**
     * Declares that nothing but this outbox's database and its client write as an identity, so that fewer failures are parked as undecidable. It holds for the client too, as the client's own declaration holds for the outbox. If the declaration is false, a document that someone else deleted at once can be created again, and writes that are queued when someone else has written are parked as after a restore. */
    public OutboxBuilder soleWriterOf(Identifier identityId) {
        soleWriters.add(identityId);
        return this;
    }

    /**
     * Makes every submit join the calling thread's transaction, for frameworks that keep one there.
     *
     * @param current gives that transaction's connection to the outbox's database, or nothing outside a transaction
     */
    public OutboxBuilder joining(Supplier<Optional<Connection>> current) {
        this.transactions = current;
        return this;
    }

    /** Adds a listener. */
    public OutboxBuilder listener(OutboxListener listener) {
        listeners.add(listener);
        return this;
    }

    /**
     * Adds listeners that exist only after the outbox, as in a framework where they depend on it. While the supplier gives
     * nothing, no listener is called and what they should hear is kept for them.
     *
     * @since 0.2.0
     */
    public OutboxBuilder listeners(Supplier<Optional<List<OutboxListener>>> whenReady) {
        this.lateListeners = whenReady;
        return this;
    }

    /** Sets the threads that deliver, however many identities there are: 4. With none, this process only stores and administers. */
    public OutboxBuilder workers(int threads) {
        this.workers = within("workers", threads, 1_000);
        return this;
    }

    /** Sets how long a finished write's key is kept: 30 days. After that, the same key makes a new write. */
    public OutboxBuilder retention(Duration retention) {
        this.retention = checked(retention);
        return this;
    }

    /** Sets how long a silent worker keeps an identity's writes before another takes them over: 15 seconds. Use one value for all. */
    public OutboxBuilder lease(Duration lease) {
        this.lease = checked(lease);
        return this;
    }

    /** Sets how long nodes may answer without running a write before it is parked: 10 minutes. */
    public OutboxBuilder stuckAfter(Duration duration) {
        this.stuckAfter = checked(duration);
        return this;
    }

    /**
     * Sets how many percent may be added to a write's processing fee: 10. Bytes that nodes have cached and dropped get
     * through only under a new hash, and each step of one percent gives one.
     */
    public OutboxBuilder maxFeeIncrease(int percent) {
        this.maxFeeIncrease = within("a fee increase", percent, 100);
        return this;
    }

    /**
     * Sets how long a signer may take for one signature: 20 seconds. After that it is interrupted, its identity's writes
     * pause, and it is asked again.
     *
     * @since 0.2.0
     */
    public OutboxBuilder signerTimeout(Duration timeout) {
        this.signerTimeout = checked(timeout);
        return this;
    }

    /**
     * Sets the credits below which an author's balance is reported as low: 10,000,000,000, which is 0.1 Dash.
     *
     * @since 0.2.0
     */
    public OutboxBuilder lowBalance(long credits) {
        if (credits < 0) {
            throw new IllegalArgumentException("a balance cannot be negative");
        }
        this.lowBalance = credits;
        return this;
    }

    /**
     * Opens the database, creating or upgrading its tables, and resumes whatever is unfinished.
     *
     * @throws OutboxException if it cannot be opened, is from a newer release, or belongs to another network or to a devnet that has started over. It is then
     *     left untouched
     */
    public Outbox open() {
        WorkerThreads threads = new WorkerThreads();
        Outbox outbox = assemble(threads, threads::executeWait);
        outbox.dispatcher().start(workers);
        return outbox;
    }

    /** An outbox without threads, which a test drives step by step. */
    Outbox assemble(Executor waits) {
        return assemble(new WorkerThreads(), waits);
    }

    private Outbox assemble(WorkerThreads threads, Executor waits) {
        if (database == null) {
            throw new IllegalStateException("an outbox needs a database; call sqlite or jdbc first");
        }
        Store store = Store.open(database.get(), createsTables, network, engine.time(), engine::decode);
        soleWriters.forEach(engine::declareSoleWriter);
        DevnetWatch devnet = new DevnetWatch(engine, store, network);
        try {
            if (startsEmpty) {
                store.clear();
            }
            devnet.checkAtOpen(workers > 0);
            if (!devnet.hasRestarted()) {
                // The client must hand out neither these nonces, nor spent ones that a node which is behind shows as
                // open.
                engine.raiseVerifiedHeight(store.verifiedHeight());
                store.noncesInFlight().forEach((lane, nonces) -> engine.holdNonces(lane, store, nonces, List.of()));
                store.unsettledPayments().forEach(engine::bind);
            }
        } catch (RuntimeException e) {
            store.close();
            throw e;
        }
        Listeners told = new Listeners(new Results(store), engine.time(), listeners, lateListeners);
        Futures futures = new Futures(store);
        Consumer<Row> announcer = row -> {
            WriteStatus status = new WriteStatus(row);
            if (!status.state().isPending()) {
                told.announce(status);
                futures.complete(status);
            }
        };
        WorkerContext context = new WorkerContext(
                engine,
                store,
                Map.copyOf(authors),
                new WorkerContext.Settings(lease, stuckAfter, signerTimeout, retention, maxFeeIncrease),
                threads,
                new BlockWatch(engine, waits),
                new Balances(lowBalance),
                new UnknownProtocol(),
                devnet,
                announcer,
                told);
        return new Outbox(context, told, futures, transactions);
    }

    private static int within(String what, int value, int most) {
        if (value < 0 || value > most) {
            throw new IllegalArgumentException(what + " must be from 0 to " + most + ", not " + value);
        }
        return value;
    }

    private static Duration checked(Duration duration) {
        if (duration.compareTo(Duration.ofSeconds(2)) < 0 || duration.toDays() > 36_500) {
            throw new IllegalArgumentException("a duration is from 2 seconds to 100 years, not " + duration);
        }
        return duration;
    }
}
