package org.evo4j.client;

import java.security.KeyStore;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.TimeSource;
import org.evo4j.client.delivery.BlockProver;
import org.evo4j.client.delivery.DirectDelivery;
import org.evo4j.client.engine.ClientEngine;
import org.evo4j.client.node.Calls;
import org.evo4j.client.node.Channels;
import org.evo4j.client.node.Lookups;
import org.evo4j.client.node.NodePool;
import org.evo4j.client.node.NodeSource;
import org.evo4j.client.node.SystemTime;
import org.evo4j.client.nonce.NonceAllocator;
import org.evo4j.client.nonce.RecentWrites;
import org.evo4j.client.prepare.Preparer;
import org.evo4j.client.quorum.CoreRpc;
import org.evo4j.client.quorum.QuorumService;
import org.evo4j.client.state.Freshness;
import org.evo4j.client.state.ProofChecker;
import org.evo4j.client.state.StateReader;
import org.evo4j.proof.QuorumKeys;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link PlatformClient}. */
public final class ClientBuilder {
    /** Gateways allow 150 a minute from one address. */
    private static final int PUBLIC_REQUESTS_PER_MINUTE = 140;

    private final Network network;
    private final Set<Identifier> soleWriters = new HashSet<>();
    private RetryPolicy policy = RetryPolicy.defaults();
    private boolean verifies = true;
    private boolean draftTransitions;
    private boolean strictProtocol;
    private boolean blockReceipts;
    private Duration clockTolerance = Duration.ofMinutes(15);
    private Duration nonceHold = Duration.ofMinutes(2);
    private Duration nonceWait = Duration.ofSeconds(30);
    private int requestsPerMinute;
    private @Nullable KeyStore trustStore;

    private TimeSource time = SystemTime.INSTANCE;
    private RandomGenerator random = new SecureRandom();
    private final List<ClientObserver> observers = new ArrayList<>();

    ClientBuilder(Network network) {
        this.network = network;
        this.requestsPerMinute = network.isPublic() ? PUBLIC_REQUESTS_PER_MINUTE : 0;
    }

    /** Sets the policy of every call that does not bring its own. */
    public ClientBuilder retryPolicy(RetryPolicy policy) {
        this.policy = policy;
        return this;
    }

    /**
     * Declares that nothing but this client and its outbox writes as an identity. A create whose document is absent is then proved to have
     * failed in more cases. If the declaration is false, a create that someone else deleted can be reported as failed.
     */
    public ClientBuilder soleWriterOf(Identifier identityId) {
        soleWriters.add(identityId);
        return this;
    }

    /** Believes whatever nodes say. One lying node can then make a write happen twice. For a node of your own only. */
    public ClientBuilder trustNodesWithoutProofs() {
        this.verifies = false;
        return this;
    }

    /**
     * Writes contracts with the transitions of {@link org.evo4j.draft}, which no released network takes. They run on a
     * simulated network at protocol 12 that has the same switch.
     *
     * @throws IllegalStateException on mainnet and testnet
     */
    public ClientBuilder draftContractTransitions() {
        if (network.isPublic()) {
            throw new IllegalStateException(
                    "the draft contract transitions never shipped, so " + network + " does not take them");
        }
        this.draftTransitions = true;
        return this;
    }

    /**
     * Refuses to sign on a network whose protocol version this release does not know: a prepare throws {@link
     * org.evo4j.UpgradeRequiredException}, and an outbox pauses. Otherwise both go on by the newest known rules, with a warning.
     *
     * @since 0.2.0
     */
    public ClientBuilder strictProtocol() {
        this.strictProtocol = true;
        return this;
    }

    /**
     * Asks for the {@linkplain Outcome#blockReceipt() block receipt} of every write of this client and its outboxes, and not only
     * where the outcome needs one. From protocol 15 that costs two requests for each block with writes.
     *
     * @since 0.2.0
     */
    public ClientBuilder blockReceipts() {
        this.blockReceipts = true;
        return this;
    }

    /** Sets how far a block's time may be from this machine's clock: 15 minutes. An idle chain makes a block every 3. */
    public ClientBuilder clockTolerance(Duration tolerance) {
        this.clockTolerance = checked(tolerance);
        return this;
    }

