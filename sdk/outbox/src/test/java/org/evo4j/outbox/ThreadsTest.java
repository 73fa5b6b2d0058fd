package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.TestIdentity;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What only real threads show. The timeouts only bound a test that would otherwise hang. */
@Timeout(60)
class ThreadsTest {
    @TempDir
    Path folder;

    private final Devnet devnet =
            Devnet.builder().identities(3).blockTime(Duration.ofMillis(50)).start();
    private final PlatformClient client = PlatformClient.connect(devnet.network());
    private final CountDownLatch asked = new CountDownLatch(2);
    private final AtomicBoolean hangs = new AtomicBoolean(true);

    @AfterEach
    void stop() {
        client.close();
        devnet.close();
    }

    /** One worker, and a key service for identities 1 and 2 whose calls never return while it hangs. */
    private OutboxBuilder builder() {
        OutboxBuilder builder = Outbox.builder(client)
                .sqlite(folder.resolve("outbox.db"))
                .workers(1)
                .author(new Author(devnet.identity(0).id(), devnet.identity(0).signer()));
        for (TestIdentity identity : List.of(devnet.identity(1), devnet.identity(2))) {
            builder.author(new Author(identity.id(), digest -> {
                asked.countDown();
                new CountDownLatch(hangs.get() ? 1 : 0).await();
                return identity.signer().sign(digest);
            }));
        }
        return builder;
    }

    private Write note(int identity) {
        return Write.create(devnet.contract()
                .documentType("note")
                .newDocument(devnet.identity(identity).id(), Map.of("message", "hello")));
    }

    private static Set<Thread> outboxThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("evo4j-outbox"))
                .collect(Collectors.toSet());
    }

    @Test
    void hungSignersHoldUpNoOtherIdentityAndClosingEndsTheirThreads() throws InterruptedException {
        Set<Thread> before = outboxThreads();
        Outbox outbox = builder().signerTimeout(Duration.ofHours(1)).open();
        outbox.submitAll(Map.of("1", note(1), "2", note(2)));
        asked.await();

        assertThat(outbox.submit("0", note(0)).outcome()).isInstanceOf(Outcome.Committed.class);

        Thread.currentThread().interrupt();
        outbox.close();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(outboxThreads()).isSubsetOf(before);
    }

    @Test
    void aSignerThatNeverReturnsIsAskedAgain() {
        List<LanePause.Reason> reasons = new CopyOnWriteArrayList<>();
        OutboxListener cure = new OutboxListener() {
            @Override
            public void onPaused(LanePause pause) {
                reasons.add(pause.reason());
                hangs.set(false);
            }
        };
        try (Outbox outbox =
                builder().signerTimeout(Duration.ofSeconds(2)).listener(cure).open()) {
            assertThat(outbox.submit("1", note(1)).outcome()).isInstanceOf(Outcome.Committed.class);
        }

        assertThat(reasons).containsExactly(LanePause.Reason.SIGNER_FAILING);
    }

    @Test
    void theCallersSqliteTransactionsGoThroughBesideABusyOutbox() throws SQLException {
        List<CompletableFuture<Outcome>> futures = new ArrayList<>();
        try (Outbox outbox = builder().open();
                Connection caller = DriverManager.getConnection(
                        "jdbc:sqlite:" + folder.resolve("outbox.db") + "?busy_timeout=30000")) {
            caller.setAutoCommit(false);
            for (int i = 0; i < 100; i++) {
                WriteHandle handle = outbox.submit(caller, "k" + i, note(0));
                LockSupport.parkNanos(
                        Duration.ofMillis(5).toNanos()); // long enough for a worker to wait for this transaction
                futures.add(handle.future());
                caller.commit();
                LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
            }

            assertThat(futures.stream().map(CompletableFuture::join)).hasOnlyElementsOfType(Outcome.Committed.class);
        }
    }
}
