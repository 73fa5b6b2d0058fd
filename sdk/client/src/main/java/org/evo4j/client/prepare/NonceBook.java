package org.evo4j.client.prepare;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.evo4j.TimeSource;
import org.evo4j.client.CancelledException;
import org.evo4j.client.NonceWindowFullException;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.state.Lane;
import org.evo4j.client.state.LruCache;
import org.evo4j.client.state.Observed;
import org.evo4j.client.state.StateReader;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;

/** Hands out nonces for every lane, waiting while a lane's window is full. */
public final class NonceBook {
    private static final int MOST_LANES = 10_000;
    private static final Duration POLL = Duration.ofMillis(250);

    private final LruCache<Lane, NonceWindow> windows = new LruCache<>(MOST_LANES);
    private final StateReader state;
    private final Calls calls;
    private final TimeSource time;
    private final Duration hold;
    private final Duration patience;

    public NonceBook(StateReader state, Calls calls, TimeSource time, Duration hold, Duration patience) {
        this.state = state;
        this.calls = calls;
        this.time = time;
        this.hold = hold;
        this.patience = patience;
    }

    long reserve(Lane lane, CallDeadline deadline) {
        NonceWindow window = window(lane);
        long started = time.nanoTime();
        refresh(lane, deadline, () -> window.needsRefresh(time.nanoTime()));
        OptionalLong nonce = window.reserve(time.nanoTime());
        for (int round = 1; nonce.isEmpty(); round++) {
            Duration pause = POLL.multipliedBy(Math.min(round, 4));
            long staleAfter = round == 1 ? 0 : pause.toNanos() / 2;
            refresh(lane, deadline, () -> window.isOlderThan(staleAfter, time.nanoTime()));
            nonce = window.reserve(time.nanoTime());
            if (nonce.isEmpty()) {
                if (calls.since(started).compareTo(patience) >= 0
                        || deadline.remaining().compareTo(pause) <= 0) {
                    throw new NonceWindowFullException(lane.ownerId(), window.oldestHeld());
                }
                calls.pause(pause);
            }
        }
        return nonce.getAsLong();
    }

    /** Returns a nonce that was reserved but never signed with. */
    void cancel(Lane lane, long nonce) {
        window(lane).free(nonce, null);
    }

    /** Reads a lane's state from the network, and remembers it. */
    public Observed<NonceState> read(Lane lane, CallDeadline deadline) {
        Observed<NonceState> seen = state.nonce(lane, deadline);
        window(lane).learn(seen.value(), seen.height(), time.nanoTime());
        return seen;
    }

    public NonceState lastProved(Lane lane) {
        return window(lane).proved();
    }

    public void hold(SignedTransition signed) {
        window(signed).hold(signed.nonce(), signed.hash(), time.nanoTime());
    }

    public boolean free(SignedTransition signed) {
        return window(signed).free(signed.nonce(), signed.hash());
    }

    public void spent(SignedTransition signed, long height) {
        window(signed).spent(signed.nonce(), height);
    }

    /** Makes the next write of this lane read the state first. */
    public void doubt(SignedTransition signed) {
        window(signed).doubt();
    }

    /** One thread reads for all that are waiting on the lane. */
    private void refresh(Lane lane, CallDeadline deadline, BooleanSupplier needed) {
        if (!needed.getAsBoolean()) {
            return;
        }
        ReentrantLock lock = window(lane).refreshing;
        try {
            lock.lockInterruptibly();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancelledException("the thread was interrupted");
        }
        try {
            if (needed.getAsBoolean()) {
                read(lane, deadline);
            }
        } finally {
            lock.unlock();
        }
    }

    private NonceWindow window(SignedTransition signed) {
        return window(Lane.of(signed.transition()));
    }

    private NonceWindow window(Lane lane) {
        return windows.update(lane, known -> known.orElseGet(() -> new NonceWindow(hold)));
    }
}
