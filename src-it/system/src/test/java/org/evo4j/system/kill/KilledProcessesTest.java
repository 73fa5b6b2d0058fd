package org.evo4j.system.kill;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.document.Document;
import org.evo4j.support.DatabaseServer;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real processes, killed with SIGKILL at random moments, on a faulty network over real gRPC. */
@Tag("long")
class KilledProcessesTest {
    private static final int KILLS = 7;

    @TempDir
    Path folder;

    private final Random random = new Random(1);
    private final List<Identifier> payees = new ArrayList<>();
    private final List<Process> workers = new ArrayList<>();
    private OrderService.Work work = OrderService.Work.DOCUMENT;

    @AfterEach
    void stopWorkers() {
        workers.forEach(Process::destroyForcibly);
    }

    @Test
    @Timeout(300)
    void oneWorkerOnSqlite() throws Exception {
        deliver(folder.resolve("outbox.db").toString(), 1);
    }

    @Test
    @Timeout(300)
    void threeWorkersOnPostgres() throws Exception {
        try (DatabaseServer server = DatabaseServer.postgres(false)) {
            deliver(server.newDatabase(), 3);
        }
    }

    @Test
    @Timeout(300)
    void twoWorkersOnMariadb() throws Exception {
        try (DatabaseServer server = DatabaseServer.mysql()) {
            deliver(server.newDatabase(), 2);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CREDITS", "TOKENS"})
    @Timeout(300)
    void paymentsOnSqlite(OrderService.Work payments) throws Exception {
        work = payments;
        run(folder.resolve("outbox.db").toString(), 1, 5, devnet -> {
            assertThat(payees)
                    .extracting(payee -> work == OrderService.Work.TOKENS
                            ? devnet.chain().tokenBalance(payee, devnet.token().id())
                            : devnet.chain().balance(payee))
                    .containsOnly(OrderService.ORDERS / 5 * OrderService.AMOUNT);
            Map<Long, Long> blocks = devnet.chain().executed().stream()
                    .collect(Collectors.groupingBy(ChainRecord.Executed::height, TreeMap::new, Collectors.counting()));
            System.out.println(OrderService.ORDERS + " payments of " + work + " in " + blocks.size() + " blocks: "
                    + blocks.values());
        });
    }

    private void deliver(String database, int count) throws IOException, InterruptedException {
        run(
                database,
                count,
                0,
                devnet -> assertThat(devnet.chain().documents(devnet.contract().documentType("note")))
                        .extracting(Document::properties)
                        .hasSize(OrderService.ORDERS)
                        .doesNotHaveDuplicates());
    }

    private void run(String database, int count, int payeeCount, Consumer<Devnet> check)
            throws IOException, InterruptedException {
        try (Devnet devnet = Devnet.builder()
                .port(0)
                .blockTime(Duration.ofMillis(Long.getLong("kill.blockMillis", 100)))
                .fault(Fault.LOSE_REPLY, 0.1)
                .fault(Fault.DROP, 0.02)
                .fault(Fault.WAIT_TIMEOUT, 0.2)
                .fault(Fault.THROTTLE, 0.01)
                .fault(Fault.LAG, 0.1)
                .fault(Fault.BAD_PROOF, 0.05)
                .start()) {
            Files.writeString(folder.resolve("devnet.json"), devnet.toJson());
            IntStream.range(0, payeeCount)
                    .forEach(any -> payees.add(devnet.addIdentity(0).id()));
            for (int i = 0; i < count; i++) {
                workers.add(start(database));
            }
            int killedMidway = 0;
            for (int moment :
                    random.ints(KILLS, 1, OrderService.ORDERS * 3 / 4).sorted().toArray()) {
                while (devnet.chain().executedCount() < moment) {
                    assertThat(workers).as(this::log).anyMatch(Process::isAlive);
                    Thread.sleep(5);
                }
                Thread.sleep(random.nextInt(200));
                int victim = random.nextInt(count);
                killedMidway += workers.get(victim).destroyForcibly().waitFor() == 128 + 9
                                && devnet.chain().executedCount() < OrderService.ORDERS
                        ? 1
                        : 0;
                workers.set(victim, start(database));
            }
            for (Process worker : workers) {
                assertThat(worker.waitFor()).as(this::log).isZero();
            }

            assertThat(killedMidway).isGreaterThan(KILLS / 2);
            check.accept(devnet);
            assertThat(devnet.chain().executedCount()).as("fees paid").isEqualTo(OrderService.ORDERS);
        }
    }

    private Process start(String database) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                OrderService.class.getName(),
                folder.resolve("devnet.json").toString(),
                database,
                work.name()));
        payees.forEach(id -> command.add(id.toString()));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(
                        ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
                .start();
    }

    private String log() {
        try {
            return Files.readString(folder.resolve("log"));
        } catch (IOException e) {
            return e.toString();
        }
    }
}
