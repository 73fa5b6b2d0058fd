package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.FeeStep;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityTopUpFromAddresses;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.Signatures;
import org.evo4j.funds.SignedFunds;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Identity;
import org.evo4j.proof.BlockInfo;

/** Runs a spend from addresses: to other addresses, to an identity, or into a new one. */
final class AddressSpend {
    private static final long MAX_NONCE = 0xffff_ffffL;
    private static final long KEY_PENALTY = 10_000_000;
    private static final long SIGNATURE_PENALTY = 50_000_000;

    private final State state;
    private final Submission submission;
    private final SignedFunds funds;
    private final FundsTransition spend;
    private final BlockInfo block;

    AddressSpend(State state, Submission submission, BlockInfo block) {
        this.state = state;
        this.submission = submission;
        this.funds = submission.signed().funds().orElseThrow();
        this.spend = funds.transition();
        this.block = block;
    }

    Verdict run() {

        if (spend instanceof IdentityTopUpFromAddresses topUp && !state.hasIdentity(topUp.identityId())) {
            throw Refusal.unpaid(ErrorKind.IDENTITY_NOT_FOUND, topUp.identityId());
        }
        AddressLimits.requireInputs(spend);
        checkWitnesses();
        spend.inputs().forEach(this::checkInput);
        long surplus = AddressLimits.surplus(spend);
        long fee = Fees.funds(submission.signed());
        if (spend instanceof IdentityCreateFromAddresses create) {
            return create(create, surplus, fee);
        }
        State moved = move(fee);
        return new Verdict(
                null,
                true,
                spend instanceof IdentityTopUpFromAddresses topUp
                        ? moved.addCredits(topUp.identityId(), surplus)
                        : moved,
                fee);
    }

    private void checkWitnesses() {
        List<Signatures.Witness> witnesses = funds.signatures().witnesses();
        if (witnesses.size() != spend.inputs().size()) {
            throw Refusal.unpaid(
                    ErrorKind.INPUT_WITNESS_COUNT_MISMATCH, spend.inputs().size(), witnesses.size());
        }
        for (int i = 0; i < witnesses.size(); i++) {
            if (!submission.signatures().spends(spend.inputs().get(i).address(), witnesses.get(i))) {
                throw Refusal.unpaid(
                        ErrorKind.INVALID_STATE_TRANSITION_SIGNATURE,
                        "witness " + i + " may not spend from its address");
            }
        }
    }

    private void checkInput(Input input) {
        String address = input.address().toString();
        AddressInfo stored = state.address(input.address())
                .orElseThrow(() -> Refusal.unpaid(ErrorKind.ADDRESS_DOES_NOT_EXIST, address));
        if (input.nonce() != stored.nonce() + 1) {
            throw Refusal.unpaid(
                    ErrorKind.ADDRESS_INVALID_NONCE, address, input.nonce(), Math.min(stored.nonce() + 1, MAX_NONCE));
        }
        if (Long.compareUnsigned(stored.balance(), input.amount()) < 0) {
            throw Refusal.unpaid(
                    ErrorKind.ADDRESS_NOT_ENOUGH_FUNDS, address, stored.balance(), Unsigned.of(input.amount()));
        }
    }

    private Verdict create(IdentityCreateFromAddresses create, long balance, long fee) {
        NewKeys keys = new NewKeys(submission);
        if (create.newKeys().isEmpty()) {
            throw Refusal.unpaid(ErrorKind.MISSING_MASTER_PUBLIC_KEY);
        }
        keys.checkCount();
        State moved = move(fee);
        Identity identity = new Identity(create.identityId(), create.newKeys(), balance, 0);
        try {
            keys.checkSignatures(block.protocol().chargesCreateForBadKeySignature());
            keys.checkStructure(Refusal.Stage.LATE);
            if (state.hasIdentity(identity.id())) {
                throw Refusal.at(Refusal.Stage.DROPPED, ErrorKind.IDENTITY_ALREADY_EXISTS, identity.id());
            }
            keys.checkNotTaken(state);
            if (block.protocol().enforcesKeyBounds()) {
                create.newKeys().forEach(key -> BoundKeys.check(state, identity.id(), key, block.protocol()));
            }
        } catch (Refusal refusal) {
            if (!refusal.stage.isPaid()) {
                throw refusal;
            }
            long penalty = Fees.processing(submission.signed())
                    + (refusal.error.isAboutSignature() ? SIGNATURE_PENALTY : KEY_PENALTY);
            return new Verdict(refusal.error, refusal.stage.isAdmitted(), penalize(penalty), penalty);
        }
        return new Verdict(null, true, moved.withIdentity(identity), fee);
    }

    /** Takes the inputs, then the fee by the strategy, and gives the outputs what is left of them. */
    private State move(long fee) {
        long[] left = spend.inputs().stream()
                .mapToLong(input -> balance(input) - input.amount())
                .toArray();
        long[] given = spend.outputs().stream()
                .mapToLong(output -> output.amount().orElseThrow())
                .toArray();
        take(fee, spend.feeStrategy(), left, given);
        State moved = spendNonces(left);
        for (int i = 0; i < given.length; i++) {
            moved = moved.addCredits(spend.outputs().get(i).address(), given[i]);
        }
        return moved;
    }

    /** The amounts stay where they are. The inputs that the strategy names pay first. */
    private State penalize(long penalty) {
        long[] left = spend.inputs().stream().mapToLong(this::balance).toArray();
        List<FeeStep> steps = Stream.concat(
                        spend.feeStrategy().stream().filter(FeeStep::fromInput),
                        IntStream.range(0, left.length).mapToObj(i -> new FeeStep(true, i)))
                .toList();
        take(penalty, steps, left, new long[0]);
        return spendNonces(left);
    }

    private void take(long fee, List<FeeStep> steps, long[] left, long[] given) {
        List<Map<String, Object>> before = IntStream.range(0, left.length)
                .mapToObj(i -> Map.<String, Object>of(
                        "address",
                        spend.inputs().get(i).address().toString(),
                        "nonce",
                        spend.inputs().get(i).nonce(),
                        "balance",
                        left[i]))
                .toList();
        long due = fee;
        for (FeeStep step : steps) {
            long[] source = step.fromInput() ? left : given;
            long part = Math.min(due, source[step.index()]);
            source[step.index()] -= part;
            due -= part;
        }
        if (due > 0) {
            throw Refusal.unpaid(ErrorKind.ADDRESSES_NOT_ENOUGH_FUNDS, before, fee);
        }
    }

    private State spendNonces(long[] balances) {
        State spent = state;
        for (int i = 0; i < balances.length; i++) {
            Input input = spend.inputs().get(i);
            spent = spent.withAddress(input.address(), new AddressInfo(balances[i], input.nonce()));
        }
        return spent;
    }

    private long balance(Input input) {
        return state.addressOrEmpty(input.address()).balance();
    }
}
