package org.evo4j.client;

import org.evo4j.client.engine.Engine;
import org.evo4j.transition.SignedTransition;

/**
 * The second phase of a write. It holds no key, and never signs or encodes: every attempt carries exactly the bytes that
 * it was given. So each method is safe to call any number of times, from any thread or process.
 *
 * <p>Get one from {@link PlatformClient#broadcaster()}. It works until that client is closed.
 */
public final class Broadcaster {
    private final Engine engine;
    private final RetryPolicy policy;

    Broadcaster(Engine engine, RetryPolicy policy) {
        this.engine = engine;
        this.policy = policy;
    }

    /** Returns a broadcaster on the same connections that follows another policy. */
    public Broadcaster withRetryPolicy(RetryPolicy policy) {
        return new Broadcaster(engine, policy);
    }

    /**
     * Sends the bytes, moving between nodes until one answers. The answer settles nothing; follow it with a wait.
     *
     * @throws NodesUnavailableException if none answers. The bytes may have arrived all the same
     */
    public Broadcast broadcastStateTransition(SignedTransition transition) {
        return engine.delivery().broadcast(engine.contractDrafts().sendable(transition), engine.deadline(policy));
    }

    /**
     * Waits for a proved result, and sends nothing. At the deadline, on an interrupt or when the client closes, the
     * outcome is {@link Outcome.Pending}.
     */
    public Outcome waitForResponse(SignedTransition transition) {
        return engine.delivery().settle(transition, false, engine.deadline(policy));
    }

    /** Sends and waits under one deadline. After each silent poll the same bytes go to another node. */
    public Outcome broadcastAndWait(SignedTransition transition) {
        return engine.delivery().settle(engine.contractDrafts().sendable(transition), true, engine.deadline(policy));
    }
}
