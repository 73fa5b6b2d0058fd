package org.evo4j.testkit.chain;

import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.grove.DrivePaths;
import org.evo4j.identity.IdentityKey;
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
        return update(((ContractUpdate) signed.transition()).contract());
    }

    private Effect create(DataContract contract) {
        checkStructure(contract);
        Identifier derived = DataContract.deriveId(signed.ownerId(), signed.nonce());
        if (!derived.equals(contract.id())) {
            throw Refusal.early(ErrorKind.INVALID_DATA_CONTRACT_ID, derived, contract.id());
        }
        if (contract.version() != 1) {
            throw Refusal.early(ErrorKind.INVALID_DATA_CONTRACT_VERSION, 1, contract.version());
        }
        long fee = charge(contract);
        if (state.contract(contract.id()).isPresent()) {
            throw Refusal.late(ErrorKind.DATA_CONTRACT_ALREADY_PRESENT, contract.id());
        }
        State started = state.withNumber(DrivePaths.contractNonce(signed.ownerId(), contract.id()), 1);
        return store(started, contract, fee);
    }

    private Effect update(DataContract contract) {
        checkStructure(contract);
        long fee = charge(contract);
        DataContract old = state.contract(contract.id())
                .orElseThrow(() -> Refusal.late(ErrorKind.DATA_CONTRACT_NOT_PRESENT, contract.id()));
        if (!old.ownerId().equals(signed.ownerId())) {
            throw Refusal.late(ErrorKind.DATA_CONTRACT_UPDATE_PERMISSION, contract.id(), signed.ownerId());
        }
        if (contract.version() != old.version() + 1) {
            throw Refusal.late(ErrorKind.INVALID_DATA_CONTRACT_VERSION, old.version() + 1, contract.version());
        }
        if (old.config().readonly()) {
            throw Refusal.late(ErrorKind.DATA_CONTRACT_IS_READONLY, contract.id());
        }
        return store(state, contract, fee);
    }

    private void checkStructure(DataContract contract) {
        ProtocolVersion protocol = block.protocol();
        Rules.requireVersion(
                contract.config().version(), protocol.oldestContractConfigVersion(), protocol.contractConfigVersion());
        try {
            contract.documentTypes();
        } catch (Evo4jException e) {
            throw Refusal.early(ErrorKind.INVALID_CONTRACT_STRUCTURE, e.getMessage());
        }
    }

    private long charge(DataContract contract) {
        long fee = Fees.total(Fees.processing(signed), Fees.storage(signed));
        Fees.requireBalance(state, contract.ownerId(), fee);
        return fee;
    }

    private Effect store(State before, DataContract contract, long fee) {
        return new Effect(ContractStore.store(before.addCredits(signed.ownerId(), -fee), contract, block), fee);
    }
}
