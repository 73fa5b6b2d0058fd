package org.evo4j.kind;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.Transition;

/**
 * A write that has passed every check and lacks only its nonce, on which its ids may depend.
 *
 * @param lane where its nonce comes from
 * @param keyRule which keys may sign it
 * @param cost as {@link Kind#cost} gives it
 * @param token as {@link Kind#tokenUse(SignedTransition)} gives it
 * @param bindsNonce as {@link Kind#bindsNonce} says
 */
public record UnsignedWrite(
        Lane lane, KeyRule keyRule, long cost, Optional<TokenUse> token, boolean bindsNonce, Builder builder) {
    /** A key id and an ECDSA signature with its length. */
    private static final int SIGNATURE_SIZE = 1 + 1 + 65;

    /** Builds the transition once the rest is known. */
    @FunctionalInterface
    public interface Builder {
        Body build(long nonce, int userFeeIncrease);
    }

    /** The same for a document or a contract. */
    @FunctionalInterface
    public interface TransitionBuilder {
        Transition build(long nonce, int userFeeIncrease);
    }

    /** All of a write but its signatures. */
    public record Body(Supplier<byte[]> signableBytes, BiFunction<TransitionSigner, Bytes, SignedTransition> signing) {
        public SignedTransition sign(TransitionSigner signer, Bytes salt) {
            return signing.apply(signer, salt);
        }
    }

    public UnsignedWrite(Lane lane, KeyRule keyRule, TransitionBuilder builder) {
        this(lane, keyRule, 0, Optional.empty(), false, (nonce, fee) -> {
            Transition transition = builder.build(nonce, fee);
            return new Body(transition::signableBytes, (signer, salt) -> signer.sign(transition, salt));
        });
    }

    /** Checks that it will fit once signed. */
    public void checkSize(long nonce, int userFeeIncrease) {
        checkSize(builder.build(nonce, userFeeIncrease).signableBytes().get().length + SIGNATURE_SIZE);
    }

    public static void checkSize(int size) {
        if (size > ProtocolVersion.MAX_TRANSITION_SIZE) {
            String problem = "it takes " + size + " bytes, and nodes accept " + ProtocolVersion.MAX_TRANSITION_SIZE;
            throw new ValidationException("transition", List.of(new Violation("", problem)));
        }
    }
}
