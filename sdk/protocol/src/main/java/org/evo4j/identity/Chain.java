package org.evo4j.identity;

import java.util.Locale;
import org.evo4j.Network;

/**
 * Which keys and addresses a network uses. The same words give other keys on each.
 *
 * @since 0.2.0
 */
public enum Chain {
    /** Mainnet, where DASH is real money. */
    MAINNET,
    /** Testnet, and every devnet. */
    TESTNET;

    /** Returns {@link #MAINNET} for mainnet's chain id, and {@link #TESTNET} for every other. */
    public static Chain of(Network network) {
        return of(network.chainId());
    }

    /** The same for a chain id. */
    public static Chain of(String chainId) {
        return chainId.equals(Network.mainnet().chainId()) ? MAINNET : TESTNET;
    }

    /** Returns {@code mainnet} or {@code testnet}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
