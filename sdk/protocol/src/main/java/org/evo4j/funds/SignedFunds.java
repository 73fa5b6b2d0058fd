package org.evo4j.funds;

import java.util.List;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.identity.PlatformAddress;

/** A transition of identities or credits, with its signatures. */
public record SignedFunds(FundsTransition transition, Signatures signatures) {
    /** Gives nothing for bytes of another kind, or that do not decode: they may be of a newer version. */
    public static Optional<SignedFunds> fromBytes(byte[] bytes) {
        try {
            return FundsReader.read(bytes);
        } catch (DecodeException | UpgradeRequiredException opaque) {
            return Optional.empty();
        }
    }

    public byte[] toBytes() {
        return FundsWriter.signed(transition, signatures);
    }

    /** The input whose address pays the fee, or else the first. It stands for the others where one sender is wanted. */
    public Optional<FundsTransition.Input> payingInput() {
        List<FundsTransition.Input> inputs = transition.inputs();
        return transition.feeStrategy().stream()
                .filter(step -> step.fromInput() && step.index() < inputs.size())
                .map(step -> inputs.get(step.index()))
                .findFirst()
                .or(() -> inputs.stream().findFirst());
    }

    /** The identity that signs, or the paying input's {@linkplain PlatformAddress#authorId() stand-in} for one. */
    public Optional<Identifier> senderId() {
        return transition instanceof FundsTransition.ByIdentity own
                ? Optional.of(own.identityId())
                : payingInput().map(input -> input.address().authorId());
    }

    public Optional<Long> nonce() {
        return transition instanceof FundsTransition.ByIdentity own
                ? Optional.of(own.nonce())
                : payingInput().map(FundsTransition.Input::nonce);
    }
}
