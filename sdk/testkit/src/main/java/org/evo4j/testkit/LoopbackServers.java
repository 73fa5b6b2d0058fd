package org.evo4j.testkit;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.evo4j.Evo4jException;
import org.jspecify.annotations.Nullable;

/** The nodes on ports of 127.0.0.1: first their gRPC ports, then their gRPC-web ports, then the quorum service. */
final class LoopbackServers implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int STREAMS_PER_CONNECTION = 10;

    static {
        // The JDK's server writes headers and body apart, which otherwise stalls each answer for 40 ms.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    }

    final List<URI> addresses = new ArrayList<>();
    final List<URI> webAddresses = new ArrayList<>();
    final URI quorumUrl;

    private final Threads threads = new Threads("evo4j-devnet-io");

    @SuppressWarnings("deprecation") // the Netty of older gRPC releases lacks its successor
    private final EventLoopGroup loop = new io.grpc.netty.shaded.io.netty.channel.nio.NioEventLoopGroup(1, threads);

    private final ExecutorService webWorkers = Executors.newCachedThreadPool(threads);
    private final List<Server> servers = new ArrayList<>();
    private final List<HttpServer> webServers = new ArrayList<>();
    private int port;

    /** Port 0 takes free ports. */
    LoopbackServers(Cluster cluster, InProcessServers backends, int firstPort, @Nullable ServerCredentials tls) {
        port = firstPort;
        try {
            for (DevnetNode node : cluster.nodes) {
                addresses.add(serveGrpc(cluster, node, tls));
            }
            for (DevnetNode node : cluster.nodes) {
                webAddresses.add(serveHttp(new GrpcWebGateway(backends.connect(node.number))));
            }
            quorumUrl = serveHttp(new QuorumEndpoint(cluster.quorums, addresses));
        } catch (IOException | RuntimeException e) {
            close();
            String cause = Objects.requireNonNullElse(e.getCause(), e).getMessage();
            throw new Evo4jException(
                    "cannot listen on " + HOST + ":" + port + " (" + cause + "); " + cluster.nodes.size()
                            + " nodes need " + (2 * cluster.nodes.size() + 1)
                            + " free ports in a row, and port 0 picks free ones",
                    e);
        }
    }

    private URI serveGrpc(Cluster cluster, DevnetNode node, @Nullable ServerCredentials tls) throws IOException {
        Server server = NettyServerBuilder.forAddress(address(), tls == null ? InsecureServerCredentials.create() : tls)
                .channelFactory(node.port::newServerChannel)
                .bossEventLoopGroup(loop)
                .workerEventLoopGroup(loop)
                .directExecutor()
                .maxConcurrentCallsPerConnection(
                        cluster.settings.gatewayLimits() ? STREAMS_PER_CONNECTION : Integer.MAX_VALUE)
                .addService(NodeService.of(cluster, node))
                .build();
        servers.add(server);
        return bound(tls == null ? "http" : "https", server.start().getPort());
    }

    private URI serveHttp(HttpHandler handler) throws IOException {
        HttpServer server = HttpServer.create(address(), 0);
        webServers.add(server);
        server.createContext("/", handler);
        server.setExecutor(webWorkers);
        server.start();
        return bound("http", server.getAddress().getPort());
    }

    private InetSocketAddress address() throws IOException {
        return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
    }

    private URI bound(String scheme, int actualPort) {
        port += port == 0 ? 0 : 1;
        return URI.create(scheme + "://" + HOST + ":" + actualPort);
    }

    @Override
    public void close() {
        servers.forEach(Server::shutdownNow);
        webServers.forEach(server -> server.stop(0));
        webWorkers.shutdownNow();
        loop.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
        threads.join();
    }
}
