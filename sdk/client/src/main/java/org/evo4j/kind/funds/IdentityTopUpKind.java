package org.evo4j.kind.funds;

import java.util.List;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.funds.FundsTransition.IdentityTopUpFromAddresses;
import org.evo4j.kind.WriteContext;
import org.evo4j.write.IdentityRequest;

/** A payment from an address to an identity. */
public final class IdentityTopUpKind extends AddressKind<IdentityRequest.TopUp, IdentityTopUpFromAddresses> {
    public IdentityTopUpKind() {
        super("IDENTITY_TOP_UP", IdentityRequest.TopUp.class, IdentityTopUpFromAddresses.class);
    }

    @Override
    IdentityTopUpFromAddresses build(IdentityRequest.TopUp request, Identifier authorId, long nonce, int fee) {
        return new IdentityTopUpFromAddresses(
                input(authorId, nonce, request.credits()), List.of(), request.identityId(), FROM_THE_INPUT, fee);
    }

    @Override
    IdentityRequest.TopUp requestOf(IdentityTopUpFromAddresses transition) {
        return new IdentityRequest.TopUp(
                transition.identityId(), transition.inputs().get(0).amount());
    }

    @Override
    List<Violation> violations(IdentityRequest.TopUp request, Identifier authorId, ProtocolVersion protocol) {
        return Amounts.within("/credits", request.credits(), Amounts.LEAST_FUNDING, Amounts.MOST);
    }

    @Override
    void checkState(IdentityRequest.TopUp request, WriteContext context) {
        requireIdentity(request.identityId(), context);
    }

    @Override
    long baseFee(IdentityTopUpFromAddresses transition) {
        return Amounts.INPUT_FEE;
    }
}
