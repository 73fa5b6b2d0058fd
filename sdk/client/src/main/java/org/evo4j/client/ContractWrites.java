package org.evo4j.client;

import org.evo4j.contract.DataContract;
import org.evo4j.plan.ContractDelta;
import org.evo4j.plan.ContractPlan;
import org.evo4j.plan.DeltaException;
import org.evo4j.transition.SignedTransition;

/** The writes of contracts. {@link Writes} says what every one of them has in common. */
public sealed interface ContractWrites extends Writes permits PlatformClient {
    /** Checks a contract and signs its publication with the author as owner. It reserves one of the identity's own nonces, from which {@link SignedTransition#contractId()} is derived, and sends nothing. {@link ContractPlan} shows the cost beforehand. */
    SignedTransition prepareContractCreate(DataContract contract, Author author, WriteOptions options);

    /** Calls {@link #prepareContractCreate(DataContract, Author, WriteOptions)} with no options, which reserves a nonce. */
    default SignedTransition prepareContractCreate(DataContract contract, Author author) {
        return prepareContractCreate(contract, author, WriteOptions.defaults());
    }

    /** Prepares, sends and waits. If the outcome is pending, resume with its transition; do not call this again. */
    default Outcome contractCreate(DataContract contract, Author author, WriteOptions options) {
        return broadcaster(options).broadcastAndWait(prepareContractCreate(contract, author, options));
    }

    /** Calls {@link #contractCreate(DataContract, Author, WriteOptions)} with no options. */
    default Outcome contractCreate(DataContract contract, Author author) {
        return contractCreate(contract, author, WriteOptions.defaults());
    }

    /** Checks a contract against the proved current version with the same id, and signs the update. It reserves a nonce and sends nothing. */
    SignedTransition prepareContractUpdate(DataContract next, Author author, WriteOptions options);

    /** Calls {@link #prepareContractUpdate(DataContract, Author, WriteOptions)} with no options, which reserves a nonce. */
    default SignedTransition prepareContractUpdate(DataContract next, Author author) {
        return prepareContractUpdate(next, author, WriteOptions.defaults());
    }

    /** Prepares, sends and waits. If the outcome is pending, resume with its transition; do not call this again. */
    default Outcome contractUpdate(DataContract next, Author author, WriteOptions options) {
        return broadcaster(options).broadcastAndWait(prepareContractUpdate(next, author, options));
    }

    /** Calls {@link #contractUpdate(DataContract, Author, WriteOptions)} with no options. */
    default Outcome contractUpdate(DataContract next, Author author) {
        return contractUpdate(next, author, WriteOptions.defaults());
    }

    /**
     * Applies a delta to the proved current contract, checks the result, and signs an update that carries the whole of
     * it. It reserves a nonce and sends nothing.
     *
     * @throws DeltaException if the delta does not fit, as when another update came first
     */
    SignedTransition prepareContractUpdate(ContractDelta delta, Author author, WriteOptions options);

    /** Calls {@link #prepareContractUpdate(ContractDelta, Author, WriteOptions)} with no options, which reserves a nonce. */
    default SignedTransition prepareContractUpdate(ContractDelta delta, Author author) {
        return prepareContractUpdate(delta, author, WriteOptions.defaults());
    }

    /** Prepares, sends and waits. If the outcome is pending, resume with its transition; do not call this again. */
    default Outcome contractUpdate(ContractDelta delta, Author author, WriteOptions options) {
        return broadcaster(options).broadcastAndWait(prepareContractUpdate(delta, author, options));
    }

    /** Calls {@link #contractUpdate(ContractDelta, Author, WriteOptions)} with no options. */
    default Outcome contractUpdate(ContractDelta delta, Author author) {
        return contractUpdate(delta, author, WriteOptions.defaults());
    }
}
