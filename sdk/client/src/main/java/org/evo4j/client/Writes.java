package org.evo4j.client;

import org.evo4j.ValidationException;
import org.evo4j.signing.SigningException;
import org.evo4j.transition.SignedTransition;

/**
 * What all writes have in common.
 *
 * <p>A {@code prepare} method validates a request, <b>reserves a nonce</b>, and returns signed bytes without sending
 * them. Store those, then give them to a {@link Broadcaster}, or {@link #release} them. At most 24 writes of one identity
 * and contract can be unsettled, 23 on first use; a further prepare waits for room and then throws {@link
 * NonceWindowFullException}.
 *
 * <p>A prepare that throws has cost no nonce. It throws {@link ValidationException} for a broken rule, {@link
 * RefusedException} for what the proved state rules out, {@link SigningException} for the key or the signer, and {@link
 * NodesUnavailableException} if the state cannot be read.
 */
public sealed interface Writes permits DocumentWrites, ContractWrites {
    /** Returns the second phase, under the client's retry policy. */
    Broadcaster broadcaster();

    /** Returns the second phase, under the policy of these options if they have one. */
    default Broadcaster broadcaster(WriteOptions options) {
        return options.retryPolicy().map(broadcaster()::withRetryPolicy).orElseGet(this::broadcaster);
    }

    /**
     * Gives back the nonce of a write that was prepared here and never sent. Destroy its bytes: should they be sent after
     * all, they compete with the next write, and only one of the two runs.
     *
     * @return false, changing nothing, if this client has sent the write or does not hold its nonce
     */
    boolean release(SignedTransition transition);

    /** Calls {@link Broadcaster#broadcastStateTransition}. */
    default Broadcast broadcastStateTransition(SignedTransition transition) {
        return broadcaster().broadcastStateTransition(transition);
    }

    /** Calls {@link Broadcaster#waitForResponse}. */
    default Outcome waitForResponse(SignedTransition transition) {
        return broadcaster().waitForResponse(transition);
    }

    /** Calls {@link Broadcaster#broadcastAndWait}. */
    default Outcome broadcastAndWait(SignedTransition transition) {
        return broadcaster().broadcastAndWait(transition);
    }
}
