package org.evo4j.client.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.junit.jupiter.api.Test;

class ClientMetricsTest {
    @Test
    void countsWhatTheNodesSaw() {
        MeterRegistry registry = new SimpleMeterRegistry();
        ClientMetrics metrics = new ClientMetrics(registry);
        try (Devnet devnet = Devnet.builder().virtualTime().start();
                PlatformClient client = PlatformClient.builder(devnet.network())
                        .time(devnet.time())
                        .observer(metrics)
                        .build()) {
            metrics.watch(client);
            devnet.node(0).fault(Fault.UNREACHABLE);
            Author author =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            DocumentType notes = client.contract(devnet.contract().id()).documentType("note");
            client.documentCreate(notes.newDocument(author.id(), Map.of("message", "a")), author)
                    .orElseThrow();

            assertThat(attempts(registry, "failed"))
                    .isPositive()
                    .isEqualTo(devnet.node(0).requests());
            assertThat(attempts(registry, "answered"))
                    .isEqualTo(devnet.node(1).requests() + devnet.node(2).requests());
            assertThat(registry.get("evo4j.client.outcomes")
                            .tag("outcome", "committed")
                            .timer()
                            .totalTime(TimeUnit.MILLISECONDS))
                    .isPositive();
            assertThat(Stream.of("healthy", "failing", "throttled")
                            .map(state -> registry.get("evo4j.client.nodes")
                                    .tag("state", state)
                                    .gauge()
                                    .value()))
                    .containsExactly(2.0, 1.0, 0.0);
        }
    }

    @Test
    void showsAProtocolThatItDoesNotKnow() {
        MeterRegistry registry = new SimpleMeterRegistry();
        try (Devnet devnet = Devnet.builder().virtualTime().start();
                PlatformClient client = PlatformClient.builder(devnet.network())
                        .time(devnet.time())
                        .build()) {
            new ClientMetrics(registry).watch(client);
            Gauge unknown = registry.get("evo4j.client.protocol.unknown").gauge();
            assertThat(unknown.value()).isZero();
            client.latestBlock();
            assertThat(unknown.value()).isZero();

            devnet.upgradeTo(ProtocolVersion.LATEST.number() + 1);
            client.latestBlock();
            assertThat(unknown.value()).isEqualTo(1);
        }
    }

    private static long attempts(MeterRegistry registry, String result) {
        return registry.get("evo4j.client.attempts").tag("result", result).timers().stream()
                .mapToLong(timer -> timer.count())
                .sum();
    }
}
