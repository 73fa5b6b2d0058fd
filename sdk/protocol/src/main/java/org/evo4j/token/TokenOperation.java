package org.evo4j.token;

/**
 * What can be done with a token. Later releases may add operations.
 *
 * @since 0.2.0
 */
public enum TokenOperation {
    BURN("tokenBurn", "burn"),
    MINT("tokenMint", "mint"),
    TRANSFER("tokenTransfer", "transfer"),
    FREEZE("tokenFreeze", "freeze"),
    UNFREEZE("tokenUnfreeze", "unfreeze"),
    DESTROY_FROZEN_FUNDS("tokenDestroyFrozenFunds", "destroyFrozenFunds"),
    CLAIM("tokenClaim", "claim"),
    EMERGENCY_ACTION("tokenEmergencyAction", "emergencyAction"),
    CONFIG_UPDATE("tokenConfigUpdate", "configUpdate"),
    PURCHASE("tokenDirectPurchase", "directPurchase"),
    SET_PRICE("tokenSetPrice", "directPricing");

    private final String label;
    private final String historyType;

    TokenOperation(String label, String historyType) {
        this.label = label;
        this.historyType = historyType;
    }

    /** Returns its name in JSON, such as {@code tokenTransfer}. */
    public String label() {
        return label;
    }

    /** Returns the type of the documents with which Platform records it. */
    public String historyType() {
        return historyType;
    }

    /** Whether a group can do it together. */
    public boolean allowsGroup() {
        return this != TRANSFER && this != CLAIM && this != PURCHASE;
    }
}
