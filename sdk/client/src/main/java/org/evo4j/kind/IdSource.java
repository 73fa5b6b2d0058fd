package org.evo4j.kind;

/** What the id of a write's target is derived from. That decides whether anything else could have made it. */
public enum IdSource {
    /** The write acts on something that already has an id. */
    EXISTING,
    ENTROPY,
    NONCE,
    ENTROPY_AND_NONCE;

    public boolean usesEntropy() {
        return this == ENTROPY || this == ENTROPY_AND_NONCE;
    }

    public boolean usesNonce() {
        return this == NONCE || this == ENTROPY_AND_NONCE;
    }
}
