package org.evo4j.client.quorum;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.crypto.Bls;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/**
 * Quorum keys from your own Dash Core node, by its {@code quorum info} call. With it, no third party is trusted.
 * Thread-safe, with nothing to close.
 */
public final class CoreRpc implements QuorumKeys {
    private static final int REMEMBERED_KEYS = 256;
    private static final BigInteger INVALID_PARAMETER = BigInteger.valueOf(-8);

    private final Endpoint endpoint;
    private final String authorization;
    private final Map<Quorum, Bytes> keys = new LinkedHashMap<>();

    private record Quorum(int type, Bytes hash) {}

    private CoreRpc(Endpoint endpoint, String authorization) {
        this.endpoint = endpoint;
        this.authorization = authorization;
    }

    /**
     * Returns the node at a URL, such as {@code http://127.0.0.1:9998}. Nothing is sent until a key is needed.
     *
     * @throws IllegalArgumentException unless the URL is https, or http on loopback, and free of credentials
     */
    public static CoreRpc at(URI url, String user, String password) {
        String credentials = Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
        return new CoreRpc(new Endpoint("Dash Core", url, Endpoint.TIMEOUT), "Basic " + credentials);
    }

    /**
     * {@inheritDoc}
     *
     * @throws Evo4jException if the node cannot be asked
     */
    @Override
    public Optional<Bytes> publicKey(int quorumType, Bytes quorumHash) {
        Quorum quorum = new Quorum(quorumType, quorumHash);
        return remembered(quorum).or(() -> ask(quorum).map(key -> remember(quorum, key)));
    }

    /** Returns the node's URL, and never the credentials. */
    @Override
    @JsonValue
    public String toString() {
        return endpoint.toString();
    }

    private Optional<Bytes> ask(Quorum quorum) {
        // Proofs carry the hash in the order that Core prints it.
        List<Object> params = List.of("info", quorum.type(), quorum.hash().toHex());
        String call = Json.write(Map.of("jsonrpc", "1.0", "id", "evo4j", "method", "quorum", "params", params));
        Endpoint.Reply reply = endpoint.send(endpoint.request("/")
                .header("Authorization", authorization)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(call)));
        if (reply.status() == 401 || reply.status() == 403) {
            throw endpoint.failure("refused access; check the user, the password, rpcallowip and rpcwhitelist");
        }
        Value json = endpoint.json(reply);
        Optional<BigInteger> error =
                json.get("error").flatMap(value -> value.get("code")).flatMap(Value::asInteger);
        if (error.isPresent()) {
            // Core answers so for a quorum that it has not seen.
            if (error.get().equals(INVALID_PARAMETER)) {
                return Optional.empty();
            }
            throw endpoint.failure("answered with RPC error " + error.get() + "; check that it is synced");
        }
        return Optional.of(json.get("result")
                .flatMap(result -> Endpoint.hex(result, "quorumPublicKey", Bls.KEY_SIZE))
                .orElseThrow(() -> endpoint.failure("answered without a quorum key")));
    }

    private synchronized Optional<Bytes> remembered(Quorum quorum) {
        return Optional.ofNullable(keys.get(quorum));
    }

    private synchronized Bytes remember(Quorum quorum, Bytes key) {
        keys.put(quorum, key);
        if (keys.size() > REMEMBERED_KEYS) {
            keys.remove(keys.keySet().iterator().next());
        }
        return key;
    }
}