    /**
     * Sets how long a prepared write keeps its nonce after it was last prepared or sent: 2 minutes. After that, a full
     * window gives the nonce to a new write, and at most one of the two runs.
     */
    public ClientBuilder nonceHold(Duration hold) {
        this.nonceHold = checked(hold);
        return this;
    }

    /** Sets how long a prepare waits for room in a full nonce window: 30 seconds. Zero fails at once. */
    public ClientBuilder nonceWait(Duration wait) {
        this.nonceWait = checked(wait);
        return this;
    }

    /** Sets the most requests to one node in any minute: 140 on mainnet and testnet, elsewhere 0, which is no limit. */
    public ClientBuilder requestsPerMinute(int requests) {
        if (requests < 0) {
            throw new IllegalArgumentException("a rate limit cannot be negative");
        }
        this.requestsPerMinute = requests;
        return this;
    }

    /** Trusts these certificates for nodes' TLS, in place of the JVM's. */
    public ClientBuilder trustStore(KeyStore trustStore) {
        this.trustStore = trustStore;
        return this;
    }

    /**
     * Has no effect, and remains so that programs which call it keep working. A call waits on its own thread, since one that
     * needed an executor could hang when made from that executor.
     */
    public ClientBuilder executor(Executor executor) {
        return this;
    }

    /** Adds an observer of attempts and outcomes. */
    public ClientBuilder observer(ClientObserver observer) {
        observers.add(observer);
        return this;
    }

    /** Replaces the machine's clocks, for tests. */
    public ClientBuilder time(TimeSource time) {
        this.time = time;
        return this;
    }

    /** Replaces the secure source of entropy and jitter, for tests. It must be thread-safe if the client is shared. */
    public ClientBuilder random(RandomGenerator random) {
        this.random = random;
        return this;
    }

    /**
     * Returns the client. No node is contacted before a call needs one.
     *
     * @throws IllegalArgumentException if the network has no source of nodes or of quorum keys
     */
    public PlatformClient build() {
        Optional<QuorumService> service = network.quorumService().map(url -> QuorumService.at(url, time));
        Lookups lookups = Lookups.on(time);
        Calls calls = new Calls(
                new NodePool(nodeSource(service), lookups, new Channels(trustStore), requestsPerMinute, time, random),
                time,
                random,
                observers);
        StateReader state = new StateReader(
                calls, verifies ? proofChecker(service, lookups) : null, new Freshness(time, clockTolerance), time);
        NonceAllocator nonces = new NonceAllocator(state, calls, time, nonceHold, nonceWait);
        RecentWrites recent = new RecentWrites();
        soleWriters.forEach(recent::declareSoleWriter);
        BlockProver prover = new BlockProver(calls, state, blockReceipts);
        return new PlatformClient(
                network,
                new ClientEngine(
                        policy,
                        time,
                        calls,
                        state,
                        nonces,
                        recent,
                        prover,
                        new Preparer(state, nonces, recent, time, random, draftTransitions, strictProtocol),
                        new DirectDelivery(calls, state, nonces, recent, prover, draftTransitions),
                        draftTransitions));
    }

    private NodeSource nodeSource(Optional<QuorumService> service) {
        if (!network.addresses().isEmpty()) {
            return new NodeSource("the given addresses", false, network::addresses);
        }
        QuorumService source = service.orElseThrow(() -> new IllegalArgumentException(
                "network " + network + " has no nodes; give it addresses or a quorum service"));
        return new NodeSource(source.toString(), true, () -> source.nodes(network));
    }

    private ProofChecker proofChecker(Optional<QuorumService> service, Lookups lookups) {
        QuorumKeys keys = network.quorumKeys()
                .or(() -> service)
                .orElseThrow(() -> new IllegalArgumentException("network " + network
                        + " has no quorum keys, so nothing could be verified; give it keys or a quorum service"));
        // The text of an application's own source may hold a secret.
        String name = keys instanceof QuorumService || keys instanceof CoreRpc
                ? keys.toString()
                : "the source given to Network.withQuorumKeys";
        return new ProofChecker(network, keys, name, lookups);
    }

    private static Duration checked(Duration duration) {
        if (duration.isNegative() || duration.toDays() > 36_500) {
            throw new IllegalArgumentException("a duration is from zero to 100 years, not " + duration);
        }
        return duration;
    }
}
