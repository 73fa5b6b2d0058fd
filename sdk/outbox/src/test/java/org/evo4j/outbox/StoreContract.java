package org.evo4j.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.store.Backstage;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.LaneScan;
import org.evo4j.outbox.store.Lease;
import org.evo4j.outbox.store.Notes;
import org.evo4j.outbox.store.Store;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.signing.Signer;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What an outbox does on every database. */
abstract class StoreContract {
    World world;

    /** Opens the same database anew, as another process would. */
    abstract Database database();

    abstract Connection connect() throws SQLException;

    /** The shipped file that creates the tables. */
    abstract String ddl();

    @BeforeEach
    void startNetwork() {
        world = new World(Devnet.builder(), this::database, 1);
    }

    @AfterEach
    void stopNetwork() {
        world.close();
    }

    void execute(String sql) throws SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    String query(String sql) throws SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            return rows.next() ? rows.getString(1) : null;
        }
    }

    @Test
    void theSameKeyGivesTheSameResultAlsoAfterARestart() {
        world.devnet.fault(Fault.LOSE_REPLY, 1);
        World.App first = world.start();
        WriteHandle handle = first.outbox.submit("order-1", world.create("hello"));
        assertThat(first.outbox.submit("order-1", world.create("hello"))).isEqualTo(handle);
        world.drain(first.outbox);
        Outcome outcome = handle.outcome();
        first.kill();

        Outbox second = world.start().outbox;
        assertThat(second.submit("order-1", world.create("hello")).outcome())
                .isEqualTo(outcome)
                .isInstanceOf(Outcome.Committed.class);
        assertThatThrownBy(() -> second.submit("order-1", world.create("other")))
                .isInstanceOf(KeyConflictException.class);
        world.run(Duration.ofSeconds(5));
        assertThat(world.devnet.chain().executed()).hasSize(1);
    }

    @Test
    void aBatchWithAConflictStoresNothing() {
        Outbox outbox = world.start().outbox;
        outbox.submit("b", world.create("first"));
        assertThatThrownBy(() ->
                        outbox.submitAll(new TreeMap<>(Map.of("a", world.create("a"), "b", world.create("second")))))
                .isInstanceOf(KeyConflictException.class);
        assertThat(outbox.list()).extracting(WriteStatus::key).containsExactly("b");
    }

    @Test
    void aCrashAtAnyPointEndsInOneDocumentAndOneFee() {
        boolean crashed = true;
        int point = 0;
        while (crashed) {
            String key = "crash-at-" + ++point;
            World.App doomed = world.start();
            AtomicInteger left = new AtomicInteger(point);
            doomed.hook = () -> {
                if (left.decrementAndGet() == 0) {
                    doomed.crash();
                }
            };
            try {
                doomed.outbox.submit(key, world.create(key));
                world.run(Duration.ofSeconds(2));
            } catch (Crash beforeTheAcknowledgement) {
                // The application submits again below.
            }
            crashed = left.get() <= 0;
            doomed.kill();

            World.App next = world.start();
            WriteHandle handle = next.outbox.submit(key, world.create(key));
            world.drain(next.outbox);
            assertThat(handle.outcome()).isInstanceOf(Outcome.Committed.class);
            assertThat(world.messages()).containsOnlyOnce(key);
            next.outbox.close();
            next.kill();
        }
        assertThat(point).isGreaterThan(12);
        assertThat(world.devnet.chain().executed()).hasSize(point);
    }

    @Test
    void writesToOneDocumentRunInOrder() {
        Outbox outbox = world.start().outbox;
        outbox.submit("create", world.create("one"));
        outbox.submit("replace", Write.replace(world.target("create"), Map.of("message", "two")));
        outbox.submit("again", Write.replace(world.target("replace"), Map.of("message", "three")));
        outbox.submit("delete", Write.delete(world.target("create")));
        world.drain(outbox);

        assertThat(outbox.list())
                .allMatch(status -> status.state() == WriteState.COMMITTED)
                .extracting(WriteStatus::documentId)
                .containsOnly(outbox.status("create").orElseThrow().documentId());
        assertThat(world.devnet.chain().executed())
                .allMatch(run -> run.error().isEmpty())
                .extracting(run -> run.transition().kind().label())
                .containsExactly("documentCreate", "documentReplace", "documentReplace", "documentDelete");
    }

    @Test
    void aWriteCommitsOrRollsBackWithTheCallersRow() throws SQLException {
        Outbox outbox = world.start().outbox;
        execute("CREATE TABLE orders (id INTEGER)");
        for (int id = 1; id <= 2; id++) {
            try (Connection connection = connect();
                    Statement statement = connection.createStatement()) {
                connection.setAutoCommit(false);
                statement.execute("INSERT INTO orders VALUES (" + id + ")");
                outbox.submit(connection, "order-" + id, world.create("order " + id));
                if (id == 1) {
                    connection.rollback();
                } else {
                    connection.commit();
                }
            }
        }
        world.drain(outbox);
        assertThat(world.messages()).containsExactly("order 2");
        assertThat(query("SELECT SUM(id) FROM orders")).isEqualTo("2");
    }

    @Test
    void theFutureOfARolledBackWriteFailsAndOnlyThen() throws SQLException {
        Outbox outbox = world.start().outbox;
        try (Connection connection = connect()) {
            connection.setAutoCommit(false);
            WriteHandle rolledBack = outbox.submit(connection, "key", world.create("undone"));
            CompletableFuture<Outcome> undone = rolledBack.future();
            world.run(Duration.ofMinutes(1));
            assertThat(undone).isNotDone();
            connection.rollback();
            CompletableFuture<Outcome> kept =
                    outbox.submit(connection, "key", world.create("kept")).future();
            connection.commit();

            world.drain(outbox);

            assertThatThrownBy(undone::join)
                    .hasCauseInstanceOf(NotStoredException.class)
                    .hasMessageContaining("rolled back");
            assertThatThrownBy(rolledBack::status).isInstanceOf(NoSuchElementException.class);
            assertThat(kept.getNow(null)).isInstanceOf(Outcome.Committed.class);
        }
    }

    @Test
    void manyFuturesCompleteAsSoonAsAnotherProcessHasTheirResults() {
        Outbox waiting = world.start(builder -> builder).outbox;
        List<CompletableFuture<Outcome>> futures = waiting.submitAll(world.creates("k", 450)).stream()
                .map(WriteHandle::future)
                .toList();
        Outbox worker = world.start().outbox;

        world.runUntil(() -> {
            long finished = 450 - worker.stats().queued() - worker.stats().inFlight();
            world.run(Duration.ofMillis(300));
            assertThat(futures.stream().filter(Future::isDone).count()).isGreaterThanOrEqualTo(finished);
            return finished == 450;
        });
    }

    @Test
    void aScanLeavesOutTheLanesThatAnotherWorkerHolds() {
        world.devnet.pauseBlocks();
        World.App holder = world.start();
        holder.outbox.submit("key", world.create("hello"));
        world.run(Duration.ofSeconds(1));
        Function<World.App, List<LaneScan.Work>> scan = app -> LaneScan.read(
                Store.open(
                        app.database, false, world.devnet.network(), world.devnet.time(), SignedTransition::fromBytes),
                Duration.ofSeconds(15));
        World.App other = world.start();

        assertThat(scan.apply(holder)).singleElement().matches(LaneScan.Work::inFlight);
        assertThat(scan.apply(other)).isEmpty();
        holder.kill();
        world.sleep(Duration.ofSeconds(16));
        assertThat(scan.apply(other)).hasSize(1);
    }

    @Test
    void aDatabaseThatFailsOnceFailsNoFuture() throws SQLException {
        World.App app = world.start();
        for (int failing = 1; failing <= 6; failing++) {
            CompletableFuture<Outcome> future;
            try (Connection connection = connect()) {
                connection.setAutoCommit(false);
                future = app.outbox
                        .submit(connection, "key" + failing, world.create("hello"))
                        .future();
                connection.commit();
            }
            app.database.failRead(failing);
            world.runUntil(future::isDone);

            assertThat(future.join()).isInstanceOf(Outcome.Committed.class);
        }
    }

    @Test
    void writesFromTheCallersTransactionsKeepTheirOrder() throws SQLException {
        Outbox outbox = world.start().outbox;
        try (Connection connection = connect()) {
            connection.setAutoCommit(false);
            connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            outbox.submit(connection, "create", world.create("v0"));
            outbox.submit(connection, "v1", Write.replace(world.target("create"), Map.of("message", "v1")));
            connection.commit();
        }
        outbox.submit("v2", Write.replace(world.target("v1"), Map.of("message", "v2")));

        world.drain(outbox);

        assertThat(outbox.resultsAfter(0).map(WriteStatus::key)).containsExactly("create", "v1", "v2");
        assertThat(world.messages()).containsExactly("v2");
    }

    @Test
    void aResultReachesEachListenerAcrossAThrowOrACrash() {
        List<String> steady = new ArrayList<>();
        List<String> flaky = new ArrayList<>();
        UnaryOperator<OutboxBuilder> settings = builder -> builder.author(world.author)
                .listener(listener(status -> {
                    flaky.add(status.key());
                    if (flaky.size() == 1) {
                        throw new IllegalStateException("the shop's database is away");
                    } else if (flaky.size() == 3) {
                        throw new Crash();
                    }
                }))
                .listener(listener(status -> steady.add(status.key())));
        world.start(settings).outbox.submit("thrown", world.create("thrown"));
        world.run(Duration.ofSeconds(15));
        world.processes.get(0).outbox.submit("crashed", world.create("crashed"));
        world.runUntil(world.processes::isEmpty);

        world.start(settings);
        world.run(Duration.ofMinutes(1));

        assertThat(flaky).containsExactly("thrown", "thrown", "crashed", "crashed");
        assertThat(steady).containsExactly("thrown", "crashed");
    }

    static OutboxListener listener(Consumer<WriteStatus> settled) {
        return new OutboxListener() {
            @Override
            public void onSettled(WriteStatus status) {
                settled.accept(status);
            }
        };
    }

    @Test
    void theCursorGivesEachNewResultOnceAndCommitsKeepTheirReceipts() throws SQLException {
        World.App first = world.start();
        first.outbox.submitAll(world.creates("k", 230));
        world.drain(first.outbox);
        first.kill();
        Outbox outbox = world.start().outbox;

        List<WriteStatus> results = outbox.resultsAfter(0).toList();
        outbox.abandon(outbox.submit("last", world.create("last")).key());

        assertThat(results)
                .extracting(status -> status.position().orElseThrow())
                .hasSize(230)
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(outbox.resultsAfter(results.get(229).position().orElseThrow())
                        .map(WriteStatus::key))
                .containsExactly("last");
        for (WriteStatus status : List.of(results.get(0), results.get(229))) {
            Outcome.Committed committed = status.outcome().orElseThrow().orElseThrow();
            Receipt receipt = committed.receipt().orElseThrow();
            assertThat(receipt.verify().verified()).isTrue();
            assertThat(receipt.toJson())
                    .contains(Bytes.of(committed.transition().toBytes()).toHex());
        }
        assertThat(query("SELECT COUNT(*) FROM evo4j_proofs"))
                .as("one for each block")
                .isEqualTo("10");
    }

    @Test
    void aLeaseRunsByTheDatabasesClock() {
        Lane lane = Lane.of(world.author.id(), world.devnet.contract().id());
        world.start().outbox.submit("key", world.create("hello"));
        try (Store first = Store.open(
                        database(), true, world.devnet.network(), world.devnet.time(), SignedTransition::fromBytes);
                Store second = Store.open(
                        database(), true, world.devnet.network(), world.devnet.time(), SignedTransition::fromBytes)) {
            assertThat(Lease.claim(first, lane, Duration.ofMinutes(10))).isPresent();
            world.devnet.jumpClock(Duration.ofHours(1));
            assertThat(Lease.claim(second, lane, Duration.ofMinutes(10))).isEmpty();

            assertThat(Lease.claim(first, lane, Duration.ZERO)).isPresent();
            world.devnet.jumpClock(Duration.ofHours(-1).minusMinutes(5));
            assertThat(Lease.claim(second, lane, Duration.ofMinutes(10))).isPresent();
        }
    }

    @Test
    void aWorkerStandsDownForANewerSchema() throws SQLException {
        Outbox outbox = world.start().outbox;
        outbox.submit("key", world.create("hello"));
        execute("UPDATE evo4j_outbox SET schema_version = 99");

        world.run(Duration.ofSeconds(10));

        assertThat(world.devnet.chain().broadcasts()).isEmpty();
        assertThat(outbox.stats().lastFailure()).get().asString().contains("99", "upgrade evo4j");
    }

    @Test
    void aHungWorkerIsReplacedAndCanStoreNothingAfterwards() {
        AtomicInteger signatures = new AtomicInteger();
        Signer hangs = digest -> {
            if (signatures.incrementAndGet() == 1) {
                Outbox other =
                        world.start(builder -> builder.author(world.author).author(world.author(1))).outbox;
                WriteHandle unrelated = other.submit(
                        "unrelated",
                        Write.create(world.notes.newDocument(world.author(1).id(), Map.of("message", "unrelated"))));
                world.run(Duration.ofSeconds(3));
                assertThat(unrelated.status().state()).isEqualTo(WriteState.COMMITTED);
                assertThat(world.messages()).doesNotContain("once");
                world.drain(other);
            }
            return world.author.signer().sign(digest);
        };
        Outbox outbox = world.start(builder -> builder.author(new Author(world.author.id(), hangs))).outbox;
        WriteHandle handle = outbox.submit("once", world.create("once"));
        world.run(Duration.ofSeconds(40));

        assertThat(handle.status().transitions()).hasSize(1);
        assertThat(world.messages()).containsExactlyInAnyOrder("once", "unrelated");
        assertThat(world.devnet.chain().broadcasts()).hasSize(2);
    }

    @Test
    void aKilledWorkersBytesAreTakenOverAsTheyAre() {
        world.devnet.pauseBlocks();
        world.devnet.fault(Fault.DROP, 1);
        World.App killed = world.start();
        killed.outbox.submit("key", world.create("hello"));
        world.runUntil(() -> !world.devnet.chain().broadcasts().isEmpty());
        killed.kill();
        world.devnet.clearFaults();
        world.devnet.resumeBlocks();

        Outbox keyless = world.start(builder -> builder).outbox;
        CompletableFuture<Outcome> seenElsewhere =
                keyless.handle("key").orElseThrow().future();
        world.drain(keyless);
        assertThat(seenElsewhere.join()).isInstanceOf(Outcome.Committed.class);
        assertThat(world.devnet.chain().broadcasts())
                .hasSize(2)
                .extracting(ChainRecord.Broadcast::bytes)
                .containsOnly(Bytes.of(seenElsewhere.join().transition().toBytes()));
    }

    @Test
    void keysAndTextStayText() {
        Outbox outbox = world.start().outbox;
        String hostile = "x'); DROP TABLE evo4j_writes; --\u001b[2J\n" + "\uD83D\uDE00".repeat(200);
        WriteHandle handle = outbox.submit(hostile, world.create("nul\0" + hostile));
        world.drain(outbox);
        assertThat(handle.status().key()).isEqualTo(hostile);
        assertThat(handle.status().toString()).doesNotContain("\u001b", "\n");
        assertThat(world.messages()).containsExactly("nul\0" + hostile);
        for (String bad : List.of("", "a\0b", "\uD83D", "k".repeat(501), "evo4j:mine")) {
            assertThatThrownBy(() -> outbox.submit(bad, world.create("hello")))
                    .isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void keysThatDifferInCaseSpaceOrAccentAreDifferent() {
        Outbox outbox = world.start().outbox;
        List<String> keys = List.of(
                "key", "KEY", "key ", "k\u00e9y", "ke\u0301y", "\uD83D\uDE00", "\uD83D\uDE01", "\u20ac".repeat(500));
        keys.forEach(key -> outbox.submit(key, world.create("same")));
        keys.forEach(key ->
                outbox.submit("-" + keys.indexOf(key), Write.replace(world.target(key), Map.of("message", key))));
        world.drain(outbox);

        assertThat(outbox.list().limit(keys.size()).map(WriteStatus::key)).containsExactlyElementsOf(keys);
        assertThat(world.messages()).containsExactlyInAnyOrderElementsOf(keys);
    }

    @Test
    void aRefusedBatchLeavesNothingInTheCallersTransaction() throws SQLException {
        try (Connection connection = connectOnceOpen()) {
            Outbox outbox = world.start(builder -> builder.joining(() -> Optional.of(connection))).outbox;
            connection.setAutoCommit(false);
            outbox.submit("b", world.create("first"));
            assertThatThrownBy(() -> outbox.submitAll(
                            new TreeMap<>(Map.of("a", world.create("a"), "b", world.create("second")))))
                    .isInstanceOf(KeyConflictException.class);
            connection.commit();

            assertThat(outbox.list()).extracting(WriteStatus::key).containsExactly("b");
        }
    }

    private Connection connectOnceOpen() throws SQLException {
        world.start().kill();
        return connect();
    }

    @Test
    void aTeamCanCreateTheTablesItself() throws IOException, SQLException {
        assertThatThrownBy(() -> world.start(builder -> builder.createTables(false)))
                .isInstanceOf(OutboxException.class)
                .hasMessageContainingAll("has no tables", "org/evo4j/outbox/ddl/" + ddl());

        try (InputStream file = Outbox.class.getResourceAsStream("ddl/" + ddl())) {
            for (String statement :
                    new String(file.readAllBytes(), UTF_8).strip().split(";(\n|$)", 0)) {
                execute(statement);
            }
        }
        Outbox outbox = world.start(builder -> builder.author(world.author).createTables(false)).outbox;
        outbox.submit("key", world.create("hello"));
        world.drain(outbox);

        assertThat(world.messages()).containsExactly("hello");
        assertThat(query("SELECT network FROM evo4j_outbox")).startsWith("simulated");
    }

    @Test
    void anOutboxCanStartEmpty() throws SQLException {
        World.App first = world.start();
        first.outbox.submit("key", world.create("hello"));
        world.drain(first.outbox);
        first.kill();

        assertThat(world.start(OutboxBuilder::startEmpty).outbox.list()).isEmpty();
        for (String table : List.of("lanes", "versions", "proofs")) {
            assertThat(query("SELECT COUNT(*) FROM evo4j_" + table)).isEqualTo("0");
        }
    }

    @Test
    void writesAreListedByIdentity() {
        Outbox outbox = world.start().outbox;
        Identifier other = world.author(1).id();
        outbox.submit("mine", world.create("mine"));
        outbox.submit("note", Write.create(world.notes.newDocument(other, Map.of("message", "theirs"))));
        outbox.submit("contract", Write.contractCreate(DataContract.fromJson(World.SCHEMAS), other));

        assertThat(outbox.list(WriteFilter.of().withIdentity(other)).map(WriteStatus::key))
                .containsExactly("note", "contract");
    }

    @Test
    void aRejectedWriteIsRetriedUnderItsNonce() {
        world.refuseAll();
        Outbox outbox = world.start().outbox;
        WriteHandle handle = outbox.submit("key", world.create("hello"));
        world.runUntil(() -> handle.status().state() == WriteState.REJECTED);

        world.devnet.clearFaults();
        outbox.retry("key");
        world.drain(outbox);

        assertThat(handle.status().transitions())
                .extracting(SignedTransition::nonce)
                .containsExactly(1L, 1L);
        assertThat(world.messages()).containsExactly("hello");
    }

    @Test
    void lanesCountTheirUnfinishedWritesAndThoseOfTheLastMinute() {
        Outbox outbox = world.start().outbox;
        outbox.submit("old", world.create("old"));
        world.drain(outbox);
        world.sleep(Duration.ofSeconds(61));
        outbox.submit("new", world.create("new"));
        world.drain(outbox);
        outbox.submitAll(Map.of("a", world.create("a"), "b", world.create("b")));

        assertThat(outbox.lanes())
                .containsExactly(new LaneStats(
                        world.author.id(), Optional.of(world.devnet.contract().id()), 2, 0, 0, 1, Optional.empty()));
    }

    @Test
    void notesAreReplacedRemovedAndReadBeforeOpening() {
        try (Database empty = database()) {
            assertThat(Notes.peek(empty, "network")).isEmpty();
        }
        Notes notes = world.start().outbox.notes();
        notes.put("network", "first");
        notes.put("network", "Zoë's 😀");
        notes.put("input", "gone");
        notes.remove("input");

        assertThat(notes.all()).isEqualTo(Map.of("network", "Zoë's 😀"));
        try (Database used = database()) {
            assertThat(Notes.peek(used, "network")).contains("Zoë's 😀");
            assertThat(Notes.isOf(used, world.devnet.network())).isTrue();
            assertThat(Notes.isOf(used, Network.of("another", 1))).isFalse();
        }
    }

    @Test
    void keysAreKeptForTheRetentionByTheChainsClock() throws SQLException {
        Outbox outbox = world.start(builder -> builder.author(world.author).retention(Duration.ofHours(1))).outbox;
        outbox.submit("old", world.create("old"));
        world.drain(outbox);

        world.devnet.jumpClock(Duration.ofDays(2));
        world.sleep(Duration.ofMinutes(11));
        world.tick();
        assertThat(outbox.status("old"))
                .as("a jump of the local clock forgets nothing")
                .isPresent();

        world.devnet.jumpClock(Duration.ofDays(-2));
        world.sleep(Duration.ofHours(1));
        outbox.submit("new", world.create("new"));
        world.drain(outbox);
        world.sleep(Duration.ofMinutes(11));
        world.tick();
        assertThat(outbox.list()).extracting(WriteStatus::key).containsExactly("new");
        assertThat(query("SELECT COUNT(*) FROM evo4j_versions")).isEqualTo("1");
        assertThat(query("SELECT COUNT(*) FROM evo4j_proofs")).isEqualTo("1");
    }

    @Test
    void aNewerOrForeignDatabaseIsRefusedUntouched() throws SQLException {
        World.App first = world.start();
        first.outbox.submit("key", world.create("hello"));
        first.kill();
        try (PlatformClient other = PlatformClient.connect(Network.of("another-chain", 106)
                .withAddresses(world.devnet.network().addresses())
                .withQuorumKeys(QuorumKeys.fixed(Map.of())))) {
            assertThatThrownBy(
                            () -> Outbox.builder(other).database(this::database).open())
                    .isInstanceOf(OutboxException.class)
                    .hasMessageContainingAll("simulated", "another-chain");
        }
        execute("UPDATE evo4j_outbox SET schema_version = 99");
        assertThatThrownBy(() -> world.start())
                .isInstanceOf(OutboxException.class)
                .hasMessageContainingAll("99", "upgrade evo4j");
        assertThat(query("SELECT CONCAT(schema_version, ' ', (SELECT phase FROM evo4j_writes)) FROM evo4j_outbox"))
                .isEqualTo("99 QUEUED");
    }

    /** For the databases that undo DDL. */
    void assertAMigrationRunsOnceAndWholeOrNotAtAll() throws SQLException {
        World.App first = world.start();
        first.outbox.submit("key", world.create("hello"));
        first.kill();
        String addColumn = "ALTER TABLE evo4j_writes ADD COLUMN added INTEGER DEFAULT 7";

        assertThatThrownBy(() -> Backstage.applyNext(database(), world.devnet.network(), addColumn, "NOT SQL"))
                .isInstanceOf(SQLException.class);
        assertThat(query("SELECT schema_version FROM evo4j_outbox")).isEqualTo("2");

        Backstage.applyNext(database(), world.devnet.network(), addColumn);
        Backstage.applyNext(database(), world.devnet.network(), addColumn);
        assertThat(
                        query(
                                "SELECT schema_version || ' ' || (SELECT write_key || added FROM evo4j_writes) FROM evo4j_outbox"))
                .isEqualTo("3 key7");
    }

    /** For the databases that 0.1.0 had. */
    void assertAnUpgradeGivesTheTablesOfANewDatabase(String describeTables) throws SQLException {
        String upgraded = query(describeTables);
        for (String table : List.of("outbox", "lanes", "writes", "versions", "proofs", "notes")) {
            execute("DROP TABLE evo4j_" + table);
        }
        world.start().kill();

        assertThat(query(describeTables))
                .contains("announce_at", "evo4j_writes_new")
                .isEqualTo(upgraded);
    }

    @Test
    void threadsOfSeveralProcessesShareOneIdentityWithoutCollision() throws Exception {
        try (Devnet live = Devnet.builder().blockTime(Duration.ofMillis(50)).start();
                PlatformClient client = PlatformClient.connect(live.network())) {
            Author author = new Author(live.identity(0).id(), live.identity(0).signer());
            DocumentType notes = live.contract().documentType("note");
            Callable<List<Outcome>> application = () -> {
                try (Outbox outbox = Outbox.builder(client)
                        .database(this::database)
                        .author(author)
                        .open()) {
                    return IntStream.range(0, 40)
                            .mapToObj(i -> outbox.submit(
                                    "key-" + i,
                                    Write.create(notes.newDocument(author.id(), Map.of("message", "same")))))
                            .toList()
                            .stream()
                            .map(WriteHandle::outcome)
                            .toList();
                }
            };
            ExecutorService threads = Executors.newFixedThreadPool(3);
            List<Future<List<Outcome>>> results =
                    threads.invokeAll(Collections.nCopies(3, application), 2, TimeUnit.MINUTES);
            threads.shutdown();

            for (Future<List<Outcome>> result : results) {
                assertThat(result.get())
                        .hasSize(40)
                        .hasOnlyElementsOfType(Outcome.Committed.class)
                        .isEqualTo(results.get(0).get());
            }
            assertThat(live.chain().executed()).hasSize(40);
        }
    }
}
