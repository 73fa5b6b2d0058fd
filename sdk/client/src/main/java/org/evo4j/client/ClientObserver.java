package org.evo4j.client;

import java.net.URI;
import java.time.Duration;
import org.evo4j.ProtocolVersion;

/** Hears what a client does, for metrics. It is called on the calling thread, so it should be quick. */
public interface ClientObserver {
    /** How one request to one node ended. */
    enum Result {
        /** The node answered, if only with a refusal or with nothing to report yet. */
        ANSWERED,
        /** The node asked for fewer requests. */
        THROTTLED,
        /** The answer was older than one seen before, or too far from the clock. */
        STALE,
        /** The answer could not be checked, through no fault of the node. */
        UNVERIFIABLE,
        /** The node was unreachable, too slow, or sent a false proof. */
        FAILED
    }

    /** One request to one node has ended. */
    default void onAttempt(URI node, String method, Result result, Duration took) {}

    /**
     * A verified block has a protocol version that this release does not know. It is called once for each such version.
     *
     * @since 0.2.0
     */
    default void onUnknownProtocol(ProtocolVersion protocol) {}

    /** A wait has ended. */
    default void onOutcome(Outcome outcome, Duration took) {}
}
