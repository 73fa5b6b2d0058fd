package org.evo4j.client.nonce;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.evo4j.nonce.NonceState;

/** The nonces of one lane that the client itself has prepared or sent, rather than an outbox. */
final class DirectNonces {
    private static final int MOST_RUNS = 1_000;

    /** Runs of consecutive nonces: the last of each, by its first. */
    private final NavigableMap<Long, Long> runs = new TreeMap<>();

    synchronized void add(long nonce) {
        Map.Entry<Long, Long> run = runs.floorEntry(nonce);
        if (run != null && run.getValue() >= nonce - 1) {
            runs.put(run.getKey(), Math.max(run.getValue(), nonce));
        } else {
            runs.put(nonce, nonce);
        }
        if (runs.size() > MOST_RUNS) {
            runs.pollFirstEntry();
        }
    }

    synchronized long highest() {
        return runs.isEmpty() ? 0 : runs.lastEntry().getValue();
    }

    /** The highest of them that is reached from {@code known} with no other spent nonce between, or else {@code known}. */
    synchronized long reachedFrom(long known, NonceState state) {
        long reached = known;
        for (Map.Entry<Long, Long> run : runs.entrySet()) {
            long first = run.getKey();
            boolean joins = first - reached <= NonceState.WINDOW
                    && LongStream.range(reached + 1, first)
                            .allMatch(between -> state.status(between) == NonceState.Status.OPEN);
            reached = joins ? Math.max(reached, run.getValue()) : reached;
        }
        return reached;
    }
}
