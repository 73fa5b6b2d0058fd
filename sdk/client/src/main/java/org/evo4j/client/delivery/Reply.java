package org.evo4j.client.delivery;

import org.evo4j.consensus.ConsensusError;

/** What a node said to a broadcast. */
public sealed interface Reply {
    /** It took the bytes, or has them in its mempool. */
    record Taken(boolean again) implements Reply {}

    /** It has seen the bytes, or their nonce is closed. {@code inChain} if it says that a block holds them. */
    record Seen(boolean inChain) implements Reply {}

    record Refused(ConsensusError error) implements Reply {}
}
