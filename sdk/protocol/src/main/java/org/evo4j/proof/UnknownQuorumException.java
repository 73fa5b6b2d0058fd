package org.evo4j.proof;

import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.jspecify.annotations.Nullable;

/**
 * The key of the quorum that signed an answer is not to be had yet. Quorums rotate, so the source of keys may be late
 * or down: this is no evidence against the node.
 */
public final class UnknownQuorumException extends Evo4jException {
    private final transient Bytes quorumHash;

    /**
     * Creates the error.
     *
     * @param cause why the source of keys could not answer, if it failed
     */
    public UnknownQuorumException(int quorumType, Bytes quorumHash, @Nullable Throwable cause) {
        super(
                "no public key is known for quorum " + quorumHash + " of type " + quorumType
                        + (cause == null ? "" : " (" + cause.getMessage() + ")")
                        + "; check the source of quorum keys, or try again once it has caught up",
                cause);
        this.quorumHash = quorumHash;
    }

    /** Returns the quorum's hash, in the byte order that proofs carry. */
    public Bytes quorumHash() {
        return quorumHash;
    }
}
