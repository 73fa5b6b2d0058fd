package org.evo4j.client.nonce;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.evo4j.codec.Unsigned;
import org.evo4j.nonce.NonceState;
import org.jspecify.annotations.Nullable;

/**
 * The nonces of one lane that have been handed out. Times are readings of the monotonic clock.
 *
 * <p>A nonce is handed out again when its write was released, refused or left unsettled for too long. That is safe even
 * if the earlier bytes are still about: of two transitions with one nonce, at most one runs. A payment is the exception. Only
 * its nonce shows that it ran, so it takes one that no write has had, and that one is never handed out again.
 */
final class NonceWindow {
    /** A write further than this below the highest one in flight would be skipped for good. */
    private static final int SPAN = NonceState.WINDOW - 1;

    /** Bounds what bytes with nonces far ahead can make it remember. */
    private static final int MOST_TRACKED = 64;

    private static final long FRESH_FOR = Duration.ofSeconds(5).toNanos();

    private sealed interface Slot {}

    /** {@code holder} is one write of the client's, or an outbox for any of its writes. */
    private record Held(Object holder, long until) implements Slot {}

    private record Free() implements Slot {}

    /** Spent at a height that the proved state has not reached. */
    private record Spent(long height) implements Slot {}

    final ReentrantLock refreshing = new ReentrantLock();

    /** The prepares that wait for room. An outbox leaves them some. */
    final AtomicInteger waiting = new AtomicInteger();

    private final NavigableMap<Long, Slot> slots = new TreeMap<>();

    /** The open nonces of payments, and what each takes. */
    private final Map<Long, Debit> payments = new HashMap<>();

    /** Those of them that an outbox has stored. */
    private final Set<Long> ofOutboxes = new HashSet<>();

    private final long hold;
    private final boolean takesOnlyTheNext;
    private @Nullable NonceState proved;
    private long provedHeight;
    private long provedAt;
    private boolean doubted;

    NonceWindow(Duration hold, boolean takesOnlyTheNext) {
        this.takesOnlyTheNext = takesOnlyTheNext;
        this.hold = hold.toNanos();
    }

    synchronized NonceState proved() {
        return proved == null ? NonceState.UNUSED : proved;
    }

    /** The proved state, with the nonces spent that later proofs of writes have shown to be. */
    synchronized NonceState known() {
        NonceState state = proved();
        for (Map.Entry<Long, Slot> slot : slots.entrySet()) {
            if (slot.getValue() instanceof Spent && state.accepts(slot.getKey())) {
                state = state.spend(slot.getKey());
            }
        }
        return state;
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
        payments.keySet().removeIf(nonce -> state.status(nonce) != NonceState.Status.OPEN);
        ofOutboxes.retainAll(payments.keySet());
        slots.entrySet()
                .removeIf(slot -> state.status(slot.getKey()) != NonceState.Status.OPEN
                        || (slot.getValue() instanceof Spent spent && spent.height() <= height));
    }

    /** Takes the lowest usable nonce, or gives nothing if the window is full. */
    synchronized OptionalLong reserve(Object holder, long now) {
        long tip = proved().tip();
        // A gap below the tip may be another writer's, unless it was freed here.
        OptionalLong nonce =
                lowest(now, each -> slots.containsKey(each) ? slots.get(each) instanceof Free : each > tip);
        if (nonce.isEmpty()) {
            nonce = lowest(now, each -> slots.get(each) instanceof Held held && held.until() - now <= 0);
        }
        nonce.ifPresent(taken -> slots.put(taken, new Held(holder, now + hold)));
        return nonce;
    }

    /** Takes the lowest nonce that no write has had, for good, or gives nothing if the window is full. */
    synchronized OptionalLong reserveForPayment(Object holder, Debit cost, long now) {
        OptionalLong nonce = lowest(now, each -> !slots.containsKey(each) && each > proved().tip());
        nonce.ifPresent(taken -> {
            slots.put(taken, new Held(holder, now + hold));
            payments.put(taken, cost);
        });
        return nonce;
    }

    synchronized void bind(long nonce, Debit cost) {
        if (proved().status(nonce) == NonceState.Status.OPEN && payments.size() < 2 * MOST_TRACKED) {
            payments.put(nonce, cost);
        }
    }

    synchronized void bindForOutbox(long nonce, Debit cost) {
        bind(nonce, cost);
        ofOutboxes.add(nonce);
    }

    synchronized boolean isOfAnOutboxsPayment(long nonce) {
        return ofOutboxes.contains(nonce) && payments.containsKey(nonce);
    }

    /** Gives back a payment's nonce as if it had never been taken. Returns false unless the holder has it. */
    synchronized boolean cancel(long nonce, Object holder) {
        boolean held = isHeldBy(slots.get(nonce), holder);
        if (held) {
            slots.remove(nonce);
            payments.remove(nonce);
        }
        return held;
    }

