package org.evo4j.contract;

/** What can be done to a document. */
public enum Operation {
    CREATE("create"),
    REPLACE("replace"),
    DELETE("delete"),
    TRANSFER("transfer"),
    SET_PRICE("update_price"),
    PURCHASE("purchase");

    private final String keyword;

    Operation(String keyword) {
        this.keyword = keyword;
    }

    /** Returns its name in a schema's {@code tokenCost} and {@code actionFees}. */
    public String keyword() {
        return keyword;
    }
}
