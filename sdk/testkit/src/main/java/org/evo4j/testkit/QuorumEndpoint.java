package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.value.Json;

/** The quorum service over HTTP: quorums' keys and the nodes' addresses. */
final class QuorumEndpoint implements HttpHandler {
    /** Older quorums are listed as previous ones. */
    private static final int ACTIVE = 4;

    private final Quorums quorums;
    private final List<URI> nodes;

    QuorumEndpoint(Quorums quorums, List<URI> nodes) {
        this.quorums = quorums;
        this.nodes = List.copyOf(nodes);
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Optional<Object> data;
            try {
                data = data(exchange.getRequestURI().getPath(), quorums.listed());
            } catch (Evo4jException down) {
                exchange.sendResponseHeaders(503, -1);
                return;
            }
            byte[] body = Json.write(Map.of("success", data.isPresent(), "data", data.orElse(List.of())))
                    .getBytes(UTF_8);
            exchange.getResponseHeaders().set("content-type", "application/json");
            exchange.sendResponseHeaders(data.isPresent() ? 200 : 404, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Optional<Object> data(String path, List<Quorum> listed) {
        return Optional.ofNullable(
                switch (path) {
                    case "/quorums" -> describe(listed.stream().limit(ACTIVE));
                    case "/previous" ->
                        Map.of("height", 1, "quorums", describe(listed.stream().skip(ACTIVE)));
                    case "/masternodes" ->
                        nodes.stream()
                                .map(node -> Map.of(
                                        "address",
                                        node.getAuthority(),
                                        "status",
                                        "ENABLED",
                                        "versionCheck",
                                        "success",
                                        "platformHTTPPort",
                                        node.getPort()))
                                .toList();
                    default -> null;
                });
    }

    private static List<?> describe(Stream<Quorum> quorums) {
        return quorums.map(quorum -> Map.of(
                        "quorum_hash",
                        quorum.hash().toHex(),
                        "key",
                        quorum.publicKey().toHex(),
                        "height",
                        quorum.number() + 1,
                        "valid_members_count",
                        1))
                .toList();
    }
}
