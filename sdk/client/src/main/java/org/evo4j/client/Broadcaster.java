package org.evo4j.client;

import java.util.List;
import java.util.Optional;
import org.evo4j.Evo4jException;
import org.evo4j.client.delivery.DirectDelivery;
import org.evo4j.client.engine.ClientEngine;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.transition.SignedTransition;

/**
 * The second phase of a write. It holds no key, and never signs or encodes: every attempt carries exactly the bytes that
 * it was given. So each method is safe to call any number of times, from any thread or process.
 *
 * <p>Get one from {@link PlatformClient#broadcaster()}. It works until that client is closed.
 */
public final class Broadcaster {
    private final ClientEngine engine;
    private final RetryPolicy policy;

    Broadcaster(ClientEngine engine, RetryPolicy policy) {
        this.engine = engine;
        this.policy = policy;
    }

    /** Returns a broadcaster on the same connections that follows another policy. */
    public Broadcaster withRetryPolicy(RetryPolicy policy) {
        return new Broadcaster(engine, policy);
    }

    /**
     * Sends the bytes, moving between nodes until one takes or knows them, or three refuse them. The answer settles nothing; follow it with a wait.
     *
     * @throws NodesUnavailableException if neither happens. The bytes may have arrived all the same
     */
    public Broadcast broadcastStateTransition(SignedTransition transition) {
        return engine.delivery().broadcast(transition, engine.deadline(policy));
    }

    /**
     * Waits for a proved result, and sends nothing. At the deadline, on an interrupt or when the client closes, the
     * outcome is {@link Outcome.Pending}.
     */
    public Outcome waitForResponse(SignedTransition transition) {
        return waitForResponse(List.of(transition));
    }

    /**
     * Waits for all versions of one write together, as {@link #broadcastAndWait(List)} does, and sends nothing.
     *
     * @since 0.2.0
     */
    public Outcome waitForResponse(List<SignedTransition> versions) {
        return settle(versions, DirectDelivery.Mode.WAIT);
    }

    /**
     * Returns what is known now of the versions of one write, and sends nothing. While the write could still run, it does not wait: the outcome is
     * {@link Outcome.Pending} after one look at the state.
     *
     * @since 0.2.0
     */
    public Outcome check(List<SignedTransition> versions) {
        return settle(versions, DirectDelivery.Mode.CHECK);
    }

    /** Sends and waits under one deadline. After each silent poll the same bytes go to another node. */
    public Outcome broadcastAndWait(SignedTransition transition) {
        return broadcastAndWait(List.of(transition));
    }

    /**
     * Sends the last of several versions of one write, and waits for all of them together. The outcome is committed if
     * any of them ran, and names that one; it is failed only if none did.
     *
     * @param versions all that was signed for the write under one nonce, oldest first; see {@link PlatformClient#prepareRetry}
     * @throws IllegalArgumentException if there is none, or they do not share their identity, contract and nonce
     * @since 0.2.0
     */
    public Outcome broadcastAndWait(List<SignedTransition> versions) {
        return settle(versions, DirectDelivery.Mode.SEND_AND_WAIT);
    }

    /**
     * Asks nodes to prove that a block holds a write, as one that ran or as a paid failure. Ask soon: the key that signed a
     * block is no longer listed 20 minutes to a day later. An empty result says nothing about the write.
     *
     * @throws Evo4jException before protocol 15, or if proofs are off
     * @since 0.2.0
     */
    public Optional<Receipt> blockReceipt(SignedTransition transition) {
        return blockReceipt(List.of(transition));
    }

    /**
     * The same for whichever of several versions of one write a block holds.
     *
     * @since 0.2.0
     */
    public Optional<Receipt> blockReceipt(List<SignedTransition> versions) {
        return engine.delivery().blockReceipt(List.copyOf(versions), engine.deadline(policy));
    }

    private Outcome settle(List<SignedTransition> versions, DirectDelivery.Mode mode) {
        return engine.delivery().settle(List.copyOf(versions), mode, engine.deadline(policy));
    }
}
