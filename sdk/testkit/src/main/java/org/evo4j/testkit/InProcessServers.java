package org.evo4j.testkit;

import io.grpc.Deadline;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** The nodes as in-process gRPC servers, which serve each call on the caller's thread. */
final class InProcessServers implements AutoCloseable {
    /** A network takes the lowest free number, so that a run that is repeated sees the same addresses. */
    private static final BitSet NUMBERS = new BitSet();

    private final int number = claimNumber();
    private final List<URI> addresses = new ArrayList<>();
    private final List<Server> servers = new ArrayList<>();
    private final List<ManagedChannel> channels = new ArrayList<>();

    /** Nodes keep their callers' deadlines on their own timeline, so gRPC gets a timer without a thread. */
    private final ScheduledThreadPoolExecutor noTimer = new ScheduledThreadPoolExecutor(0, task -> null);

    InProcessServers(Cluster cluster) {
        noTimer.setRemoveOnCancelPolicy(true);
        Deadline.Ticker ticker = new Deadline.Ticker() {
            @Override
            public long nanoTime() {
                return cluster.timeline.nanoTime();
            }
        };
        for (DevnetNode node : cluster.nodes) {
            String name = "devnet" + number + "-node" + node.number;
            addresses.add(URI.create("inprocess://" + name));
            start(InProcessServerBuilder.forName(name)
                    .directExecutor()
                    .scheduledExecutorService(noTimer)
                    .deadlineTicker(ticker)
                    .addService(NodeService.of(cluster, node))
                    .build());
        }
    }

    private void start(Server server) {
        try {
            servers.add(server.start());
        } catch (IOException e) {
            close();
            throw new UncheckedIOException(e);
        }
    }

    private static int claimNumber() {
        synchronized (NUMBERS) {
            int free = NUMBERS.nextClearBit(0);
            NUMBERS.set(free);
            return free;
        }
    }

    List<URI> addresses() {
        return List.copyOf(addresses);
    }

    ManagedChannel connect(int node) {
        ManagedChannel channel = InProcessChannelBuilder.forName(
                        addresses.get(node).getHost())
                .directExecutor()
                .offloadExecutor(Runnable::run)
                .scheduledExecutorService(noTimer)
                .build();
        channels.add(channel);
        return channel;
    }

    @Override
    public void close() {
        channels.forEach(ManagedChannel::shutdownNow);
        servers.forEach(Server::shutdownNow);
        synchronized (NUMBERS) {
            NUMBERS.clear(number);
        }
    }
}
