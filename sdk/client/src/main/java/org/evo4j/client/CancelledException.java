package org.evo4j.client;

import java.util.Optional;
import org.evo4j.Evo4jException;
import org.evo4j.transition.SignedTransition;

/** A call ended because its thread was interrupted or its client closed. An interrupt stays set. */
public final class CancelledException extends Evo4jException {
    private final transient Optional<SignedTransition> transition;

    /** Creates an error that says which. */
    public CancelledException(String message) {
        super(message);
        this.transition = Optional.empty();
    }

    /**
     * Creates an error about a broadcast that was cancelled.
     *
     * @since 0.2.0
     */
    public CancelledException(CancelledException cause, SignedTransition transition) {
        super(
                cause.getMessage() + " during the broadcast of " + transition
                        + ", so its outcome is unknown: send the same bytes again, or wait",
                cause);
        this.transition = Optional.of(transition);
    }

    /**
     * Returns the write that was being sent, which may have reached a node.
     *
     * @since 0.2.0
     */
    public Optional<SignedTransition> transition() {
        return transition;
    }
}
