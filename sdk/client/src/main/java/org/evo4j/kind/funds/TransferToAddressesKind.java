package org.evo4j.kind.funds;

import java.util.List;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.codec.Unsigned;
import org.evo4j.funds.FundsTransition.CreditTransferToAddresses;
import org.evo4j.write.CreditRequest;

/** A payment from an identity to addresses. */
public final class TransferToAddressesKind
        extends FundsKind<CreditRequest.TransferToAddresses, CreditTransferToAddresses> {
    public TransferToAddressesKind() {
        super("CREDIT_TRANSFER_TO_ADDRESSES", CreditRequest.TransferToAddresses.class, CreditTransferToAddresses.class);
    }

    @Override
    CreditTransferToAddresses build(
            CreditRequest.TransferToAddresses request, Identifier authorId, long nonce, int fee) {
        return new CreditTransferToAddresses(authorId, Amounts.outputs(request.credits()), nonce, fee);
    }

    @Override
    CreditRequest.TransferToAddresses requestOf(CreditTransferToAddresses transition) {
        return new CreditRequest.TransferToAddresses(Amounts.credits(transition.outputs()));
    }

    @Override
    List<Violation> violations(
            CreditRequest.TransferToAddresses request, Identifier authorId, ProtocolVersion protocol) {
        return Amounts.ofOutputs(request.credits());
    }

    @Override
    long cost(CreditTransferToAddresses transition) {
        return Unsigned.plus(
                Amounts.sum(transition.outputs()),
                Amounts.INPUT_FEE + Amounts.OUTPUT_FEE * transition.outputs().size());
    }
}
