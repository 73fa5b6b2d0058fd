package org.evo4j.kind.funds;

import java.util.List;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.codec.Unsigned;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.kind.WriteContext;
import org.evo4j.write.CreditRequest;

/** A payment from one identity to another. */
public final class CreditTransferKind extends FundsKind<CreditRequest.Transfer, CreditTransfer> {
    public CreditTransferKind() {
        super("CREDIT_TRANSFER", CreditRequest.Transfer.class, CreditTransfer.class);
    }

    @Override
    CreditTransfer build(CreditRequest.Transfer request, Identifier authorId, long nonce, int fee) {
        return new CreditTransfer(authorId, request.recipientId(), request.credits(), nonce, fee);
    }

    @Override
    CreditRequest.Transfer requestOf(CreditTransfer transition) {
        return new CreditRequest.Transfer(transition.recipientId(), transition.amount());
    }

    @Override
    List<Violation> violations(CreditRequest.Transfer request, Identifier authorId, ProtocolVersion protocol) {
        return request.recipientId().equals(authorId)
                ? List.of(new Violation("/recipientId", "an identity cannot pay itself"))
                : Amounts.within("/credits", request.credits(), Amounts.LEAST_TRANSFER, Amounts.MOST);
    }

    @Override
    void checkState(CreditRequest.Transfer request, WriteContext context) {
        requireIdentity(request.recipientId(), context);
    }

    @Override
    long cost(CreditTransfer transition) {
        return Unsigned.plus(transition.amount(), Amounts.TRANSFER_FEE);
    }
}
