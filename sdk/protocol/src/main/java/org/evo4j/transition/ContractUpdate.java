package org.evo4j.transition;

import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.DataContract;

/**
 * Replaces a contract with its next version.
 *
 * @param contract the whole new contract
 * @param nonce the owner's nonce for this contract
 * @param userFeeIncrease the percentage added to the processing fee
 */
public record ContractUpdate(DataContract contract, long nonce, int userFeeIncrease) implements ContractTransition {
    @Override
    public TransitionKind kind() {
        return TransitionKind.CONTRACT_UPDATE;
    }

    @Override
    public Identifier ownerId() {
        return contract.ownerId();
    }

    @Override
    public Identifier contractId() {
        return contract.id();
    }

    @Override
    public long version() {
        return contract.version();
    }

    @Override
    public boolean isShownBy(DataContract stored) {
        return contract.sameContentAs(stored);
    }

    @Override
    public byte[] signableBytes() {
        return new ByteWriter()
                .uint(1)
                .uint(0)
                .uint(nonce)
                .raw(contract.toBytes())
                .uint(userFeeIncrease)
                .toArray();
    }
}
