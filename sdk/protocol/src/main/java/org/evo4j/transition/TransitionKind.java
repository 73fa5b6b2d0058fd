package org.evo4j.transition;

/** What a transition does. */
public enum TransitionKind {
    DOCUMENT_CREATE("documentCreate"),
    DOCUMENT_REPLACE("documentReplace"),
    DOCUMENT_DELETE("documentDelete"),
    DOCUMENT_TRANSFER("documentTransfer"),
    DOCUMENT_UPDATE_PRICE("documentUpdatePrice"),
    DOCUMENT_PURCHASE("documentPurchase"),
    CONTRACT_CREATE("contractCreate"),
    CONTRACT_UPDATE("contractUpdate"),
    /** Anything else, such as a token or identity transition. evo4j keeps its bytes and knows its hash. */
    OTHER("other");

    private final String label;

    TransitionKind(String label) {
        this.label = label;
    }

    /** Returns its name in JSON. */
    public String label() {
        return label;
    }
}
