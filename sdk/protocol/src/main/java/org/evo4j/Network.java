package org.evo4j;

import com.fasterxml.jackson.annotation.JsonValue;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.evo4j.proof.QuorumKeys;
import org.jspecify.annotations.Nullable;

/** Which chain to use, where its nodes are, and whom to trust for quorum keys. Immutable. */
public final class Network {
    private static final String MAINNET_CHAIN = "evo1";
    private static final String TESTNET_CHAIN = "dash-testnet-51";

    private final String chainId;
    private final int quorumType;
    private final List<URI> addresses;
    private final @Nullable URI quorumService;
    private final @Nullable QuorumKeys quorumKeys;

    private Network(
            String chainId,
            int quorumType,
            List<URI> addresses,
            @Nullable URI quorumService,
            @Nullable QuorumKeys quorumKeys) {
        this.chainId = chainId;
        this.quorumType = quorumType;
        this.addresses = List.copyOf(addresses);
        this.quorumService = quorumService;
        this.quorumKeys = quorumKeys;
    }

    /** Returns mainnet. Its quorum service supplies the nodes and the quorum keys. */
    public static Network mainnet() {
        return of(MAINNET_CHAIN, 4).withQuorumService(URI.create("https://quorums.mainnet.networks.dash.org"));
    }

    /** Returns testnet. Its quorum service supplies the nodes and the quorum keys. */
    public static Network testnet() {
        return of(TESTNET_CHAIN, 6).withQuorumService(URI.create("https://quorums.testnet.networks.dash.org"));
    }

    /** Returns a network that still needs addresses and quorum keys, or a quorum service that gives both. */
    public static Network of(String chainId, int quorumType) {
        if (chainId.isBlank() || quorumType < 0 || quorumType > 255) {
            throw new IllegalArgumentException("a network needs a chain id and a quorum type from 0 to 255");
        }
        return new Network(chainId, quorumType, List.of(), null, null);
    }

    /**
     * Returns this network with fixed nodes in place of discovered ones.
     *
     * @param addresses {@code https://host:port}, {@code http://host:port} for no TLS, or the test kit's {@code
     *     inprocess://name}
     */
    public Network withAddresses(List<URI> addresses) {
        for (URI address : addresses) {
            if (address.getHost() == null
                    || !Arrays.asList("https", "http", "inprocess").contains(address.getScheme())) {
                // What stands before an @ may be a password.
                throw new IllegalArgumentException("a node's address looks like https://host:port, not "
                        + address.toString().replaceFirst("[^/]*@", ""));
            }
        }
        return new Network(chainId, quorumType, addresses, quorumService, quorumKeys);
    }

    /** Returns this network with another quorum service. */
    public Network withQuorumService(URI url) {
        return new Network(chainId, quorumType, addresses, url, quorumKeys);
    }

    /** Returns this network with a source of quorum keys that is used in place of the quorum service. */
    public Network withQuorumKeys(QuorumKeys keys) {
        return new Network(chainId, quorumType, addresses, quorumService, keys);
    }

    /** Returns the chain id that every proof must be signed for. */
    public String chainId() {
        return chainId;
    }

    /** Returns the type of the quorums that sign blocks. */
    public int quorumType() {
        return quorumType;
    }

    /** Returns the fixed nodes. If there are none, the quorum service lists them. */
    public List<URI> addresses() {
        return addresses;
    }

    /** Returns the quorum service. */
    public Optional<URI> quorumService() {
        return Optional.ofNullable(quorumService);
    }

    /** Returns the source of quorum keys, if it is not the quorum service. */
    public Optional<QuorumKeys> quorumKeys() {
        return Optional.ofNullable(quorumKeys);
    }

    /** Whether this is mainnet or a testnet, where drafts must never be sent. */
    public boolean isPublic() {
        return chainId.equals(MAINNET_CHAIN) || chainId.startsWith("dash-testnet");
    }

    /** Returns the chain id. */
    @Override
    @JsonValue
    public String toString() {
        return chainId;
    }
}
