package org.evo4j.spring;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.evo4j.client.NodeHealth;
import org.evo4j.client.PlatformClient;
import org.evo4j.proof.BlockInfo;
import org.jspecify.annotations.Nullable;

/** Up while a proved read verifies. Checks share one read at a time, so an outage piles up no threads. */
final class NetworkHealth {
    private final PlatformClient client;
    private final Duration timeout;
    private @Nullable CompletableFuture<BlockInfo> reading;

    NetworkHealth(PlatformClient client, Duration timeout) {
        this.client = client;
        this.timeout = timeout;
    }

    HealthReport report() {
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("chainId", client.network().chainId());
        String status = HealthReport.DOWN;
        try {
            BlockInfo block = read().get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            status = HealthReport.UP;
            details.put("height", block.height());
            details.put("protocol", block.protocol().number());
        } catch (ExecutionException e) {
            details.put("error", HealthReport.describe(Objects.requireNonNullElse(e.getCause(), e)));
        } catch (TimeoutException e) {
            details.put("error", "no proved answer within " + timeout.toMillis() + " ms");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            status = "UNKNOWN";
        }
        List<NodeHealth> nodes = client.nodes();
        details.put("nodes", nodes.size());
        details.put(
                "failingNodes",
                nodes.stream().filter(node -> node.failures() > 0).count());
        return new HealthReport(status, details);
    }

    private synchronized CompletableFuture<BlockInfo> read() {
        if (reading == null || reading.isDone()) {
            reading = CompletableFuture.supplyAsync(client::latestBlock, task -> {
                Thread thread = new Thread(task, "evo4j-health");
                thread.setDaemon(true);
                thread.start();
            });
        }
        return reading;
    }
}
