package org.evo4j.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.support.DatabaseServer;
import org.evo4j.testkit.Devnet;

/** What grows with the work, and what must not, each at its usual size and at ten times that. These rows have no peer. */
final class Scale {
    static final List<String> ROWS = List.of("threads", "lanes", "finished-rows", "waits", "postgres", "heap");
    private static final int READS_PER_BLOCK = 50;

    private final Effort effort;
    private final Set<String> wanted;
    private boolean warm;

    Scale(Effort effort, Set<String> wanted) {
        this.effort = effort;
        this.wanted = wanted;
    }

    void run() throws Exception {
        for (String row : ROWS.stream().filter(wanted::contains).toList()) {
            System.err.println("bench: " + row);
            switch (row) {
                case "threads" -> threads();
                case "lanes" -> lanes();
                case "finished-rows" -> {
                    warmUp();
                    FinishedRows.run(effort);
                }
                case "waits" -> VirtualWaits.run(effort);
                case "postgres" -> postgres();
                default -> heap();
            }
        }
    }

    private void warmUp() {
        for (int round = 0; !warm && round <= effort.warmUps() / 12; round++) {
            onSqlite(Senders.MANY, application -> application.deliver(10 * effort.writes()));
        }
        warm = true;
    }

    private static void onSqlite(int identities, Consumer<Application> work) {
        try (Devnet devnet = Load.devnet(identities, 500);
                ScratchFolder folder = new ScratchFolder();
                Application application = new Application(
                        devnet, identities, 1, builder -> builder.sqlite(folder.resolve("outbox.db")))) {
            work.accept(application);
        }
    }

    private void threads() {
        Line.print("prepare-two-threads", preparesOn(2) / preparesOn(1), "times one thread");
    }

    private double preparesOn(int threads) {
        return Jmh.run(Jmh.options("prepare", false, effort).threads(threads))
                .getPrimaryResult()
                .getScore();
    }

    private void lanes() {
        warmUp();
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        for (int lanes : List.of(effort.writes() / 10, effort.writes())) {
            onSqlite(lanes, application -> {
                threads.resetPeakThreadCount();
                Line.print("lanes-" + lanes, application.deliver(23 * effort.writes()), "writes/s");
                Line.print(
                        "lanes-" + lanes + "-threads",
                        threads.getPeakThreadCount(),
                        "peak threads, with the simulator's");
                Line.print(
                        "lanes-" + lanes + "-idle", idleMillis(threads), "ms of CPU a second in the outbox's threads");
            });
        }
    }

    private double idleMillis(ThreadMXBean threads) {
        LongSupplier used = () -> Stream.of(threads.getThreadInfo(threads.getAllThreadIds()))
                .filter(thread -> thread != null && thread.getThreadName().startsWith("evo4j-outbox"))
                .mapToLong(thread -> threads.getThreadCpuTime(thread.getThreadId()))
                .sum();
        Duration stretch = Duration.ofMillis(4L * effort.millis());
        LockSupport.parkNanos(stretch.toNanos());
        long before = used.getAsLong();
        long start = System.nanoTime();
        LockSupport.parkNanos(stretch.toNanos());
        return 1000.0 * (used.getAsLong() - before) / (System.nanoTime() - start);
    }

    /** The server counts, so that every BEGIN, SET and COMMIT is included. */
    private void postgres() throws IOException, SQLException {
        warmUp();
        int writes = 10 * effort.writes();
        try (DatabaseServer server = DatabaseServer.postgres(true, "--shared_preload_libraries=pg_stat_statements")) {
            // The first run is not printed, since the JVM has yet to compile the driver.
            for (int run = 0; run < 3; run++) {
                int workers = run == 2 ? 3 : 1;
                String url = server.newDatabase();
                try (Devnet devnet = Load.devnet(Senders.MANY, 500);
                        Application application =
                                new Application(devnet, Senders.MANY, workers, builder -> builder.jdbc(url));
                        Connection connection = DriverManager.getConnection(url);
                        Statement statement = connection.createStatement()) {
                    statement.execute("CREATE EXTENSION pg_stat_statements; SELECT pg_stat_statements_reset()");
                    double rate = application.deliver(writes);
                    try (ResultSet sums = statement.executeQuery("SELECT SUM(calls) FROM pg_stat_statements")) {
                        if (run > 0 && sums.next()) {
                            Line.print("postgres-workers-" + workers, rate, "writes/s");
                            Line.print(
                                    "postgres-workers-" + workers + "-statements",
                                    sums.getDouble(1) / writes,
                                    "statements/write");
                        }
                    }
                }
            }
        }
    }

    /** Caches fill early, so the heap should be no larger at the end than halfway. */
    private void heap() {
        Notes notes = new Notes();
        heapDuring("prepares", effort.writes() * effort.writes(), i -> notes.prepare());
        notes.close();
        try (Devnet devnet = Devnet.builder()
                        .virtualTime()
                        .blockTime(Duration.ofMillis(1))
                        .historyLimit(1)
                        .start();
                PlatformClient client = PlatformClient.builder(devnet.network())
                        .time(devnet.time())
                        .build()) {
            DocumentType note = devnet.contract().documentType("note");
            Identifier id = devnet.insert(
                            List.of(note.newDocument(devnet.identity(0).id(), Map.of("message", Notes.MESSAGE))))
                    .get(0)
                    .id();
            heapDuring("reads", effort.writes() * effort.writes() / 10, i -> {
                if (i % READS_PER_BLOCK == 0) {
                    devnet.produceBlock();
                }
                if (client.document(note, id).isEmpty()) {
                    throw new IllegalStateException("the note is gone");
                }
            });
        }
    }

    private static void heapDuring(String what, int count, IntConsumer work) {
        for (int i = 0; i <= count; i++) {
            if (i == 0 || i == count / 2 || i == count) {
                System.gc();
                Line.print(
                        "heap-after-" + i + "-" + what,
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6,
                        "MB");
            }
            work.accept(i);
        }
    }
}
