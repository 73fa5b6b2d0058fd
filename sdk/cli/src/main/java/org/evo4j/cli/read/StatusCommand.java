package org.evo4j.cli.read;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.evo4j.Evo4jException;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.client.quorum.QuorumService;
import org.evo4j.proof.BlockInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code evo4j status}. */
@Command(
        description = "Check a network: its nodes, height and protocol, by proved reads.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j status --network testnet")
public final class StatusCommand implements Callable<Integer> {
    private static final int AT_ONCE = 8;

    private final Terminal terminal;

    @Mixin
    NetworkOptions options;

    @Option(
            names = "--probe",
            paramLabel = "N",
            description = "How many of the nodes to ask, chosen at random. Default: 8.")
    int probes = AT_ONCE;

    @Option(names = "--timeout", paramLabel = "10s", description = "How long each node gets.")
    Duration timeout = Duration.ofSeconds(10);

    private record Probe(URI node, Optional<BlockInfo> block, Optional<String> error) {}

    public StatusCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (probes < 1) {
            throw new UsageException("--probe is 1 or more");
        }
        RetryPolicy policy = Arguments.checked(
                () -> RetryPolicy.defaults().withTimeout(timeout).withMaxAttempts(4));
        Network network = options.network();
        QuorumService service = QuorumService.at(network.quorumService().orElseThrow());
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("chainId", network.chainId());
        json.put("verified", false);
        try {
            List<URI> nodes =
                    new ArrayList<>(network.addresses().isEmpty() ? service.nodes(network) : network.addresses());
            json.put("nodeCount", nodes.size());
            Collections.shuffle(nodes);
            describe(
                    json,
                    probe(
                            network.withQuorumKeys(service),
                            nodes.stream().limit(probes).sorted().toList(),
                            policy));
        } catch (Evo4jException e) {
            json.put("reason", String.valueOf(e.getMessage()));
        }
        terminal.result(json);
        return (json.containsKey("reason") ? Exit.FAILED : Exit.DONE).code();
    }

    private static void describe(Map<String, Object> json, List<Probe> answers) {
        Optional<BlockInfo> newest = answers.stream()
                .flatMap(probe -> probe.block().stream())
                .max(Comparator.comparingLong(BlockInfo::height));
        newest.ifPresentOrElse(
                block -> {
                    json.put("verified", true);
                    json.put("height", block.height());
                    json.put("time", block.time().toString());
                    json.put("protocol", block.protocol().number());
                    json.put(
                            "protocolSupported",
                            block.protocol().number() >= ProtocolVersion.OLDEST.number()
                                    && block.protocol().number() <= ProtocolVersion.LATEST.number());
                },
                () -> json.put("reason", "no node that was asked gave an answer that verifies"));
        json.put("nodes", answers.stream().map(StatusCommand::describe).toList());
    }

    private static Map<String, Object> describe(Probe probe) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("address", probe.node().toString());
        json.put("verified", probe.block().isPresent());
        probe.block().ifPresent(block -> json.put("height", block.height()));
        probe.error().ifPresent(error -> json.put("error", error));
        return json;
    }

    private static List<Probe> probe(Network network, List<URI> nodes, RetryPolicy policy) {
        ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
        try {
            List<CompletableFuture<Probe>> running = nodes.stream()
                    .map(node -> CompletableFuture.supplyAsync(() -> probe(network, node, policy), threads))
                    .toList();
            return running.stream().map(CompletableFuture::join).toList();
        } finally {
            threads.shutdownNow();
        }
    }

    private static Probe probe(Network network, URI node, RetryPolicy policy) {
        try (PlatformClient client = PlatformClient.builder(network.withAddresses(List.of(node)))
                .retryPolicy(policy)
                .build()) {
            return new Probe(node, Optional.of(client.latestBlock()), Optional.empty());
        } catch (NodesUnavailableException e) {
            return new Probe(
                    node, Optional.empty(), Optional.ofNullable(e.causes().getOrDefault(node, e.getMessage())));
        } catch (Evo4jException e) {
            return new Probe(node, Optional.empty(), Optional.ofNullable(e.getMessage()));
        }
    }
}
