package org.evo4j.kind.contract;

import java.util.List;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.RefusedException;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.draft.DraftContractUpdate;
import org.evo4j.kind.Intent;
import org.evo4j.kind.Lane;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.plan.ContractDelta;
import org.evo4j.plan.ContractPlan;
import org.evo4j.signing.KeyRule;
import org.evo4j.transition.ContractTransition;
import org.evo4j.transition.ContractUpdate;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.write.ContractRequest;

/** The update of a contract to its next version. */
public final class ContractUpdateKind extends ContractKind<ContractRequest.Update> {
    public static DataContract current(Identifier id, ProvedState state) {
        return state.contract(id)
                .orElseThrow(() -> new RefusedException(ConsensusError.of(ErrorKind.DATA_CONTRACT_NOT_FOUND, id)));
    }

    /** The version that an update makes. */
    public static long version(SignedTransition signed) {
        return ((ContractTransition) signed.transition()).version();
    }

    @Override
    public String name() {
        return "CONTRACT_UPDATE";
    }

    @Override
    public String operation() {
        return TransitionKind.CONTRACT_UPDATE.label();
    }

    @Override
    public Class<ContractRequest.Update> requestType() {
        return ContractRequest.Update.class;
    }

    @Override
    public boolean matches(SignedTransition signed) {
        return signed.kind() == TransitionKind.CONTRACT_UPDATE;
    }

    @Override
    public UnsignedWrite check(ContractRequest.Update request, WriteContext context) {
        DataContract current = current(request.contract().id(), context.state());
        requireOwner(current.ownerId(), context.authorId());
        ContractPlan plan = ContractPlan.forUpdate(current, request.contract(), context.protocol());
        ValidationException.throwIfAny("contract update", plan.violations());
        if (plan.changes().isEmpty()) {
            // Usually a repeated call after an update that did commit, which would be paid for in full again.
            throw new ValidationException(
                    "contract update", List.of(new Violation("", current + " already says exactly this")));
        }
        DataContract next = plan.contract();
        return new UnsignedWrite(
                Lane.of(next.ownerId(), next.id()),
                KeyRule.forContractUpdate(),
                usesDrafts(context)
                        ? (nonce, fee) -> new DraftContractUpdate(
                                next.ownerId(), ContractDelta.between(current, next), nonce, fee)
                        : (nonce, fee) -> new ContractUpdate(next, nonce, fee));
    }

    @Override
    public Intent store(ContractRequest.Update request, Identifier authorId) {
        return intent(request, Lane.of(authorId, request.contract().id()));
    }

    @Override
    public ContractRequest.Update restore(Intent intent, ProvedState state) {
        return new ContractRequest.Update(
                DataContract.fromBytes(intent.payload().toArray()));
    }

    @Override
    public Optional<String> subject(Intent intent) {
        return intent.lane().contractId().map(id -> "contract:" + id);
    }

    @Override
    public Lane lane(SignedTransition signed) {
        return Lane.of(signed.ownerId(), signed.contractId());
    }

    @Override
    public UnsignedWrite again(SignedTransition signed, WriteContext context) {
        return new UnsignedWrite(
                lane(signed),
                KeyRule.forContractUpdate(),
                (nonce, fee) -> signed.transition() instanceof DraftContractUpdate draft
                        ? new DraftContractUpdate(draft.ownerId(), draft.delta(), draft.systemVersion(), nonce, fee)
                        : new ContractUpdate(((ContractUpdate) signed.transition()).contract(), nonce, fee));
    }

    @Override
    public Object effect(SignedTransition signed) {
        return signed.transition() instanceof ContractUpdate update
                ? update.contract()
                : ((DraftContractUpdate) signed.transition()).delta();
    }
}
