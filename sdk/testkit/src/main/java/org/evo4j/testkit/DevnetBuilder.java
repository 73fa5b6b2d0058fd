package org.evo4j.testkit;

import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import org.evo4j.Evo4jException;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.draft.Drafts;
import org.evo4j.identity.PlatformAddress;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link Devnet}. Each has a default, and one builder can start any number of networks. */
public final class DevnetBuilder {
    private static final int MAX_NODES = 100;
    private static final int MAX_IDENTITIES = 10_000;
    private static final int LAST_PORT = 65_535;
    private static final DataContract NOTES = DataContract.fromJson("""
            {"note": {
              "type": "object",
              "documentsMutable": true,
              "canBeDeleted": true,
              "properties": {"message": {"type": "string", "maxLength": 1000, "position": 0}},
              "required": ["message"],
              "additionalProperties": false
            }}""");

    private int nodes = 3;
    private ProtocolVersion protocol = ProtocolVersion.LATEST;
    private long seed = 1;
    private @Nullable String chainId;
    private Duration blockTime = Duration.ofMillis(200);
    private Duration waitLimit = Duration.ofMinutes(2);
    private int rateLimit;
    private boolean gatewayLimits;
    private int cacheSize = 15_000;
    private int historyLimit = Integer.MAX_VALUE;
    private boolean virtualTime;
    private boolean draftTransitions;

    // The devnet reads these while it starts.
    final Map<Fault, Double> faults = new EnumMap<>(Fault.class);
    final Map<PlatformAddress, Long> funded = new LinkedHashMap<>();
    int identities = 2;
    DataContract contract = NOTES;
    OptionalInt port = OptionalInt.empty();

    @Nullable
    ServerCredentials tls;

    DevnetBuilder() {}

    /** Sets the number of nodes, from 1 to 100. The default is 3. */
    public DevnetBuilder nodes(int nodes) {
        this.nodes = within("the number of nodes", nodes, 1, MAX_NODES);
        return this;
    }

    /** Sets the protocol version, from 11 to 15. The default is the newest. */
    public DevnetBuilder protocol(int protocol) {
        this.protocol = ProtocolVersion.of(
                within("the protocol", protocol, ProtocolVersion.OLDEST.number(), ProtocolVersion.LATEST.number()));
        return this;
    }

    /** Sets the seed from which ids and faults follow. The default is 1. */
    public DevnetBuilder seed(long seed) {
        this.seed = seed;
        return this;
    }

    /** Sets the chain id. The default is {@code evo4j-devnet-} and the seed. */
    public DevnetBuilder chainId(String chainId) {
        this.chainId = Network.of(chainId, Quorum.TYPE).chainId();
        return this;
    }

    /** Sets the number of funded identities, from 1 to 10,000. The default is 2. */
    public DevnetBuilder identities(int identities) {
        this.identities = within("the number of identities", identities, 1, MAX_IDENTITIES);
        return this;
    }

    /**
     * Starts with this many credits at an address.
     *
     * @since 0.2.0
     */
    public DevnetBuilder fund(PlatformAddress address, long credits) {
        funded.put(address, Devnet.amount(credits));
        return this;
    }

    /** Sets the time between blocks while transitions wait. The default is 200 ms. An idle chain takes 3 minutes. */
    public DevnetBuilder blockTime(Duration blockTime) {
        this.blockTime = usable("the block time", blockTime);
        return this;
    }

    /** Sets how long a node lets a wait run before it reports its own timeout. The default is 120 seconds. */
    public DevnetBuilder waitLimit(Duration waitLimit) {
        this.waitLimit = usable("the wait limit", waitLimit);
        return this;
    }

    /** Starts with this contract in place of the {@code note} one. The first identity owns it, and it keeps any id. */
    public DevnetBuilder contract(DataContract contract) {
        this.contract = contract;
        return this;
    }

    /** Starts with a contract in JSON: a whole one, or just its document schemas by name. */
    public DevnetBuilder contract(String json) {
        return contract(DataContract.fromJson(json));
    }

    /** Gives this share of calls, from 0 to 1, a fault at every node. */
    public DevnetBuilder fault(Fault fault, double rate) {
        DevnetNode.requireRate(rate);
        faults.put(fault, rate);
        return this;
    }

