package org.evo4j.kind.contract;

import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.contract.DataContract;
import org.evo4j.draft.DraftContractCreate;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Lane;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.plan.ContractPlan;
import org.evo4j.signing.KeyRule;
import org.evo4j.transition.ContractCreate;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.write.ContractRequest;

/** The publication of a contract. It takes a nonce of the identity's own, from which its id is derived. */
public final class ContractCreateKind extends ContractKind<ContractRequest.Create> {
    @Override
    public String name() {
        return "CONTRACT_CREATE";
    }

    @Override
    public String operation() {
        return TransitionKind.CONTRACT_CREATE.label();
    }

    @Override
    public Class<ContractRequest.Create> requestType() {
        return ContractRequest.Create.class;
    }

    @Override
    public boolean matches(SignedTransition signed) {
        return signed.kind() == TransitionKind.CONTRACT_CREATE;
    }

    @Override
    public UnsignedWrite check(ContractRequest.Create request, WriteContext context) {
        ContractPlan plan = ContractPlan.forCreate(
                request.contract().toBuilder().ownerId(context.authorId()).build(), context.protocol());
        ValidationException.throwIfAny("contract", plan.violations());
        return unsigned(plan.contract(), Optional.empty(), context);
    }

    @Override
    public Intent store(ContractRequest.Create request, Identifier authorId) {
        return intent(request, Lane.of(authorId));
    }

    @Override
    public ContractRequest.Create restore(Intent intent, ProvedState state) {
        return new ContractRequest.Create(
                DataContract.fromBytes(intent.payload().toArray()));
    }

    @Override
    public Lane lane(SignedTransition signed) {
        return Lane.of(signed.ownerId());
    }

    @Override
    public UnsignedWrite again(SignedTransition signed, WriteContext context) {
        return signed.transition() instanceof ContractCreate create
                ? unsigned(create.contract(), create.contractGroups(), context)
                : unsigned(((DraftContractCreate) signed.transition()).contract(), Optional.empty(), context);
    }

    @Override
    public Object effect(SignedTransition signed) {
        return signed.transition() instanceof ContractCreate create
                ? create.contract()
                : ((DraftContractCreate) signed.transition()).contract();
    }

    @Override
    public IdSource idSource(SignedTransition signed) {
        boolean derived = signed.contractId().equals(DataContract.deriveId(signed.ownerId(), signed.nonce()));
        return derived ? IdSource.NONCE : IdSource.EXISTING;
    }

    private static UnsignedWrite unsigned(DataContract contract, Optional<Bytes> groups, WriteContext context) {
        Identifier owner = contract.ownerId();
        return new UnsignedWrite(
                Lane.of(owner),
                KeyRule.forContractCreate(),
                usesDrafts(context)
                        ? (nonce, fee) -> new DraftContractCreate(contract, nonce, fee)
                        : (nonce, fee) -> new ContractCreate(
                                contract.toBuilder()
                                        .id(DataContract.deriveId(owner, nonce))
                                        .build(),
                                nonce,
                                fee,
                                groups));
    }
}
