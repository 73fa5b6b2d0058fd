package org.evo4j.testkit.chain;

import java.util.function.UnaryOperator;

/**
 * A successful transition's work, but for its nonce.
 *
 * @param state with the fee paid
 */
record Effect(State state, long fee) {
    Effect then(UnaryOperator<State> change) {
        return new Effect(change.apply(state), fee);
    }
}
