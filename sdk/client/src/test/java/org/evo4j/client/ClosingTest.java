package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.evo4j.document.Document;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Rpc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On real threads and sockets. */
class ClosingTest {
    private static long clientThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !thread.getName().startsWith("grpc-"))
                .count();
    }

    @Test
    void aThousandClientsLeaveNoThreadsBehind() {
        try (Devnet devnet = Devnet.builder().nodes(1).port(0).start()) {
            Runnable visit = () -> {
                try (PlatformClient client = PlatformClient.builder(devnet.network())
                        .trustNodesWithoutProofs()
                        .build()) {
                    assertThat(client.balance(devnet.identity(0).id())).isPresent();
                }
            };
            visit.run();
            long before = clientThreads();
            int all = Thread.activeCount();
            for (int i = 0; i < 1_000; i++) {
                visit.run();
            }
            assertThat(clientThreads()).isLessThanOrEqualTo(before + 2);
            assertThat(Thread.activeCount())
                    .as("gRPC's shared pools are bounded")
                    .isLessThan(all + 30);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void closingOrInterruptingAWaitLeavesTheWriteResumable(boolean byClosing) throws Exception {
        ExecutorService borrowed = Executors.newCachedThreadPool();
        try (Devnet devnet = Devnet.builder().port(0).start();
                PlatformClient first = PlatformClient.builder(devnet.network())
                        .executor(borrowed)
                        .build();
                PlatformClient second = PlatformClient.builder(devnet.network())
                        .executor(borrowed)
                        .build()) {
            devnet.pauseBlocks();
            Author author =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            Document note = devnet.contract().documentType("note").newDocument(author.id(), Map.of("message", "hello"));
            CompletableFuture<Outcome> outcome = new CompletableFuture<>();
            AtomicBoolean stillInterrupted = new AtomicBoolean();
            Thread writer = new Thread(() -> {
                Outcome result = first.documentCreate(note, author);
                stillInterrupted.set(Thread.currentThread().isInterrupted());
                outcome.complete(result);
            });
            writer.start();
            while (devnet.chain().requests(Rpc.WAIT) == 0 && writer.isAlive()) {
                Thread.sleep(10);
            }
            (byClosing ? (Runnable) first::close : (Runnable) writer::interrupt).run();

            assertThat(outcome.get(30, TimeUnit.SECONDS))
                    .isInstanceOf(Outcome.Pending.class)
                    .asString()
                    .contains(byClosing ? "closed" : "interrupted");
            assertThat(stillInterrupted.get()).isEqualTo(!byClosing);
            devnet.resumeBlocks();
            assertThat(second.broadcastAndWait(outcome.get().transition())).isInstanceOf(Outcome.Committed.class);
            assertThat(borrowed.isShutdown()).isFalse();
        } finally {
            borrowed.shutdown();
        }
    }
}
