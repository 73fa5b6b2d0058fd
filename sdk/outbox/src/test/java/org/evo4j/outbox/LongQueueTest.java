package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.outbox.store.Backstage;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.JdbcDatabase;
import org.evo4j.outbox.store.SqliteDatabase;
import org.evo4j.support.DatabaseServer;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.ProgressHandler;

/** The cost of a write must not grow with the queue. {@code -Dqueue.size} sets the longer of the two queues. */
class LongQueueTest {
    private static final int SIZE = Integer.getInteger("queue.size", 3_000);
    private static final int STEPS_PER_CALL = 100;

    @TempDir
    Path folder;

    private record Cost(double requests, double databaseSteps, double micros) {}

    @Test
    void aTenTimesLongerQueueCostsTheSamePerWrite() throws SQLException {
        Cost shorter = drain(SIZE / 10, () -> new SqliteDatabase(folder.resolve("short.db")));
        Cost longer = drain(SIZE, () -> new SqliteDatabase(folder.resolve("long.db")));
        assertThat(longer.requests()).isLessThan(shorter.requests() * 1.05);
        assertThat(longer.databaseSteps()).isPositive().isLessThan(shorter.databaseSteps() * 1.05);
    }

    @Test
    void finishedWritesAndIdleLanesCostNothingToLookPast() throws SQLException {
        assertThat(stepsOfLookingPast(200)).isPositive().isLessThan(stepsOfLookingPast(20) * 3 / 2);
    }

    /** Each lane has ten finished writes, and one write is parked. Then the outbox idles, and is asked what an operator asks. */
    private long stepsOfLookingPast(int lanes) throws SQLException {
        try (World world = new World(Devnet.builder(), () -> new SqliteDatabase(folder.resolve(lanes + ".db")), 1)) {
            World.App app = world.start();
            app.outbox.submitAll(world.creates("k", 10));
            world.drain(app.outbox);
            Backstage.execute(app.database, """
                    WITH RECURSIVE copy(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copy WHERE n < %d)
                    INSERT INTO evo4j_writes (write_key, lane, subject, intent, submitted_at, phase, nonce, finished_at)
                    SELECT write_key || '-' || n, lane || n, subject || n, intent, submitted_at, phase, nonce, finished_at
                    FROM copy, evo4j_writes""".formatted(lanes));
            Backstage.execute(
                    app.database,
                    "UPDATE evo4j_writes SET phase = 'PARKED', finished_at = NULL WHERE write_key = 'k0'");
            world.run(Duration.ofMinutes(2));

            AtomicLong calls = countSteps(app.database);
            assertThat(app.outbox.lanes()).extracting(LaneStats::parked).containsExactly(1L);
            assertThat(app.outbox.list(WriteState.PARKED)).hasSize(1);
            long asking = calls.get();
            Backstage.execute(app.database, "INSERT OR IGNORE INTO evo4j_lanes (lane) SELECT lane FROM evo4j_writes");
            calls.set(asking);
            world.run(Duration.ofSeconds(5));
            return calls.get();
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "queue.size", matches = ".+", disabledReason = "a measurement, made on request")
    void onPostgresToo() throws IOException, SQLException {
        List<Cost> costs = new ArrayList<>();
        for (int size : new int[] {SIZE / 10, SIZE}) {
            try (DatabaseServer server = DatabaseServer.postgres(false)) {
                costs.add(drain(size, () -> JdbcDatabase.of(server.url("postgres"))));
            }
        }
        assertThat(costs.get(1).requests()).isLessThan(costs.get(0).requests() * 1.05);
    }

    private static Cost drain(int size, Supplier<Database> database) throws SQLException {
        try (World world = new World(Devnet.builder().historyLimit(0), database, 1)) {
            World.App app = world.start();
            // A type without an index keeps the simulated network, which shares this heap, small.
            DocumentType memos =
                    world.devnet.publish(DataContract.fromJson("""
                    {"memo": {"type": "object", "properties": {"n": {"type": "integer", "position": 0}}, "additionalProperties": false}}""")).documentType("memo");
            for (int from = 0; from < size; from += 100) {
                app.outbox.submitAll(IntStream.range(from, from + 100)
                        .boxed()
                        .collect(Collectors.toMap(
                                i -> "key-" + i,
                                i -> Write.create(memos.newDocument(world.author.id(), Map.of("n", i))))));
            }
            AtomicLong calls = countSteps(app.database);
            long started = System.nanoTime();
            while (world.devnet.chain().executedCount() < size) {
                world.tick();
                assertThat(world.devnet.chain().requests()).isLessThan(2L * size);
            }
            Cost cost = new Cost(
                    (double) world.devnet.chain().requests() / size,
                    (double) calls.get() * STEPS_PER_CALL / size,
                    (System.nanoTime() - started) / 1e3 / size);
            world.drain(app.outbox);
            assertThat(app.outbox.list(WriteState.COMMITTED).count()).isEqualTo(size);
            assertThat(world.devnet.chain().executedCount()).isEqualTo(size);
            System.out.println(size + " writes " + app.database.describe() + ", heap limit "
                    + (Runtime.getRuntime().maxMemory() >> 20) + " MiB, each: " + cost);
            return cost;
        }
    }

    private static AtomicLong countSteps(Database database) throws SQLException {
        AtomicLong calls = new AtomicLong();
        for (Connection connection : Backstage.connections(database)) {
            if (connection instanceof org.sqlite.SQLiteConnection sqlite) {
                ProgressHandler.setHandler(sqlite, STEPS_PER_CALL, new ProgressHandler() {
                    @Override
                    protected int progress() {
                        calls.incrementAndGet();
                        return 0;
                    }
                });
            }
        }
        return calls;
    }
}
