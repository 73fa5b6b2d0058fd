package org.evo4j.kind;

import java.util.List;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.signing.KeyRule;
import org.evo4j.transition.Transition;

/**
 * A write that has passed every check and lacks only its nonce, on which its ids may depend.
 *
 * @param lane where its nonce comes from
 * @param keyRule which keys may sign it
 */
public record UnsignedWrite(Lane lane, KeyRule keyRule, Builder builder) {
    /** A key id and an ECDSA signature with its length. */
    private static final int SIGNATURE_SIZE = 1 + 1 + 65;

    /** Builds the transition once the rest is known. */
    @FunctionalInterface
    public interface Builder {
        Transition build(long nonce, int userFeeIncrease);
    }

    /** Builds the transition, checking that it will fit once signed. */
    public Transition build(long nonce, int userFeeIncrease) {
        Transition transition = builder.build(nonce, userFeeIncrease);
        checkSize(transition.signableBytes().length + SIGNATURE_SIZE);
        return transition;
    }

    public static void checkSize(int size) {
        if (size > ProtocolVersion.MAX_TRANSITION_SIZE) {
            String problem = "it takes " + size + " bytes, and nodes accept " + ProtocolVersion.MAX_TRANSITION_SIZE;
            throw new ValidationException("transition", List.of(new Violation("", problem)));
        }
    }
}
