package org.evo4j.client.nonce;

import org.evo4j.kind.Lane;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;

/** One nonce of one lane. At most one transition spends it. */
public record LaneNonce(Lane lane, long nonce) {
    public static LaneNonce of(SignedTransition signed) {
        return new LaneNonce(Kinds.lane(signed), signed.nonce());
    }
}
