package org.evo4j.bench;

/**
 * How long to measure.
 *
 * @param warmUps rounds that the JVM spends compiling before any is counted
 * @param rounds rounds that are counted
 * @param millis the length of a round
 * @param writes how many one identity sends through the outbox. Runs with many identities are a multiple of it
 * @param peerWrites how many the official SDK sends
 * @param loneWrites how many are sent one at a time
 * @param slowBlockMillis the block time for those
 */
record Effort(int warmUps, int rounds, int millis, int writes, int peerWrites, int loneWrites, int slowBlockMillis) {
    static final Effort FULL = new Effort(36, 15, 500, 1000, 1000, 20, 3000);
    static final Effort QUICK = new Effort(28, 7, 400, 1000, 200, 8, 3000);
    /** Shows that everything runs. Its figures mean nothing. */
    static final Effort SMOKE = new Effort(0, 1, 50, 24, 4, 2, 300);
}
