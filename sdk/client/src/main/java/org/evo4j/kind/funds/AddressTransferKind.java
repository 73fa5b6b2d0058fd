package org.evo4j.kind.funds;

import java.util.List;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.funds.FundsTransition.AddressTransfer;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.write.CreditRequest;

/** A payment from an address to others. */
public final class AddressTransferKind extends AddressKind<CreditRequest.AddressTransfer, AddressTransfer> {
    public AddressTransferKind() {
        super("ADDRESS_TRANSFER", CreditRequest.AddressTransfer.class, AddressTransfer.class);
    }

    @Override
    AddressTransfer build(CreditRequest.AddressTransfer request, Identifier authorId, long nonce, int fee) {
        List<Output> outputs = Amounts.outputs(request.credits());
        return new AddressTransfer(input(authorId, nonce, Amounts.sum(outputs)), outputs, FROM_THE_INPUT, fee);
    }

    @Override
    CreditRequest.AddressTransfer requestOf(AddressTransfer transition) {
        return new CreditRequest.AddressTransfer(Amounts.credits(transition.outputs()));
    }

    @Override
    List<Violation> violations(CreditRequest.AddressTransfer request, Identifier authorId, ProtocolVersion protocol) {
        return request.credits().containsKey(PlatformAddress.ofAuthor(authorId).orElseThrow())
                ? List.of(new Violation("/credits", "an address cannot pay itself"))
                : Amounts.ofOutputs(request.credits());
    }

    @Override
    long baseFee(AddressTransfer transition) {
        return 0;
    }
}
