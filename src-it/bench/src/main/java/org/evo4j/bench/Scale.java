package org.evo4j.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.evo4j.Identifier;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.support.Checkout;
import org.evo4j.support.Corpus;
import org.evo4j.support.DatabaseServer;
import org.evo4j.testkit.Devnet;

/** What grows with the work, and what must not. These have no peer. */
final class Scale {
    private static final int IDENTITIES = 100;
    private static final int READS_PER_BLOCK = 50;

    private final Effort effort;

    Scale(Effort effort) {
        this.effort = effort;
    }

    void run() throws Exception {
        threads();
        identities();
        postgres();
        heap();
        startUp();
    }

    private void threads() {
        double one = Jmh.run("prepare", false, 1, effort).getPrimaryResult().getScore();
        double two = Jmh.run("prepare", false, 2, effort).getPrimaryResult().getScore();
        print("prepare-two-threads", two / one, "times one thread");
    }

    private void identities() throws IOException {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        for (int identities : List.of(1, IDENTITIES)) {
            try (Devnet devnet = Load.devnet(identities)) {
                threads.resetPeakThreadCount();
                Load.Result result =
                        Load.onSqlite(devnet, identities, identities == 1 ? effort.writes() / 4 : 10 * effort.writes());
                print("identities-" + identities, result.writesPerSecond(), "writes/s");
                print(
                        "identities-" + identities + "-threads",
                        threads.getPeakThreadCount(),
                        "peak threads, with the simulator's");
            }
        }
    }

    private void postgres() throws IOException, SQLException {
        try (DatabaseServer server = DatabaseServer.postgres(true)) {
            for (int workers : List.of(1, 3)) {
                try (Devnet devnet = Load.devnet(IDENTITIES)) {
                    String url = server.newDatabase();
                    Load.Result result =
                            Load.run(devnet, IDENTITIES, 10 * effort.writes(), workers, builder -> builder.jdbc(url));
                    print("postgres-workers-" + workers, result.writesPerSecond(), "writes/s");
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
                print(
                        "heap-after-" + i + "-" + what,
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6,
                        "MB");
            }
            work.accept(i);
        }
    }

    /** The first run may build the command, and is not counted. */
    private void startUp() throws IOException, InterruptedException {
        String transition = Corpus.vectors("transitions").get(0).path("hex").asString();
        double[] seconds = new double[1 + effort.rounds()];
        for (int i = 0; i < seconds.length; i++) {
            long start = System.nanoTime();
            Process command = new ProcessBuilder(
                            Checkout.root().resolve("bin/evo4j").toString(), "decode", "transition", transition)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            if (command.waitFor() != 0) {
                throw new IllegalStateException("evo4j decode failed");
            }
            seconds[i] = (System.nanoTime() - start) / 1e9;
        }
        Arrays.sort(seconds, 1, seconds.length);
        print("decode-command", seconds[1 + effort.rounds() / 2], "s");
    }

    private static void print(String name, double value, String unit) {
        Map<String, Object> line = new LinkedHashMap<>();
        line.put("name", name);
        line.put("ours", value);
        line.put("unit", unit);
        Line.print(line);
    }
}
