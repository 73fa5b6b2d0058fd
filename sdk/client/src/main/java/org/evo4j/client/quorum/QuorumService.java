package org.evo4j.client.quorum;

import java.math.BigInteger;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.Network;
import org.evo4j.TimeSource;
import org.evo4j.client.node.SystemTime;
import org.evo4j.crypto.Bls;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Quorum keys and node addresses from a quorum service, whose operator is trusted. Thread-safe, with nothing to close.
 *
 * <p>It keeps the keys that the service last listed, and asks again when a quorum is unknown, at most once a second.
 * A request may take 10 seconds and return 4 MiB. Redirects are not followed.
 */
public final class QuorumService implements QuorumKeys {
    private static final Duration REFRESH_INTERVAL = Duration.ofSeconds(1);

    private final Endpoint endpoint;
    private final boolean local;
    private final TimeSource time;
    private final ReentrantLock refreshing = new ReentrantLock();
    private volatile Map<Bytes, Bytes> current = Map.of();
    private volatile Map<Bytes, Bytes> previous = Map.of();
    private long nextRefresh;
    private @Nullable Evo4jException lastFailure;

    QuorumService(URI url, TimeSource time, Duration timeout) {
        this.endpoint = new Endpoint("the quorum service", url, timeout);
        this.local = "http".equals(url.getScheme());
        this.time = time;
        this.nextRefresh = time.nanoTime();
    }

    /**
     * Returns the service at a URL. Nothing is sent until a key or a node is needed.
     *
     * @throws IllegalArgumentException unless the URL is https, or http on loopback
     */
    public static QuorumService at(URI url) {
        return at(url, SystemTime.INSTANCE);
    }

    /** Returns the service at a URL, with another clock for its rate of refreshes. */
    public static QuorumService at(URI url, TimeSource time) {
        return new QuorumService(url, time, Endpoint.TIMEOUT);
    }

    /**
     * {@inheritDoc}
     *
     * @throws Evo4jException if the key is unknown and the service could not be asked
     */
    @Override
    public Optional<Bytes> publicKey(int quorumType, Bytes quorumHash) {
        return known(quorumHash).or(() -> refreshFor(quorumHash));
    }

    /**
     * Asks for the enabled nodes that run a current version.
     *
     * @param network decides the port of a node that lists none: 1443 on testnet, otherwise 443
     * @throws Evo4jException if the service fails or lists none
     */
    public List<URI> nodes(Network network) {
        return nodes(network.chainId().equals(Network.testnet().chainId()) ? 1443 : 443);
    }

    List<URI> nodes(int defaultPort) {
        List<URI> nodes = data("/masternodes").asList().stream()
                .filter(node -> text(node, "status").equals("ENABLED")
                        && text(node, "versionCheck").equals("success"))
                .flatMap(node -> address(node, defaultPort).stream())
                .distinct()
                .toList();
        if (nodes.isEmpty()) {
            throw endpoint.failure("lists no usable node; give addresses with Network.withAddresses");
        }
        return nodes;
    }

    /** Returns the service's scheme, host and port. */
    @Override
    public String toString() {
        return endpoint.toString();
    }

    private Optional<Bytes> known(Bytes quorumHash) {
        return Optional.ofNullable(current.getOrDefault(quorumHash, previous.get(quorumHash)));
    }

    private Optional<Bytes> refreshFor(Bytes quorumHash) {
        try {
            refreshing.lockInterruptibly();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Evo4jException("interrupted while waiting for " + endpoint, e);
        }
        try {
            // A lying node can name any quorum, and must not be able to flood the service through us.
            if (known(quorumHash).isEmpty() && time.nanoTime() - nextRefresh >= 0) {
                refresh();
            }
            Optional<Bytes> key = known(quorumHash);
            if (key.isEmpty() && lastFailure != null) {
                throw new Evo4jException(String.valueOf(lastFailure.getMessage()), lastFailure);
            }
            return key;
        } finally {
            refreshing.unlock();
        }
    }

    private void refresh() {
        try {
            current = keys(data("/quorums").asList());
            previous = keys(data("/previous").get("quorums").map(Value::asList).orElse(List.of()));
            lastFailure = null;
        } catch (Evo4jException e) {
            lastFailure = e;
        }
        nextRefresh = time.nanoTime() + REFRESH_INTERVAL.toNanos();
    }

    private Value data(String path) {
        Endpoint.Reply reply = endpoint.send(endpoint.request(path));
        if (reply.status() != 200) {
            throw endpoint.failure("answered " + path + " with HTTP " + reply.status());
        }
        Value json = endpoint.json(reply);
        return json.get("data")
                .filter(data -> json.get("success").flatMap(Value::asBoolean).orElse(false))
                .orElseThrow(() -> endpoint.failure("reports a failure for " + path));
    }

    private static Map<Bytes, Bytes> keys(List<Value> quorums) {
        Map<Bytes, Bytes> keys = new HashMap<>();
        for (Value quorum : quorums) {
            Endpoint.hex(quorum, "quorum_hash", 32)
                    .ifPresent(hash -> Endpoint.hex(quorum, "key", Bls.KEY_SIZE).ifPresent(key -> keys.put(hash, key)));
        }
        return keys;
    }

    /** The listed address has the port of Core's peer-to-peer network, so only its host is of use. */
    private Optional<URI> address(Value node, int defaultPort) {
        String host = text(node, "address").replaceFirst(":\\d+$", "");
        Optional<BigInteger> listed = node.get("platformHTTPPort").flatMap(Value::asInteger);
        if (listed.filter(number -> number.signum() < 0 || number.bitLength() > 16)
                .isPresent()) {
            return Optional.empty();
        }
        int port = listed.map(BigInteger::intValue).filter(number -> number > 0).orElse(defaultPort);
        try {
            URI address = new URI((local && Endpoint.isLoopback(host) ? "http://" : "https://") + host + ":" + port);
            return host.equals(address.getHost()) ? Optional.of(address) : Optional.empty();
        } catch (URISyntaxException oneBadEntry) {
            return Optional.empty();
        }
    }

    private static String text(Value object, String member) {
        return object.get(member).flatMap(Value::asText).orElse("");
    }
}
