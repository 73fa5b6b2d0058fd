package org.evo4j.testkit.chain;

import org.evo4j.consensus.ConsensusError;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of a transition on some state.
 *
 * @param error why it fails, if it does
 * @param admitted whether a node takes it into its mempool
 * @param after the state that it leaves, or null if a block drops it
 * @param fee the credits that the network charges for it
 */
public record Verdict(
        @Nullable ConsensusError error,
        boolean admitted,
        @Nullable State after,
        long fee) {}
