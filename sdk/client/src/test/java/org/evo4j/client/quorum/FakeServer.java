package org.evo4j.client.quorum;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A loopback HTTP server with a scripted reply for each path. A path without one never finishes its answer. */
final class FakeServer implements AutoCloseable {
    record Request(String path, String authorization, String body) {}

    final List<Request> requests = new CopyOnWriteArrayList<>();
    private final Map<String, Endpoint.Reply> replies = new ConcurrentHashMap<>();
    private final HttpServer server;

    FakeServer() {
        // Otherwise each reply waits 40 ms for a delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            requests.add(new Request(path, exchange.getRequestHeaders().getFirst("Authorization"), body));
            Endpoint.Reply reply = replies.get(path);
            exchange.sendResponseHeaders(reply == null ? 200 : reply.status(), 0);
            if (reply != null) {
                exchange.getResponseBody().write(reply.body().getBytes(UTF_8));
                exchange.close();
            }
        });
        server.start();
    }

    /** Single quotes stand for double ones. */
    void reply(String path, int status, String body) {
        replies.put(path, new Endpoint.Reply(status, body.replace('\'', '"')));
    }

    URI url() {
        return URI.create("http://localhost:" + server.getAddress().getPort());
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
