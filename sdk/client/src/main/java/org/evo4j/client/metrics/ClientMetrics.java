package org.evo4j.client.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Predicate;
import org.evo4j.client.ClientObserver;
import org.evo4j.client.NodeHealth;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;

/**
 * Reports one client to Micrometer, as {@code evo4j.client.attempts}, {@code evo4j.client.outcomes}, {@code
 * evo4j.client.nodes} and {@code evo4j.client.protocol.unknown}.
 *
 * <pre>{@code
 * var metrics = new ClientMetrics(registry);
 * var client = PlatformClient.builder(network).observer(metrics).build();
 * metrics.watch(client);
 * }</pre>
 */
public final class ClientMetrics implements ClientObserver {
    private final MeterRegistry registry;

    /** Creates an observer that records into this registry. */
    public ClientMetrics(MeterRegistry registry) {
        this.registry = registry;
    }

    /** Adds the gauges of a client's nodes and of its network's protocol. They do not keep it from being garbage collected. */
    public void watch(PlatformClient client) {
        nodes(client, "healthy", node -> node.available() && node.failures() == 0);
        nodes(client, "failing", node -> node.failures() > 0);
        nodes(client, "throttled", node -> !node.available() && node.failures() == 0);
        Gauge.builder("evo4j.client.protocol.unknown", client, each -> isOnUnknownProtocol(each) ? 1 : 0)
                .description("1 once the network runs a protocol version that this release does not know")
                .register(registry);
    }

    @Override
    public void onAttempt(URI node, String method, Result result, Duration took) {
        // Not tagged by node, since a network has hundreds and they come and go.
        Timer.builder("evo4j.client.attempts")
                .description("Requests to nodes")
                .tag("method", method)
                .tag("result", result.name().toLowerCase(Locale.ROOT))
                .register(registry)
                .record(took);
    }

    @Override
    public void onOutcome(Outcome outcome, Duration took) {
        Timer.builder("evo4j.client.outcomes")
                .description("Waits for a write's result")
                .tag("outcome", outcome.label())
                .register(registry)
                .record(took);
    }

    /** Goes by the newest block that the client has seen, so that a scrape makes no request. */
    private static boolean isOnUnknownProtocol(PlatformClient client) {
        return client.engine()
                .newestBlock()
                .filter(block -> block.protocol().isUnknown())
                .isPresent();
    }

    private void nodes(PlatformClient client, String state, Predicate<NodeHealth> counted) {
        Gauge.builder("evo4j.client.nodes", client, each ->
                        (double) each.nodes().stream().filter(counted).count())
                .description("Known nodes")
                .tag("state", state)
                .register(registry);
    }
}
