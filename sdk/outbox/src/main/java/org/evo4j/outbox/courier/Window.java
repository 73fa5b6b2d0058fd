package org.evo4j.outbox.courier;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.evo4j.nonce.NonceState;

/** The nonces that one step may give out. It is derived from the stored rows, so it survives any crash. */
final class Window {
    /** Nodes take 24 nonces above the tip, but 23 on first use, and one that falls 24 behind is skipped for good. */
    static final int MOST_IN_FLIGHT = NonceState.WINDOW - 1;

    private final NonceState state;
    private final NavigableSet<Long> held = new TreeSet<>();
    private final NavigableSet<Long> reusable = new TreeSet<>();

    Window(Step step) {
        state = step.nonces.value();
        step.sending().forEach(row -> held.add(row.nonce()));
        // Giving these to the next write closes them at no cost, and at most one of the two can run.
        reusable.addAll(step.watched);
        step.inFlight().forEach(row -> reusable.add(row.nonce()));
    }

    int room() {
        return MOST_IN_FLIGHT - held.size();
    }

    boolean isHeld(long nonce) {
        return held.contains(nonce);
    }

    /** Whether bytes with this nonce would be accepted now, and would cause none in flight to be skipped. */
    boolean fits(long nonce) {
        return state.accepts(nonce)
                && (held.isEmpty() || Math.max(nonce, held.last()) - Math.min(nonce, held.first()) <= MOST_IN_FLIGHT);
    }

    /** The lowest nonces that a new write may take, in order. Gaps below the tip may be another writer's, unless they are ours. */
    List<Long> free() {
        List<Long> free = new ArrayList<>();
        for (long nonce : Stream.concat(
                        reusable.headSet(state.tip()).stream(),
                        LongStream.rangeClosed(state.tip() + 1, state.highestAccepted())
                                .boxed())
                .toList()) {
            if (room() > 0 && fits(nonce) && held.add(nonce)) {
                free.add(nonce);
            }
        }
        free.forEach(held::remove);
        return free;
    }

    void hold(long nonce) {
        held.add(nonce);
    }
}
