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
    VOTE_STATE,
    /**
     * {@code getIdentityTokenBalances}.
     *
     * @since 0.2.0
     */
    IDENTITY_TOKEN_BALANCES,
    /**
     * {@code getIdentitiesTokenBalances}.
     *
     * @since 0.2.0
     */
    IDENTITIES_TOKEN_BALANCES,
    /**
     * {@code getIdentityTokenInfos}.
     *
     * @since 0.2.0
     */
    IDENTITY_TOKEN_INFOS,
    /**
     * {@code getIdentitiesTokenInfos}.
     *
     * @since 0.2.0
     */
    IDENTITIES_TOKEN_INFOS,
    /**
     * {@code getTokenStatuses}.
     *
     * @since 0.2.0
     */
    TOKEN_STATUSES,
    /**
     * {@code getTokenDirectPurchasePrices}.
     *
     * @since 0.2.0
     */
    TOKEN_PRICES,
    /**
     * {@code getTokenTotalSupply}.
     *
     * @since 0.2.0
     */
    TOKEN_SUPPLY,
    /**
     * {@code getTokenContractInfo}.
     *
     * @since 0.2.0
     */
    TOKEN_CONTRACT_INFO,
    /**
     * {@code getGroupActionSigners}.
     *
     * @since 0.2.0
     */
    GROUP_ACTION_SIGNERS,
    /**
     * {@code getOwnerTransactionsInBlock}.
     *
     * @since 0.2.0
     */
    OWNER_TRANSACTIONS,
    /**
     * {@code getBlocks}. A node serves 30 an hour.
     *
     * @since 0.2.0
     */
    BLOCKS;

    boolean isProved() {
        return this != BROADCAST && this != TRANSITION_STATUS && this != STATUS && this != QUORUMS;
    }
}
