package org.evo4j.client.prepare;

import java.util.List;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.contract.DataContract;
import org.evo4j.plan.ContractPlan;

/** Checks contract writes, and drafts those that pass. */
public final class ContractDrafts {

    public Draft create(DataContract contract, Identifier actor, ProtocolVersion protocol) {
        checkOwner(contract.ownerId().equals(DataContract.UNASSIGNED) ? actor : contract.ownerId(), actor);
        return Draft.ofContractCreate(checked(
                ContractPlan.forCreate(contract.toBuilder().ownerId(actor).build(), protocol), "contract"));
    }

    public Draft update(DataContract current, DataContract next, Identifier actor, ProtocolVersion protocol) {
        checkOwner(current.ownerId(), actor);
        return Draft.ofContractUpdate(checked(ContractPlan.forUpdate(current, next, protocol), "contract update"));
    }

    private static DataContract checked(ContractPlan plan, String subject) {
        ValidationException.throwIfAny(subject, plan.violations());
        return plan.contract();
    }

    private static void checkOwner(Identifier owner, Identifier actor) {
        if (!owner.equals(actor)) {
            throw new ValidationException(
                    "contract",
                    List.of(new Violation(
                            "/ownerId", "the contract belongs to " + owner + ", not to the author " + actor)));
        }
    }
}
