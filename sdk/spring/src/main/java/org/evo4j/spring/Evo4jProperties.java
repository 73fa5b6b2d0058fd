package org.evo4j.spring;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.RetryPolicy;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.signing.Signer;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code evo4j.*} properties. What is unset keeps the SDK's default.
 *
 * @param network Public network to use. There is no default. For another network, set chain-id, quorum-type and quorum-service, or define a Network bean.
 * @param chainId Chain id of a network that is neither mainnet nor testnet.
 * @param quorumType Type of the quorums that sign that network's blocks.
 * @param quorumService URL of the service that is trusted for quorum keys, in place of the network's own.
 * @param addresses Nodes to use in place of discovered ones, each as https://host:port.
 * @param identity Identity that signs and pays, in base58.
 * @param key Its private key in WIF or hex, best given as the environment variable EVO4J_KEY. For an HSM, define a Signer bean instead.
 * @param strictProtocol Whether to sign nothing on a protocol version that this release does not know. Otherwise writes go on by the newest known rules.
 * @param blockReceipts Whether to ask for the proof of its block for every write, from protocol 15. Otherwise only payments and writes that need one get it.
 * @param retry How hard calls try.
 * @param outbox The outbox.
 * @param health The health indicators.
 */
@ConfigurationProperties("evo4j")
record Evo4jProperties(
        @Nullable PublicNetwork network,
        @Nullable String chainId,
        @Nullable Integer quorumType,
        @Nullable URI quorumService,
        @DefaultValue List<URI> addresses,
        @Nullable String identity,
        @Nullable String key,
        @DefaultValue("false") boolean strictProtocol,
        @DefaultValue("false") boolean blockReceipts,
        @DefaultValue Retry retry,
        @DefaultValue Store outbox,
        @DefaultValue Health health) {

    enum PublicNetwork {
        MAINNET,
        TESTNET
    }

    /**
     * The client's retry policy.
     *
     * @param maxAttempts Attempts of one read or broadcast. Default: 12.
     * @param timeout Deadline of a whole call. Default: 60s.
     * @param attemptTimeout How long one node gets to answer. Default: 10s.
     * @param pollTimeout How long one node is asked to wait for a result. Default: 4s.
     * @param initialBackoff First pause between attempts. Default: 50ms.
     * @param maxBackoff Longest pause between attempts. Default: 2s.
     * @param jitter Share of each pause that is randomly left out. Default: 0.5.
     * @param nodeBackoff How long a node is passed over after its first failure. Default: 2s.
     */
    record Retry(
            @Nullable Integer maxAttempts,
            @Nullable Duration timeout,
            @Nullable Duration attemptTimeout,
            @Nullable Duration pollTimeout,
            @Nullable Duration initialBackoff,
            @Nullable Duration maxBackoff,
            @Nullable Double jitter,
            @Nullable Duration nodeBackoff) {

        RetryPolicy toPolicy() {
            RetryPolicy base = RetryPolicy.defaults();
            return base.withMaxAttempts(requireNonNullElse(maxAttempts, base.maxAttempts()))
                    .withTimeout(requireNonNullElse(timeout, base.timeout()))
                    .withAttemptTimeout(requireNonNullElse(attemptTimeout, base.attemptTimeout()))
                    .withPollTimeout(requireNonNullElse(pollTimeout, base.pollTimeout()))
                    .withBackoff(
                            requireNonNullElse(initialBackoff, base.initialBackoff()),
                            requireNonNullElse(maxBackoff, base.maxBackoff()))
                    .withJitter(requireNonNullElse(jitter, base.jitter()))
                    .withNodeBackoff(requireNonNullElse(nodeBackoff, base.nodeBackoff()));
        }
    }

    /**
     * The outbox.
     *
     * @param enabled Whether to open an outbox.
     * @param sqlite SQLite file to use. Without it, the outbox is in the application's DataSource.
     * @param dataSource Name of the DataSource bean that holds the outbox. Default: the only or the primary one.
     * @param createTables Whether to create and upgrade the outbox's tables. Turn it off if your own migrations run the shipped DDL.
     * @param workers Threads that deliver. With 0, this application only stores writes. Default: 4.
     * @param retention How long a finished write's key is kept. Default: 30d.
     * @param lease How long a silent instance keeps an identity's writes. Default: 15s.
     * @param stuckAfter How long nodes may answer without running a write before it is parked. Default: 10m.
     * @param signerTimeout How long a signer may take for one signature before its identity's writes pause. Default: 20s.
     * @param lowBalance Credits below which an identity's balance is reported as low. Default: 10000000000, which is 0.1 Dash.
     * @param soleWriter Whether nothing but this outbox's database writes as the application's identities.
     */
    record Store(
            @DefaultValue("true") boolean enabled,
            @Nullable String sqlite,
            @Nullable String dataSource,
            @DefaultValue("true") boolean createTables,
            @Nullable Integer workers,
            @Nullable Duration retention,
            @Nullable Duration lease,
            @Nullable Duration stuckAfter,
            @Nullable Duration signerTimeout,
            @Nullable Long lowBalance,
            @DefaultValue("false") boolean soleWriter) {

        void applyTo(OutboxBuilder builder) {
            builder.createTables(createTables);
            Optional.ofNullable(workers).ifPresent(builder::workers);
            Optional.ofNullable(retention).ifPresent(builder::retention);
            Optional.ofNullable(lease).ifPresent(builder::lease);
            Optional.ofNullable(stuckAfter).ifPresent(builder::stuckAfter);
            Optional.ofNullable(signerTimeout).ifPresent(builder::signerTimeout);
            Optional.ofNullable(lowBalance).ifPresent(builder::lowBalance);
        }
    }

    /**
     * The health indicators.
     *
     * @param timeout How long a health check waits for a proved read.
     */
    record Health(@DefaultValue("5s") Duration timeout) {}

    Network toNetwork() {
        Network chosen;
        if (network != null && chainId == null && quorumType == null) {
            chosen = network == PublicNetwork.MAINNET ? Network.mainnet() : Network.testnet();
        } else if (network == null && chainId != null && quorumType != null && quorumService != null) {
            chosen = Network.of(chainId, quorumType);
        } else {
            throw new IllegalStateException(
                    "set evo4j.network to mainnet or testnet, or else set evo4j.chain-id, evo4j.quorum-type and evo4j.quorum-service");
        }
        return (quorumService == null ? chosen : chosen.withQuorumService(quorumService)).withAddresses(addresses);
    }

    Author toAuthor(@Nullable Signer bean) {
        if ((bean == null) == (key == null)) {
            throw new IllegalStateException("evo4j.identity needs either evo4j.key or a Signer bean, and not both");
        }
        try {
            return new Author(
                    Identifier.parse(requireNonNull(identity).strip()),
                    bean != null ? bean : parseKey(requireNonNull(key).strip()));
        } catch (Evo4jException e) {
            throw new IllegalStateException("evo4j.identity or evo4j.key is wrong: " + e.getMessage(), e);
        }
    }

    private static Signer parseKey(String text) {
        return text.length() == 64 ? Signer.fromHex(text) : Signer.fromWif(text);
    }

    /** Leaves out the key. */
    @Override
    public String toString() {
        return "Evo4jProperties[network=" + network + ", identity=" + identity + "]";
    }
}
