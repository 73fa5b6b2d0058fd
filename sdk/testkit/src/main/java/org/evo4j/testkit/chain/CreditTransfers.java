package org.evo4j.testkit.chain;

import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.funds.FundsTransition.CreditTransferToAddresses;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.transition.SignedTransition;

/** Runs an identity's transfer of credits. None fails for a fee: it succeeds, or leaves no trace. */
final class CreditTransfers {
    private static final long LEAST_AMOUNT = 100_000;

    private CreditTransfers() {}

    static Effect toIdentity(State state, SignedTransition signed, CreditTransfer transfer) {
        if (transfer.recipientId().equals(transfer.identityId())) {
            throw Refusal.unpaid(ErrorKind.IDENTITY_CREDIT_TRANSFER_TO_SELF);
        }
        if (Long.compareUnsigned(transfer.amount(), LEAST_AMOUNT) < 0) {
            throw Refusal.unpaid(ErrorKind.INVALID_IDENTITY_CREDIT_TRANSFER_AMOUNT, transfer.amount(), LEAST_AMOUNT);
        }
        Effect paid = Fees.charge(state, signed, transfer.amount());
        if (!state.hasIdentity(transfer.recipientId())) {
            throw Refusal.at(Refusal.Stage.DROPPED, ErrorKind.IDENTITY_NOT_FOUND, transfer.recipientId());
        }
        return paid.then(after -> after.addCredits(transfer.recipientId(), transfer.amount()));
    }

    static Effect toAddresses(State state, SignedTransition signed, CreditTransferToAddresses transfer) {
        AddressLimits.requireOutputs(transfer);
        Effect effect = Fees.charge(state, signed, AddressLimits.outputSum(transfer));
        for (Output output : transfer.outputs()) {
            effect = effect.then(
                    after -> after.addCredits(output.address(), output.amount().orElseThrow()));
        }
        return effect;
    }
}