    /** What the payments up to this nonce take that are still on their way. */
    synchronized long inFlightUpTo(long nonce, ToLongFunction<Debit> part, long now) {
        return slots.headMap(nonce, true).entrySet().stream()
                .filter(slot -> isHeld(slot.getValue(), now))
                .flatMap(slot -> Stream.ofNullable(payments.get(slot.getKey())))
                .mapToLong(part)
                .reduce(0, Unsigned::plus);
    }

    /** What the payments take that are on their way, other than this holder's. */
    synchronized long inFlightBeside(Object holder, ToLongFunction<Debit> part, long now) {
        return payments.entrySet().stream()
                .filter(payment -> slots.get(payment.getKey()) instanceof Held held
                        && isHeld(held, now)
                        && !isHeldBy(held, holder))
                .map(Map.Entry::getValue)
                .mapToLong(part)
                .reduce(0, Unsigned::plus);
    }

    /** Whether nodes would accept this nonce now, and it would neither be skipped nor cause a held one to be. */
    synchronized boolean fits(long nonce, long now) {
        long lowest = nonce;
        long highest = nonce;
        for (Map.Entry<Long, Slot> slot :
                slots.headMap(proved().highestAccepted(), true).entrySet()) {
            highest = slot.getValue() instanceof Free ? highest : Math.max(highest, slot.getKey());
            lowest = isHeld(slot.getValue(), now) ? Math.min(lowest, slot.getKey()) : lowest;
        }
        return proved().accepts(nonce)
                && highest - lowest <= SPAN
                && (!takesOnlyTheNext || nonce == proved().tip() + 1);
    }

    synchronized long oldestHeld() {
        return slots.entrySet().stream()
                .filter(slot -> slot.getValue() instanceof Held)
                .mapToLong(Map.Entry::getKey)
                .findFirst()
                .orElse(proved().tip() + 1);
    }

    /** Holds a nonce anew, unless another write has it. */
    synchronized void hold(long nonce, Object holder, long now) {
        Slot slot = slots.get(nonce);
        boolean tracked =
                slot != null || (slots.size() < MOST_TRACKED && proved().status(nonce) == NonceState.Status.OPEN);
        if (isHeldBy(slot, holder)) {
            slots.put(nonce, new Held(holder, now + hold));
        } else if (tracked) {
            take(nonce, holder, now);
        }
    }

    synchronized boolean take(long nonce, Object holder, long now) {
        boolean free = isAvailable(nonce, now);
        if (free) {
            slots.put(nonce, new Held(holder, now + hold));
        }
        return free;
    }

    /** Makes these the nonces that an outbox holds, and drops its others. Its stored bytes outrank a client's hold. */
    synchronized void holdExactly(Object outbox, Collection<Long> held, Collection<Long> reusable, long now) {
        slots.values().removeIf(slot -> isHeldBy(slot, outbox));
        // The client's hold on bytes that it prepared for the outbox may never be ended, so it must be able to lapse.
        reusable.stream()
                .filter(nonce -> proved().accepts(nonce) && isAvailable(nonce, now))
                .forEach(nonce -> slots.put(nonce, new Free()));
        held.stream()
                .filter(nonce ->
                        proved().status(nonce) == NonceState.Status.OPEN && !(slots.get(nonce) instanceof Spent))
                .sorted()
                .limit(MOST_TRACKED)
                .forEach(nonce -> slots.put(nonce, new Held(outbox, now + hold)));
    }

    synchronized boolean free(long nonce, Object holder) {
        boolean held = isHeldBy(slots.get(nonce), holder);
        if (held) {
            slots.put(nonce, new Free());
        }
        return held;
    }

    synchronized void spent(long nonce, long height) {
        if (height > provedHeight && slots.replace(nonce, new Spent(height)) == null) {
            doubted = true;
        }
    }

    synchronized void doubt() {
        doubted = true;
    }

    private OptionalLong lowest(long now, LongPredicate wanted) {
        return LongStream.rangeClosed(Math.max(1, proved().tip() - SPAN), proved().highestAccepted())
                .filter(nonce -> !payments.containsKey(nonce) && wanted.test(nonce) && fits(nonce, now))
                .findFirst();
    }

    private boolean isAvailable(long nonce, long now) {
        Slot slot = slots.get(nonce);
        return slot == null || !(slot instanceof Spent || isHeld(slot, now));
    }

    private static boolean isHeld(Slot slot, long now) {
        return slot instanceof Held held && held.until() - now > 0;
    }

    private static boolean isHeldBy(@Nullable Slot slot, Object holder) {
        return slot instanceof Held held && held.holder().equals(holder);
    }
}
