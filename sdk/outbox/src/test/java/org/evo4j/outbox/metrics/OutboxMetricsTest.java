package org.evo4j.outbox.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class OutboxMetricsTest {
    private final MockClock clock = new MockClock();
    private final MeterRegistry registry = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);

    private double writes(String state) {
        clock.addSeconds(1);
        return registry.get("evo4j.outbox.writes").tag("state", state).gauge().value();
    }

    private double paused(LanePause.Reason reason) {
        clock.addSeconds(1);
        return registry.get("evo4j.outbox.paused")
                .tag("reason", reason.label())
                .gauge()
                .value();
    }

    @Test
    @Timeout(30)
    void showsAPauseAndTheBalanceUntilATopUp(@TempDir Path folder) throws InterruptedException {
        OutboxMetrics metrics = new OutboxMetrics(registry);
        try (Devnet devnet = Devnet.builder().blockTime(Duration.ofMillis(20)).start();
                PlatformClient client = PlatformClient.connect(devnet.network())) {
            Author author =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            devnet.setBalance(author.id(), 7);
            Outbox outbox = Outbox.builder(client)
                    .sqlite(folder.resolve("outbox.db"))
                    .author(author)
                    .listener(metrics)
                    .open();
            try (outbox) {
                metrics.watch(outbox);
                assertThat(LanePause.Reason.values()).allMatch(reason -> paused(reason) == 0);

                WriteHandle handle = outbox.submit(
                        "a",
                        Write.create(devnet.contract()
                                .documentType("note")
                                .newDocument(author.id(), Map.of("message", "a"))));
                while (paused(LanePause.Reason.NO_CREDITS) != 1) {
                    Thread.sleep(20);
                }
                Gauge balance = registry.get("evo4j.outbox.balance")
                        .tag("identity", author.id().toString())
                        .gauge();
                assertThat(balance.value()).isEqualTo(7);
                assertThat(paused(LanePause.Reason.NO_KEY)).isZero();

                devnet.setBalance(author.id(), Devnet.STARTING_BALANCE);
                handle.outcome().orElseThrow();
                assertThat(paused(LanePause.Reason.NO_CREDITS)).isZero();
                assertThat(balance.value()).isGreaterThan(Devnet.STARTING_BALANCE / 2.0);
            }
            assertThat(paused(LanePause.Reason.NO_CREDITS)).isNaN();
        }
    }

    @Test
    void followsWritesFromTheQueueToTheirResults(@TempDir Path folder) {
        OutboxMetrics metrics = new OutboxMetrics(registry);
        try (Devnet devnet = Devnet.builder().start();
                PlatformClient client = PlatformClient.builder(devnet.network())
                        .time(devnet.time())
                        .build()) {
            Author author =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            DocumentType notes = devnet.contract().documentType("note");
            Write write = Write.create(notes.newDocument(author.id(), Map.of("message", "a")));
            Outbox outbox = Outbox.builder(client)
                    .sqlite(folder.resolve("outbox.db"))
                    .author(author)
                    .listener(metrics)
                    .open();
            try (outbox) {
                metrics.watch(outbox);
                outbox.submit("ours", write).outcome().orElseThrow();
                // This outbox has no key for the second identity, so that write stays queued.
                outbox.submit(
                        "theirs",
                        Write.create(notes.newDocument(devnet.identity(1).id(), Map.of("message", "b"))));
                devnet.jumpClock(Duration.ofMinutes(5));

                assertThat(List.of(writes("queued"), writes("in-flight"), writes("parked")))
                        .containsExactly(1.0, 0.0, 0.0);
                assertThat(registry.get("evo4j.outbox.oldest.pending")
                                .timeGauge()
                                .value(TimeUnit.MINUTES))
                        .isBetween(5.0, 7.0);

                outbox.abandon("theirs");
                assertThat(writes("queued")).isZero();
            }
            assertThat(Stream.of("committed", "abandoned")
                            .map(outcome -> registry.get("evo4j.outbox.outcomes")
                                    .tag("outcome", outcome)
                                    .timer()
                                    .count()))
                    .containsExactly(1L, 1L);
            assertThat(writes("queued")).isNaN();
        }
    }
}
