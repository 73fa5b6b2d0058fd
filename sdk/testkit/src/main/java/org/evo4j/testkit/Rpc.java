package org.evo4j.testkit;

/** The gRPC methods that a simulated node serves. Later releases may add methods. */
public enum Rpc {
    /** {@code broadcastStateTransition}. */
    BROADCAST,
    /** {@code waitForStateTransitionResult}. */
    WAIT,
    /** {@code getRecentStateTransitionStatus}. */
    TRANSITION_STATUS,
    /** {@code getIdentity}. */
    IDENTITY,
    /** {@code getIdentityByPublicKeyHash}. */
    IDENTITY_BY_KEY_HASH,
    /** {@code getIdentityByNonUniquePublicKeyHash}. */
    IDENTITY_BY_SHARED_KEY_HASH,
    /** {@code getIdentityKeys}. */
    KEYS,
    /** {@code getIdentityBalance}. */
    BALANCE,
    /** {@code getIdentityBalanceAndRevision}. */
    BALANCE_AND_REVISION,
    /** {@code getIdentityNonce}. */
    IDENTITY_NONCE,
    /** {@code getIdentityContractNonce}. */
    CONTRACT_NONCE,
    /** {@code getDataContract}. */
    CONTRACT,
    /** {@code getDataContracts}. */
    CONTRACTS,
    /** {@code getDataContractHistory}. */
    CONTRACT_HISTORY,
    /** {@code getDocuments}. */
    DOCUMENTS,
    /** {@code getStatus}. */
    STATUS,
    /** {@code getCurrentQuorumsInfo}. */
    QUORUMS,
    /**
     * {@code getAddressInfo}.
     *
     * @since 0.2.0
     */
    ADDRESS,
    /**
     * {@code getAddressesInfos}.
     *
     * @since 0.2.0
     */
    ADDRESSES,
    /**
     * {@code getContestedResourceVoteState}.
     *
     * @since 0.2.0
     */
    VOTE_STATE;

    boolean isProved() {
        return this != BROADCAST && this != TRANSITION_STATUS && this != STATUS && this != QUORUMS;
    }
}
