package org.evo4j.bench;

import java.util.Map;

/**
 * How long to measure.
 *
 * @param warmUps rounds that the JVM spends compiling before any is counted
 * @param rounds rounds whose median is the result
 * @param millis the length of a round
 * @param writes creates through the outbox
 * @param peerWrites creates by the official SDK, which makes at most one a block
 */
record Effort(int warmUps, int rounds, int millis, int writes, int peerWrites) {
    static final Effort FULL = new Effort(20, 9, 1000, 1000, 60);
    static final Effort QUICK = new Effort(20, 5, 700, 1000, 20);

    /** Shows that everything runs. Its figures mean nothing. */
    static final Effort SMOKE = new Effort(0, 1, 50, 24, 2);

    Map<String, Object> forPeer() {
        return Map.of("rounds", rounds, "millis", millis);
    }
}
