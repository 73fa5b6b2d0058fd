package org.evo4j.client.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.sun.net.httpserver.HttpServer;
import io.grpc.Context;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.CancelledException;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetNode;
import org.evo4j.testkit.Fault;
import org.evo4j.testkit.Rpc;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls over real sockets. Whatever hangs here hangs for good, so a call that ends at all has kept to a deadline of its own. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TransportTest {
    private static final RetryPolicy ONCE = RetryPolicy.defaults().withMaxAttempts(1);
    private static final RetryPolicy BRIEF = RetryPolicy.defaults().withTimeout(Duration.ofMillis(500));

    private final Devnet devnet =
            Devnet.builder().nodes(1).port(0).blockTime(Duration.ofMillis(20)).start();
    private final DevnetNode node = devnet.node(0);
    private final URI address = devnet.network().addresses().get(0);
    private final Author author =
            new Author(devnet.identity(0).id(), devnet.identity(0).signer());
    private final List<PlatformClient> clients = new ArrayList<>();
    private final CountDownLatch ended = new CountDownLatch(1);
    private final ExecutorService pool = Executors.newSingleThreadExecutor();

    @AfterEach
    void stop() {
        ended.countDown();
        pool.shutdownNow();
        clients.forEach(PlatformClient::close);
        devnet.close();
    }

    private PlatformClient connect(Network network, RetryPolicy policy) {
        clients.add(PlatformClient.builder(network)
                .retryPolicy(policy)
                .executor(pool)
                .build());
        return clients.get(clients.size() - 1);
    }

    private SignedTransition prepare(PlatformClient client) {
        return client.prepareDocumentCreate(
                devnet.contract().documentType("note").newDocument(author.id(), Map.of("message", "hello")), author);
    }

    private void hang() {
        while (ended.getCount() > 0) {
            try {
                ended.await();
            } catch (InterruptedException ignored) { // As a blocked socket does.
            }
        }
    }

    @Test
    void aWriteFromTheExecutorThatTheClientWasGivenCommits() throws Exception {
        PlatformClient client = connect(devnet.network(), RetryPolicy.defaults());

        assertThat(pool.submit(() -> client.broadcastAndWait(prepare(client))).get())
                .isInstanceOf(Outcome.Committed.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCallersContextThatHasEndedFailsNoCallAndBlamesNoNode(boolean byDeadline) throws Exception {
        PlatformClient client = connect(devnet.network(), ONCE);
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        try (Context.CancellableContext context =
                Context.current().withDeadlineAfter(byDeadline ? -1 : 60, TimeUnit.SECONDS, timer)) {
            context.cancel(null);

            assertThat(context.call(() -> client.broadcastAndWait(prepare(client))))
                    .isInstanceOf(Outcome.Committed.class);
            assertThat(client.nodes()).allMatch(health -> health.failures() == 0);
        } finally {
            timer.shutdown();
        }
    }

    @Test
    void aSilentConnectionIsReplaced() {
        PlatformClient client =
                connect(devnet.network(), RetryPolicy.defaults().withAttemptTimeout(Duration.ofSeconds(1)));
        SignedTransition signed = prepare(client);
        node.silenceConnections();

        assertThat(client.broadcastAndWait(signed)).isInstanceOf(Outcome.Committed.class);
        assertThat(devnet.chain().executed()).hasSize(1);
    }

    @Test
    void aSilencedConnectionCarriesNothing() {
        PlatformClient client = connect(devnet.network(), ONCE);
        SignedTransition signed = prepare(client);
        node.silenceConnections();

        assertThatThrownBy(() -> client.broadcaster()
                        .withRetryPolicy(ONCE.withAttemptTimeout(Duration.ofMillis(200)))
                        .broadcastStateTransition(signed))
                .hasMessageContaining("DEADLINE_EXCEEDED");
        assertThat(devnet.chain().broadcasts()).isEmpty();
    }

    @Test
    void theFirstCallAfterAnOutageSucceedsByItsSecondAttempt() {
        PlatformClient client = connect(devnet.network(), ONCE.withMaxAttempts(2));
        for (int round = 0; round < 5; round++) {
            assertThat(client.latestBlock().height()).isPositive();
            node.cutConnections();
            for (int i = 0; i < 3; i++) {
                assertThatThrownBy(client::latestBlock).isInstanceOf(NodesUnavailableException.class);
            }
            node.clearFaults();
        }
    }

    @Test
    void unusableAddressesBreakNoCall() {
        List<URI> addresses = List.of(
                URI.create("http://127.0.0.1:99999"),
                URI.create("https://" + address.getAuthority()),
                URI.create("inprocess://nothing"),
                address);
        PlatformClient client = connect(devnet.network().withAddresses(addresses), RetryPolicy.defaults());

        assertThat(client.broadcastAndWait(prepare(client))).isInstanceOf(Outcome.Committed.class);
        assertThat(client.nodes()).filteredOn(health -> health.failures() > 0).hasSize(3);
    }

    @Test
    void anIpv6AddressWorks() {
        // This form of the loopback address needs no IPv6 interface.
        URI mapped = URI.create("http://[::ffff:127.0.0.1]:" + address.getPort());

        assertThat(connect(devnet.network().withAddresses(List.of(mapped)), ONCE)
                        .latestBlock()
                        .height())
                .isPositive();
    }

    @Test
    void aSourceOfKeysThatHangsHoldsNoCallAndIsNamed() {
        PlatformClient client = connect(
                devnet.network().withQuorumKeys((type, hash) -> {
                    hang();
                    return Optional.empty();
                }),
                RetryPolicy.defaults().withTimeout(Duration.ofSeconds(2)));

        assertThatThrownBy(client::latestBlock)
                .isInstanceOf(NodesUnavailableException.class)
                .hasMessageContaining("withQuorumKeys has not answered in time");
        assertThat(client.nodes()).allMatch(health -> health.failures() == 0);
    }

    @Test
    void discoveryThatHangsHoldsNoCallAndABroadcastKeepsItsTransition() throws IOException {
        SignedTransition signed = prepare(connect(devnet.network(), RetryPolicy.defaults()));
        HttpServer service = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        service.createContext("/", exchange -> hang());
        service.setExecutor(pool);
        service.start();
        try {
            URI url = URI.create("http://127.0.0.1:" + service.getAddress().getPort() + "/hunter2");
            PlatformClient client =
                    connect(devnet.network().withAddresses(List.of()).withQuorumService(url), BRIEF);

            assertThatThrownBy(client::latestBlock)
                    .hasMessageContainingAll("the quorum service at", "has not answered in time")
                    .hasMessageNotContaining("hunter2");
            assertThat(catchThrowableOfType(
                                    NodesUnavailableException.class, () -> client.broadcastStateTransition(signed))
                            .transition())
                    .contains(signed);
            assertThat(client.broadcastAndWait(signed)).isInstanceOf(Outcome.Pending.class);
        } finally {
            service.stop(0);
        }
    }

    @Test
    void anInterruptedBroadcastCarriesItsTransition() throws Exception {
        PlatformClient client = connect(devnet.network(), RetryPolicy.defaults());
        SignedTransition signed = prepare(client);
        node.fault(Fault.SILENT);

        Future<CancelledException> thrown = pool.submit(
                () -> catchThrowableOfType(CancelledException.class, () -> client.broadcastStateTransition(signed)));
        while (devnet.chain().requests(Rpc.BROADCAST) == 0) {
            Thread.sleep(5);
        }
        pool.shutdownNow();

        assertThat(thrown.get().transition()).contains(signed);
    }
}
