package org.evo4j.kind.funds;

import org.evo4j.write.CreditRequest;
import org.evo4j.Identifier;
import java.util.List;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.funds.FundsTransition.AddressTransfer;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.funds.FundsTransition.CreditTransferToAddresses;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.FeeStep;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityTopUpFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.kind.TargetState.Standing;

/** A payment from an identity to addresses. */
public final class TransferToAddressesKind extends FundsKind<CreditRequest.TransferToAddresses, CreditTransferToAddresses> {
    public TransferToAddressesKind() {
        super("CREDIT_TRANSFER_TO_ADDRESSES", CreditRequest.TransferToAddresses.class, CreditTransferToAddresses.class);
    }

    @Override
    CreditTransferToAddresses build(CreditRequest.TransferToAddresses request, Identifier authorId, long nonce, int fee) {
        return new CreditTransferToAddresses(authorId, Amounts.outputs(request.credits()), nonce, fee);
    }

    @Override
    CreditRequest.TransferToAddresses requestOf(CreditTransferToAddresses transition) {
        return new CreditRequest.TransferToAddresses(Amounts.credits(transition.outputs()));
    }

    @Override
    List<Violation> violations(CreditRequest.TransferToAddresses request, Identifier authorId, ProtocolVersion protocol) {
        return Amounts.ofOutputs(request.credits());
    }

    @Override
    long cost(CreditTransferToAddresses transition) {
        return Amounts.plus(Amounts.sum(transition.outputs()), Amounts.INPUT_FEE + Amounts.OUTPUT_FEE * transition.outputs().size());
    }
}
