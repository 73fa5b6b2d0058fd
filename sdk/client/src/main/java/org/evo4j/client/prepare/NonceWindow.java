package org.evo4j.client.prepare;

import java.time.Duration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.evo4j.Bytes;
import org.evo4j.nonce.NonceState;
import org.jspecify.annotations.Nullable;

/**
 * The nonces of one lane that this client has handed out. Times are readings of the monotonic clock.
 *
 * <p>A nonce is handed out again when its write was released, refused or left unsettled for too long. That is safe even
 * if the earlier bytes are still about: of two transitions with one nonce, at most one runs.
 */
final class NonceWindow {
    /** A write further than this below the highest one in flight would be skipped for good. */
    private static final int SPAN = NonceState.WINDOW - 1;

    private static final int MOST_TRACKED = 64;
    private static final long FRESH_FOR = Duration.ofSeconds(5).toNanos();

    private enum Use {
        HELD,
        FREE,
        SPENT
    }

    /** {@code mark} is when a held nonce expires, or the height at which a spent one was seen. */
    private record Slot(Use use, long mark, @Nullable Bytes hash) {}

    final ReentrantLock refreshing = new ReentrantLock();

    private final NavigableMap<Long, Slot> slots = new TreeMap<>();
    private final long hold;
    private @Nullable NonceState proved;
    private long provedHeight;
    private long provedAt;
    private boolean doubted;

    NonceWindow(Duration hold) {
        this.hold = hold.toNanos();
    }

    synchronized NonceState proved() {
        return proved == null ? NonceState.UNUSED : proved;
    }

    synchronized boolean needsRefresh(long now) {
        return doubted || isOlderThan(FRESH_FOR, now);
    }

    synchronized boolean isOlderThan(long age, long now) {
        return proved == null || now - provedAt >= age;
    }

    synchronized void learn(NonceState state, long height, long now) {
        if (height < provedHeight || proved().isAfter(state)) {
            return;
        }
        proved = state;
        provedHeight = height;
        provedAt = now;
        doubted = false;
        slots.entrySet()
                .removeIf(slot -> state.status(slot.getKey()) != NonceState.Status.OPEN
                        || (slot.getValue().use() == Use.SPENT
                                && slot.getValue().mark() <= height));
    }

    /** Takes the lowest usable nonce, or gives nothing if the window is full. */
    synchronized OptionalLong reserve(long now) {
        long highest = slots.isEmpty() ? 0 : slots.lastKey();
        OptionalLong nonce = lowest(highest - SPAN, slot -> slot.use() == Use.FREE);
        if (nonce.isEmpty()) {
            long next = proved().tip() + 1;
            while (slots.containsKey(next)) {
                next++;
            }
            OptionalLong oldest = lowest(0, slot -> slot.use() == Use.HELD && slot.mark() - now > 0);
            boolean fits = next <= proved().highestAccepted() && next - oldest.orElse(next) <= SPAN;
            nonce = fits
                    ? OptionalLong.of(next)
                    : lowest(highest - SPAN, slot -> slot.use() == Use.HELD && slot.mark() - now <= 0);
        }
        nonce.ifPresent(taken -> slots.put(taken, new Slot(Use.HELD, now + hold, null)));
        return nonce;
    }

    synchronized long oldestHeld() {
        return lowest(0, slot -> slot.use() == Use.HELD).orElse(proved().tip() + 1);
    }

    /** Ties a nonce to the bytes that carry it, and restarts its hold. */
    synchronized void hold(long nonce, Bytes hash, long now) {
        Slot slot = slots.get(nonce);
        if (slot == null ? slots.size() < MOST_TRACKED && proved().accepts(nonce) : slot.use() != Use.SPENT) {
            slots.put(nonce, new Slot(Use.HELD, now + hold, hash));
        }
    }

    /** Frees a nonce if these bytes hold it, or with no hash, if it was reserved but never signed with. */
    synchronized boolean free(long nonce, @Nullable Bytes hash) {
        Slot slot = slots.get(nonce);
        boolean held = slot != null && slot.use() == Use.HELD && Objects.equals(slot.hash(), hash);
        if (held) {
            slots.put(nonce, new Slot(Use.FREE, 0, null));
        }
        return held;
    }

    synchronized void spent(long nonce, long height) {
        if (height > provedHeight && slots.replace(nonce, new Slot(Use.SPENT, height, null)) == null) {
            doubted = true;
        }
    }

    synchronized void doubt() {
        doubted = true;
    }

    private OptionalLong lowest(long from, Predicate<Slot> wanted) {
        return slots.tailMap(from, true).entrySet().stream()
                .filter(slot -> wanted.test(slot.getValue()))
                .mapToLong(Map.Entry::getKey)
                .findFirst();
    }
}