    /** Lets each node serve this many calls a minute. Public nodes serve 150; the default, 0, is no limit. */
    public DevnetBuilder rateLimit(int perMinute) {
        this.rateLimit = within("the rate limit", perMinute, 0, Integer.MAX_VALUE);
        return this;
    }

    /** Allows 100 open calls a node and, on ports, 10 streams a connection, as public gateways do. */
    public DevnetBuilder gatewayLimits() {
        this.gatewayLimits = true;
        return this;
    }

    /** Sets how many hashes each node remembers having seen. The default is 15,000. */
    public DevnetBuilder cacheSize(int hashes) {
        this.cacheSize = within("the cache size", hashes, 0, Integer.MAX_VALUE);
        return this;
    }

    /**
     * Keeps only the latest executed transitions and broadcasts in the {@link ChainRecord}, for long runs. Waits and
     * block proofs then find that many transitions, but at least 5,000, and nodes keep as many empty blocks. By default all are kept.
     */
    public DevnetBuilder historyLimit(int entries) {
        this.historyLimit = within("the history limit", entries, 0, Integer.MAX_VALUE);
        return this;
    }

    /**
     * Serves gRPC, gRPC-web and the quorum service on 127.0.0.1, rather than in process. With n nodes they take the
     * 2n + 1 ports from this one on, in that order. Port 0 takes free ones.
     */
    public DevnetBuilder port(int port) {
        this.port = OptionalInt.of(within("the port", port, 0, LAST_PORT));
        return this;
    }

    /** Serves gRPC over TLS, from PEM files with the key in PKCS #8. It needs {@link #port}. */
    public DevnetBuilder tls(Path certificateChain, Path privateKey) {
        try {
            this.tls = TlsServerCredentials.create(certificateChain.toFile(), privateKey.toFile());
        } catch (IOException e) {
            throw new Evo4jException("cannot read the TLS certificate or key: " + e.getMessage(), e);
        }
        return this;
    }

    /**
     * Runs without threads, on time that passes only when a call waits or {@link Devnet#time()} sleeps. Driven from one
     * thread, such a network does exactly the same for the same seed.
     */
    public DevnetBuilder virtualTime() {
        this.virtualTime = true;
        return this;
    }

    /** Also runs the unreleased contract transitions of {@link org.evo4j.draft}. It needs protocol 12. */
    public DevnetBuilder draftContractTransitions() {
        this.draftTransitions = true;
        return this;
    }

    /**
     * Starts a network, which the caller must close.
     *
     * @throws Evo4jException if a port is taken, or the contract cannot be read
     */
    public Devnet start() {
        if (port.isPresent() && virtualTime) {
            throw new IllegalArgumentException("virtual time works in process only; leave out port() or virtualTime()");
        }
        if (port.isEmpty() && tls != null) {
            throw new IllegalArgumentException("TLS needs real ports; add port(0)");
        }
        if (draftTransitions && !protocol.equals(Drafts.PROTOCOL)) {
            throw new IllegalArgumentException("the draft contract transitions need protocol(" + Drafts.PROTOCOL + ")");
        }
        within("the first of " + (2 * nodes + 1) + " ports", port.orElse(0), 0, LAST_PORT - 2 * nodes);
        String chain = chainId == null ? "evo4j-devnet-" + seed : chainId;
        return new Devnet(
                this,
                new Settings(
                        nodes,
                        protocol,
                        seed,
                        chain,
                        blockTime,
                        waitLimit,
                        rateLimit,
                        gatewayLimits,
                        cacheSize,
                        historyLimit,
                        virtualTime,
                        draftTransitions));
    }

    private static int within(String what, int value, int least, int greatest) {
        if (value < least || value > greatest) {
            throw new IllegalArgumentException(what + " is from " + least + " to " + greatest + ", not " + value);
        }
        return value;
    }

    private static Duration usable(String what, Duration duration) {
        if (duration.compareTo(Duration.ofMillis(1)) < 0 || duration.compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException(what + " is from 1 ms to a day, not " + duration);
        }
        return duration;
    }
}
