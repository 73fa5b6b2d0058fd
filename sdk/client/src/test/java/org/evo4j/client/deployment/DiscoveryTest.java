package org.evo4j.client.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.evo4j.Network;
import org.evo4j.TimeSource;
import org.evo4j.client.NodeHealth;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.client.quorum.QuorumService;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetNode;
import org.evo4j.testkit.Fault;
import org.evo4j.value.Json;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A client that knows only a quorum service, as on mainnet and testnet. */
class DiscoveryTest {
    private final Devnet devnet =
            Devnet.builder().nodes(12).port(0).gatewayLimits().start();
    private final List<URI> nodes = devnet.network().addresses();
    private final SkippingTime time = new SkippingTime();
    private final AtomicInteger listings = new AtomicInteger();
    private final AtomicReference<List<URI>> listed = new AtomicReference<>();
    private final AtomicInteger failuresLeft = new AtomicInteger();
    private HttpServer service;
    private PlatformClient client;

    private static final class SkippingTime implements TimeSource {
        private final AtomicLong skipped = new AtomicLong();

        @Override
        public Instant now() {
            return Instant.now();
        }

        @Override
        public long nanoTime() {
            return System.nanoTime() + skipped.get();
        }

        @Override
        public void sleep(Duration duration) {
            skipped.addAndGet(duration.toNanos());
        }
    }

    @BeforeEach
    void start() throws IOException {
        service = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        service.createContext("/masternodes", exchange -> {
            listings.incrementAndGet();
            List<?> entries = listed.get().stream()
                    .map(node -> Map.of(
                            "address",
                            "127.0.0.1:9999",
                            "platformHTTPPort",
                            node.getPort(),
                            "status",
                            "ENABLED",
                            "versionCheck",
                            "success"))
                    .toList();
            exchange.sendResponseHeaders(entries.isEmpty() || failuresLeft.getAndDecrement() > 0 ? 503 : 200, 0);
            exchange.getResponseBody()
                    .write(Json.write(Map.of("success", true, "data", entries)).getBytes(UTF_8));
            exchange.close();
        });
        service.start();
        Network network = devnet.network()
                .withAddresses(List.of())
                .withQuorumKeys(
                        QuorumService.at(devnet.network().quorumService().orElseThrow(), time))
                .withQuorumService(
                        URI.create("http://127.0.0.1:" + service.getAddress().getPort()));
        client = PlatformClient.builder(network).time(time).build();
    }

    @AfterEach
    void stop() {
        client.close();
        service.stop(0);
        devnet.close();
    }

    private void read(int times) {
        for (int i = 0; i < times; i++) {
            assertThat(client.balance(devnet.identity(0).id())).hasValue(Devnet.STARTING_BALANCE);
        }
    }

    @Test
    void theListIsRenewedEveryTenMinutes() {
        listed.set(nodes.subList(0, 2));
        read(4);
        listed.set(nodes.subList(1, 3));
        read(4);
        assertThat(listings).hasValue(1);

        time.sleep(Duration.ofMinutes(11));
        long before = devnet.node(0).requests();
        read(4);
        assertThat(client.nodes()).extracting(NodeHealth::address).containsExactlyInAnyOrderElementsOf(listed.get());
        assertThat(devnet.node(0).requests()).isEqualTo(before);
        assertThat(devnet.node(2).requests()).isPositive();
    }

    @Test
    void theListIsRenewedSoonerWhenEveryNodeFails() {
        listed.set(nodes.subList(0, 1));
        read(1);
        devnet.node(0).fault(Fault.UNREACHABLE);
        listed.set(nodes.subList(1, 2));
        time.sleep(Duration.ofSeconds(31));
        read(1);
        assertThat(devnet.node(1).requests()).isEqualTo(1);
    }

    @Test
    void aServiceThatIsDownIsAskedUntilTheDeadlineAndStopsOnlyTheFirstCall() {
        listed.set(List.of());
        long started = time.nanoTime();
        assertThatThrownBy(() -> read(1))
                .isInstanceOf(NodesUnavailableException.class)
                .hasMessageContainingAll("the quorum service at http://127.0.0.1", "HTTP 503");
        assertThat(Duration.ofNanos(time.nanoTime() - started))
                .isGreaterThanOrEqualTo(RetryPolicy.defaults().timeout());

        listed.set(nodes);
        read(1);
        listed.set(List.of());
        listings.set(0);
        time.sleep(Duration.ofMinutes(11));
        read(3);
        assertThat(listings).hasValue(1);
        time.sleep(Duration.ofSeconds(31));
        read(3);
        assertThat(listings).hasValue(2);
    }

    @Test
    void theFirstCallOutlastsAServiceThatFailsAtFirst() {
        listed.set(nodes);
        failuresLeft.set(20);

        read(1);

        assertThat(listings).hasValue(21);
    }

    @Test
    void requestsStayWithAFewNodesAndLeaveADeadOneForGood() {
        listed.set(nodes);
        read(24);
        List<DevnetNode> used =
                devnet.nodes().stream().filter(node -> node.requests() > 0).toList();
        assertThat(used).hasSize(8);

        DevnetNode dead = used.get(0).fault(Fault.UNREACHABLE);
        long before = dead.requests();
        for (int round = 0; round < 3; round++) {
            read(9);
            time.sleep(Duration.ofMinutes(2));
        }
        assertThat(dead.requests()).isEqualTo(before + 1);
    }

    @Test
    void oneConnectionCarriesMoreCallsThanTheGatewayAllowsStreams() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(30);
        try (Relay relay = new Relay(nodes.get(0))) {
            listed.set(List.of(relay.address()));
            for (Future<Object> reads : threads.invokeAll(Collections.nCopies(30, Executors.callable(() -> read(2))))) {
                reads.get();
            }
            assertThat(relay.connections()).isEqualTo(1);

            relay.cutConnections(); // as gateways do after ten minutes
            read(5);
            assertThat(relay.connections()).isEqualTo(2);
        } finally {
            threads.shutdown();
        }
    }
}
