package org.evo4j.kind.funds;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.TargetState.Standing;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.IdentityRequest;

/** The making of an identity from an address. Its id comes from the address's nonce. */
public final class IdentityCreateKind extends AddressKind<IdentityRequest.Create, IdentityCreateFromAddresses> {
    public IdentityCreateKind() {
        super("IDENTITY_CREATE", IdentityRequest.Create.class, IdentityCreateFromAddresses.class);
    }

    @Override
    IdentityCreateFromAddresses build(IdentityRequest.Create request, Identifier authorId, long nonce, int fee) {
        return new IdentityCreateFromAddresses(
                request.keys(), input(authorId, nonce, request.credits()), List.of(), FROM_THE_INPUT, fee);
    }

    @Override
    IdentityRequest.Create requestOf(IdentityCreateFromAddresses transition) {
        return new IdentityRequest.Create(
                transition.newKeys(), transition.inputs().get(0).amount());
    }

    @Override
    List<Violation> violations(IdentityRequest.Create request, Identifier authorId, ProtocolVersion protocol) {
        List<Violation> violations = new ArrayList<>(NewKeys.violations("/keys", request.keys()));
        if (request.keys().stream().filter(NewKeys::isMaster).count() != 1) {
            violations.add(new Violation("/keys", "must have exactly one master key"));
        }
        violations.addAll(Amounts.within("/credits", request.credits(), Amounts.LEAST_FUNDING, Amounts.MOST));
        return violations;
    }

    @Override
    long baseFee(IdentityCreateFromAddresses transition) {
        return Amounts.IDENTITY_FEE + Amounts.KEY_FEE * transition.newKeys().size();
    }

    @Override
    public boolean needsSoleWriter() {
        return false;
    }

    @Override
    public IdSource idSource(SignedTransition signed) {
        return IdSource.NONCE;
    }

    @Override
    public Map<String, Object> names(SignedTransition signed) {
        return Map.of("newIdentityId", transition(signed).identityId());
    }

    /** An identity is never removed, and neither is a key. */
    @Override
    Standing onceClosed(SignedTransition signed, ProvedState state) {
        IdentityCreateFromAddresses create = transition(signed);
        return state.identity(create.identityId())
                        .filter(identity -> NewKeys.areHeldBy(identity, create.newKeys()))
                        .isPresent()
                ? Standing.MATCHES
                : Standing.NOT_APPLIED;
    }
}
