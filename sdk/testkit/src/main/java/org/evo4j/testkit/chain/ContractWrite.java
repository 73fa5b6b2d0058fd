package org.evo4j.testkit.chain;

import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.draft.DraftContractCreate;
import org.evo4j.draft.DraftContractUpdate;
import org.evo4j.grove.DrivePaths;
import org.evo4j.identity.IdentityKey;
import org.evo4j.plan.ContractCheck;
import org.evo4j.plan.DeltaException;
import org.evo4j.plan.RegistrationCost;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.ContractCreate;
import org.evo4j.transition.ContractUpdate;
import org.evo4j.transition.SignedTransition;

/** Runs a contract create or update. */
final class ContractWrite {
    private final State state;
    private final SignedTransition signed;
    private final BlockInfo block;

    ContractWrite(State state, SignedTransition signed, BlockInfo block) {
        this.state = state;
        this.signed = signed;
        this.block = block;
    }

    Effect apply(IdentityKey key) {
        KeyChecks.forContract(key, block.protocol());
        if (signed.transition() instanceof ContractCreate create) {
            Rules.requireVersion(
                    create.contractGroups().isPresent() ? 1 : 0,
                    0,
                    block.protocol().hasContractGroups() ? 1 : 0);
            return create(create.contract());
        }
        if (signed.transition() instanceof DraftContractCreate draft) {
            return create(draft.contract());
        }
        if (signed.transition() instanceof DraftContractUpdate draft) {
            long fee = charge(draft.cost());
            DataContract old = updatable(draft.version());
            try {
                return update(old, draft.delta().applyTo(old), fee);
            } catch (DeltaException e) {
                throw Refusal.late(ErrorKind.DOCUMENT_TYPE_UPDATE, old.id(), "", e.getMessage());
            }
        }
        DataContract next = ((ContractUpdate) signed.transition()).contract();
        checkConfigLayout(next);
        long fee = charge(RegistrationCost.of(next));
        return update(updatable(next.version()), next, fee);
    }

    private Effect create(DataContract contract) {
        checkConfigLayout(contract);
        Identifier derived = DataContract.deriveId(signed.ownerId(), signed.nonce());
        if (!derived.equals(contract.id())) {
            throw Refusal.early(ErrorKind.INVALID_DATA_CONTRACT_ID, derived, contract.id());
        }
        if (contract.version() != 1) {
            throw Refusal.early(ErrorKind.INVALID_DATA_CONTRACT_VERSION, 1, contract.version());
        }
        long fee = charge(RegistrationCost.of(contract));
        requireSound(ContractCheck.ofCreate(contract, rules()));
        if (state.contract(contract.id()).isPresent()) {
            throw Refusal.late(ErrorKind.DATA_CONTRACT_ALREADY_PRESENT, contract.id());
        }
        State started = state.withNumber(DrivePaths.contractNonce(signed.ownerId(), contract.id()), 1);
        return store(started, contract, fee);
    }

    /** Returns the stored contract, if the signer may move it to this version. */
    private DataContract updatable(long version) {
        Identifier id = signed.contractId();
        DataContract old = state.contract(id).orElseThrow(() -> Refusal.late(ErrorKind.DATA_CONTRACT_NOT_PRESENT, id));
        if (!old.ownerId().equals(signed.ownerId())) {
            throw Refusal.late(ErrorKind.DATA_CONTRACT_UPDATE_PERMISSION, id, signed.ownerId());
        }
        if (version != old.version() + 1) {
            throw Refusal.late(ErrorKind.INVALID_DATA_CONTRACT_VERSION, old.version() + 1, version);
        }
        if (old.config().readonly()) {
            throw Refusal.late(ErrorKind.DATA_CONTRACT_IS_READONLY, id);
        }
        return old;
    }

    private Effect update(DataContract old, DataContract next, long fee) {
        ContractCheck check = ContractCheck.ofUpdate(old, next, rules());
        requireSound(check);
        if (!check.isValid()) {
            throw incompatible(check.incompatibilities().get(0));
        }
        return store(state, next, fee);
    }

    /** A network that a test has moved beyond the newest version keeps that version's rules. */
    private ProtocolVersion rules() {
        return ProtocolVersion.of(Math.min(block.protocol().number(), ProtocolVersion.LATEST.number()));
    }

    private void checkConfigLayout(DataContract contract) {
        ProtocolVersion protocol = block.protocol();
        Rules.requireVersion(
                contract.config().version(), protocol.oldestContractConfigVersion(), protocol.contractConfigVersion());
    }

    /** Real nodes have a code for each rule; this gives the general one, with the rule in its text. */
    private static void requireSound(ContractCheck check) {
        for (Violation violation : check.violations()) {
            if (!check.incompatibilities().contains(violation)) {
                throw Refusal.early(ErrorKind.INVALID_CONTRACT_STRUCTURE, violation.toString());
            }
        }
    }

    private Refusal incompatible(Violation violation) {
        String[] steps = violation.path().split("/", 4);
        if (steps[1].equals("config")) {
            return Refusal.late(ErrorKind.DATA_CONTRACT_CONFIG_UPDATE, signed.contractId(), violation.toString());
        }
        String type = steps[1].equals("documentSchemas") ? steps[2] : "";
        return type.isEmpty() || steps.length < 4
                ? Refusal.late(ErrorKind.DOCUMENT_TYPE_UPDATE, signed.contractId(), type, violation.toString())
                : Refusal.late(ErrorKind.INCOMPATIBLE_DOCUMENT_TYPE_SCHEMA, type, "replace", "/" + steps[3]);
    }

    private long charge(RegistrationCost registration) {
        long fee = Fees.total(Fees.processing(signed), Fees.storage(signed), registration.total());
        Fees.requireBalance(state, signed.ownerId(), fee);
        return fee;
    }

    private Effect store(State before, DataContract contract, long fee) {
        return new Effect(ContractStore.store(before.addCredits(signed.ownerId(), -fee), contract, block), fee);
    }
}
