package org.evo4j.write;

import org.evo4j.contract.DataContract;

/**
 * An operation on a contract.
 *
 * @since 0.2.0
 */
public interface ContractRequest extends WriteRequest {
    /** Returns the contract as it should be afterwards. */
    DataContract contract();

    /**
     * Publishes a contract, with the author as its owner.
     *
     * @param contract it gets its id from the nonce
     */
    record Create(DataContract contract) implements ContractRequest {}

    /**
     * Updates the contract with the same id.
     *
     * @param contract the whole of its next version
     */
    record Update(DataContract contract) implements ContractRequest {}
}
