package org.evo4j.transition;

import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.DataContract;

/**
 * Publishes a contract.
 *
 * @param contract the contract, with the id that its owner and the nonce give
 * @param nonce the identity's own nonce
 * @param userFeeIncrease the percentage added to the processing fee
 * @param contractGroups the encoded group declarations that protocol 14 allows here; evo4j keeps but never makes them
 */
public record ContractCreate(DataContract contract, long nonce, int userFeeIncrease, Optional<Bytes> contractGroups)
        implements ContractTransition {
    /** Creates one without contract groups. */
    public ContractCreate(DataContract contract, long nonce, int userFeeIncrease) {
        this(contract, nonce, userFeeIncrease, Optional.empty());
    }

    @Override
    public TransitionKind kind() {
        return TransitionKind.CONTRACT_CREATE;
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
                .uint(0)
                .bool(contractGroups.isPresent())
                .raw(contract.toBytes())
                .uint(nonce)
                .raw(contractGroups.orElse(Bytes.EMPTY))
                .uint(userFeeIncrease)
                .toArray();
    }
}
