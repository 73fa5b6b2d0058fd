package org.evo4j.proof;

import java.time.Instant;

/**
 * A transition's place in a block, and its result there. In a verified answer the quorum has signed every field.
 *
 * @param height the block's height
 * @param time the block's time
 * @param code 0 if the transition took effect, and otherwise the code of its consensus error
 * @param fee the credits charged for storage and processing, before refunds
 * @since 0.2.0
 */
public record Inclusion(long height, Instant time, int code, long fee) {
    /** Whether the transition took effect. Otherwise it failed, and its fee was charged all the same. */
    public boolean succeeded() {
        return code == 0;
    }
}
