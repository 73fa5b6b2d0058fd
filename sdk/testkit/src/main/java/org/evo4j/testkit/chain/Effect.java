package org.evo4j.testkit.chain;

/**
 * A successful transition's work, but for its nonce.
 *
 * @param state with the fee paid
 */
record Effect(State state, long fee) {}
