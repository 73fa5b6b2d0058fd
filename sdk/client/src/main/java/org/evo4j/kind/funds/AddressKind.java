package org.evo4j.kind.funds;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.codec.Unsigned;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.FeeStep;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.TargetState.Standing;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.WriteRequest;

/** What the operations that spend from addresses share. evo4j builds them with one input, whose address also pays the fee. */
abstract class AddressKind<R extends WriteRequest, T extends FundsTransition> extends FundsKind<R, T> {
    static final List<FeeStep> FROM_THE_INPUT = List.of(new FeeStep(true, 0));

    AddressKind(String name, Class<R> requestType, Class<T> transitionType) {
        super(name, requestType, transitionType);
    }

    static List<Input> input(Identifier authorId, long nonce, long credits) {
        return List.of(new Input(PlatformAddress.ofAuthor(authorId).orElseThrow(), nonce, credits));
    }

    /** The least fee, beside that for the inputs and outputs. */
    abstract long baseFee(T transition);

    @Override
    boolean isSentByAnAddress() {
        return true;
    }

    @Override
    long cost(T transition) {
        return Unsigned.plus(
                transition.inputs().stream().mapToLong(Input::amount).reduce(0, Unsigned::plus),
                baseFee(transition)
                        + Amounts.INPUT_FEE * transition.inputs().size()
                        + Amounts.OUTPUT_FEE * transition.outputs().size());
    }

    @Override
    public TargetState compare(SignedTransition signed, ProvedState state, boolean nonceClosed) {
        if (areSomeInputsSpentAndOthersNot(signed, state)) {
            return TargetState.of(Standing.REVISION_TAKEN);
        }
        return TargetState.of(nonceClosed ? onceClosed(signed, state) : Standing.READY);
    }

    /** An identity whose id comes from this input shows that its create took the nonce. */
    Standing onceClosed(SignedTransition signed, ProvedState state) {
        return state.identity(createdBy(signed)).isPresent() ? Standing.NOT_APPLIED : Standing.NO_TRACE;
    }

    /** The create that closes a nonce has no paid failure, so without its identity it has spent nothing. */
    @Override
    public boolean rulesOut(SignedTransition signed, SignedTransition other) {
        return NonceClosers.isOfAnAddress(other) && other.identityId().equals(Optional.of(createdBy(signed)));
    }

    private static Identifier createdBy(SignedTransition signed) {
        return IdentityCreateFromAddresses.idFrom(input(signed.ownerId(), signed.nonce(), 0));
    }

    /** A transition spends all its inputs at once. */
    private boolean areSomeInputsSpentAndOthersNot(SignedTransition signed, ProvedState state) {
        List<Input> inputs = transition(signed).inputs();
        if (inputs.size() == 1) {
            return false;
        }
        Map<PlatformAddress, Long> nonces =
                state.nonces(inputs.stream().map(Input::address).toList());
        return inputs.stream()
                        .map(input -> nonces.getOrDefault(input.address(), 0L) >= input.nonce())
                        .distinct()
                        .count()
                > 1;
    }
}
