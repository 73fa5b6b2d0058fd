package org.evo4j.spring;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.evo4j.client.NodeHealth;
import org.evo4j.client.PlatformClient;
import org.evo4j.proof.BlockInfo;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/** Up while a proved read verifies. Checks share one read at a time, so an outage piles up no threads. */
final class NetworkHealth implements HealthIndicator {
    private final PlatformClient client;
    private final Duration timeout;
    private @Nullable CompletableFuture<BlockInfo> reading;

    NetworkHealth(PlatformClient client, Duration timeout) {
        this.client = client;
        this.timeout = timeout;
    }

    @Override
    public Health health() {
        Health.Builder health =
                new Health.Builder().withDetail("chainId", client.network().chainId());
        try {
            BlockInfo block = read().get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            health.up()
                    .withDetail("height", block.height())
                    .withDetail("protocol", block.protocol().number());
        } catch (ExecutionException e) {
            health.down(Objects.requireNonNullElse(e.getCause(), e));
        } catch (TimeoutException e) {
            health.down().withDetail("error", "no proved answer within " + timeout.toMillis() + " ms");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            health.unknown();
        }
        List<NodeHealth> nodes = client.nodes();
        return health.withDetail("nodes", nodes.size())
                .withDetail(
                        "failingNodes",
                        nodes.stream().filter(node -> node.failures() > 0).count())
                .build();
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
