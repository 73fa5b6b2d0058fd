package org.evo4j.client.prepare;

import java.util.List;
import java.util.function.BiFunction;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.state.Lane;
import org.evo4j.contract.DataContract;
import org.evo4j.draft.DraftContractCreate;
import org.evo4j.draft.DraftContractUpdate;
import org.evo4j.draft.DraftTransition;
import org.evo4j.draft.Drafts;
import org.evo4j.plan.ContractDelta;
import org.evo4j.plan.ContractPlan;
import org.evo4j.signing.KeyRule;
import org.evo4j.transition.ContractCreate;
import org.evo4j.transition.ContractTransition;
import org.evo4j.transition.ContractUpdate;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;

/** Checks contract writes, and drafts those that pass. */
public final class ContractDrafts {
    private final boolean draftTransitions;

    /** With the switch on, contracts are written with the unreleased transitions of {@link org.evo4j.draft}. */
    public ContractDrafts(boolean draftTransitions) {
        this.draftTransitions = draftTransitions;
    }

    public Draft create(DataContract contract, Identifier actor, ProtocolVersion protocol) {
        checkOwner(contract.ownerId().equals(DataContract.UNASSIGNED) ? actor : contract.ownerId(), actor);
        DataContract sent = checked(
                ContractPlan.forCreate(contract.toBuilder().ownerId(actor).build(), protocol), "contract");
        return inChosenForm(Draft.ofContractCreate(sent), (nonce, fee) -> new DraftContractCreate(sent, nonce, fee));
    }

    public Draft update(DataContract current, DataContract next, Identifier actor, ProtocolVersion protocol) {
        checkOwner(current.ownerId(), actor);
        ContractPlan plan = ContractPlan.forUpdate(current, next, protocol);
        DataContract sent = checked(plan, "contract update");
        if (plan.changes().isEmpty()) {
            // Usually a repeated call after an update that did commit, which would be paid for in full again.
            throw new ValidationException(
                    "contract update", List.of(new Violation("", current + " already says exactly this")));
        }
        return inChosenForm(
                Draft.ofContractUpdate(sent),
                (nonce, fee) -> new DraftContractUpdate(actor, ContractDelta.between(current, sent), nonce, fee));
    }

    /** The same write as an earlier transition, to be signed again. */
    public Draft again(ContractTransition earlier) {
        if (earlier instanceof DraftContractUpdate update) {
            return new Draft(
                    Lane.of(update),
                    KeyRule.forContractUpdate(),
                    (nonce, fee, protocol) -> new DraftContractUpdate(update.ownerId(), update.delta(), nonce, fee));
        }
        if (earlier instanceof ContractUpdate update) {
            return Draft.ofContractUpdate(update.contract());
        }
        DataContract contract =
                earlier instanceof DraftContractCreate draft ? draft.contract() : ((ContractCreate) earlier).contract();
        return inChosenForm(
                Draft.ofContractCreate(contract), (nonce, fee) -> new DraftContractCreate(contract, nonce, fee));
    }

    /** Restores stored bytes as this client's network reads them. */
    public SignedTransition restore(byte[] bytes) {
        return draftTransitions ? Drafts.decode(bytes) : SignedTransition.fromBytes(bytes);
    }

    /** Returns a transition unless it is an unreleased one and the switch is off. */
    public SignedTransition sendable(SignedTransition signed) {
        if (!draftTransitions
                && signed.kind() != TransitionKind.OTHER
                && signed.transition() instanceof DraftTransition) {
            throw new IllegalArgumentException(
                    signed + " is a draft; only a client built with draftContractTransitions() sends one");
        }
        return signed;
    }

    private Draft inChosenForm(Draft released, BiFunction<Long, Integer, DraftTransition> unreleased) {
        if (!draftTransitions) {
            return released;
        }
        return new Draft(released.lane(), released.keyRule(), (nonce, fee, protocol) -> {
            Drafts.requireProtocol(protocol);
            return unreleased.apply(nonce, fee);
        });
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
