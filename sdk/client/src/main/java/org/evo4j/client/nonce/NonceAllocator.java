package org.evo4j.client.nonce;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.TimeSource;
import org.evo4j.client.CancelledException;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.NonceWindowFullException;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.state.LruCache;
import org.evo4j.client.state.Observed;
import org.evo4j.client.state.StateReader;
import org.evo4j.kind.Lane;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.SignedTransition;

/** The one source of nonces for a client and its outboxes. Every read of a lane's nonces goes through it. */
public final class NonceAllocator {
    private static final int MOST_LANES = 10_000;
    private static final Duration POLL = Duration.ofMillis(250);

    private final LruCache<Lane, NonceWindow> windows = new LruCache<>(MOST_LANES);
    private final LruCache<Identifier, Map<Lane, DirectNonces>> direct = new LruCache<>(MOST_LANES);
    private final List<ObjLongConsumer<Lane>> outboxes = new CopyOnWriteArrayList<>();
    private final StateReader state;
    private final Calls calls;
    private final TimeSource time;
    private final Duration hold;
    private final Duration longestWait;

    public NonceAllocator(StateReader state, Calls calls, TimeSource time, Duration hold, Duration longestWait) {
        this.state = state;
        this.calls = calls;
        this.time = time;
        this.hold = hold;
        this.longestWait = longestWait;
    }

    /** Takes a nonce for a prepare, waiting while the window is full. */
    public long reserve(UnsignedWrite write, Object holder, CallDeadline deadline) {
        Lane lane = write.lane();
        NonceWindow window = window(lane);
        Supplier<OptionalLong> take = () -> write.bindsNonce()
                ? window.reserveForPayment(holder, Debit.of(write), time.nanoTime())
                : window.reserve(holder, time.nanoTime());
        long started = time.nanoTime();
        window.waiting.incrementAndGet();
        try {
            refresh(lane, deadline, () -> window.needsRefresh(time.nanoTime()));
            OptionalLong nonce = take.get();
            for (int round = 1; nonce.isEmpty(); round++) {
                Duration pause = POLL.multipliedBy(Math.min(round, 4));
                long staleAfter = round == 1 ? 0 : pause.toNanos() / 2;
                refresh(lane, deadline, () -> window.isOlderThan(staleAfter, time.nanoTime()));
                nonce = take.get();
                if (nonce.isEmpty()) {
                    if (calls.since(started).compareTo(longestWait) >= 0
                            || deadline.remaining().compareTo(pause) <= 0) {
                        throw new NonceWindowFullException(lane.ownerId(), window.oldestHeld());
                    }
                    calls.pause(pause);
                }
            }
            noteDirect(lane, nonce.getAsLong());
            return nonce.getAsLong();
        } finally {
            window.waiting.decrementAndGet();
        }
    }

    /** Takes up to this many nonces for an outbox, lowest first. One for each prepare that waits, up to half, is held back until the outbox next states what it holds. */
    public List<Long> reserveSome(Lane lane, Object outbox, int most) {
        NonceWindow window = window(lane);
        int waiting = window.waiting.get();
        List<Long> taken = Stream.generate(() -> window.reserve(outbox, time.nanoTime()))
                .limit(waiting == 0 ? most : NonceState.WINDOW)
                .takeWhile(OptionalLong::isPresent)
                .map(OptionalLong::getAsLong)
                .toList();
        int kept = Math.min(most, Math.max(taken.size() - waiting, taken.size() / 2));

        return taken.subList(0, kept);
    }

    /** Reads a lane's state from the network, and remembers it. */
    public Observed<NonceState> read(Lane lane, CallDeadline deadline) {
        Observed<NonceState> seen = state.nonce(lane, deadline);
        window(lane).learn(seen.value(), seen.height(), time.nanoTime());
        return seen;
    }

    /** A state in which every spent nonce is proved to be spent. Others may have been spent since. */
    public NonceState lastProved(Lane lane) {
        return window(lane).known();
    }

    /** Whether bytes with this nonce can be sent now without harm to those in flight. */
    public boolean fits(Lane lane, long nonce) {
        return window(lane).fits(nonce, time.nanoTime());
    }

    public void hold(SignedTransition signed, Object holder) {
        Lane lane = Kinds.lane(signed);
        window(lane).hold(signed.nonce(), holder, time.nanoTime());
        if (Kinds.of(signed).bindsNonce()) {
            window(lane).bind(signed.nonce(), Debit.of(signed));
        }
        noteDirect(lane, signed.nonce());
        announce(lane, signed.nonce(), Kinds.of(signed).bindsNonce());
    }

    public Runnable onDirect(ObjLongConsumer<Lane> outbox) {
        outboxes.add(outbox);
        return () -> outboxes.remove(outbox);
    }

    /** Lets the outboxes store a nonce, since after a restart they would give it to a payment and take its spending for that. In a contract only a token write can pass for another. */
    public void announce(Lane lane, long nonce, boolean isPayment) {
        if ((isPayment || lane.contractId().isEmpty())
                && window(lane).proved().status(nonce) == NonceState.Status.OPEN) {
            outboxes.forEach(outbox -> outbox.accept(lane, nonce));
        }
    }

    /** Keeps the nonce of an outbox's payment from every other write. */
    public void bindForOutbox(SignedTransition payment) {
        window(Kinds.lane(payment)).bindForOutbox(payment.nonce(), Debit.of(payment));
    }

    /** Refuses a nonce that a caller has chosen, if an outbox could take its spending for a payment of its own. */
    public void requireNotOfAnOutbox(Lane lane, long nonce) {
        if (window(lane).isOfAnOutboxsPayment(nonce)) {
            throw new IllegalArgumentException(
                    "nonce " + nonce
                            + " belongs to a payment in an outbox, for ever; retry or abandon that payment there, and give this write no nonce");
        }
    }

    /** What the payments up to this nonce take that are not known to have run. */
    public long inFlightUpTo(Lane lane, long nonce, ToLongFunction<Debit> part) {
        return window(lane).inFlightUpTo(nonce, part, time.nanoTime());
    }

    /** What the payments take that are not known to have run, other than this holder's. */
    public long inFlightBeside(Lane lane, Object holder, ToLongFunction<Debit> part) {
        return window(lane).inFlightBeside(holder, part, time.nanoTime());
    }

    /** Gives back the nonce of a payment whose bytes no one will send. Returns false unless the holder has it. */
    public boolean cancel(Lane lane, long nonce, Object holder) {
        return window(lane).cancel(nonce, holder);
    }

    /** For each lane of an identity, the highest nonce that the client itself has prepared or sent. */
    public Map<Lane, Long> directNonces(Identifier identityId) {
        return direct.get(identityId).orElse(Map.of()).entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, lane -> lane.getValue().highest()));
    }

    /** How far beyond a nonce the client's own writes account for all that is spent. */
    public long accountedFrom(Lane lane, long known) {
        return direct.get(lane.ownerId())
                .map(lanes -> lanes.get(lane))
                .map(nonces -> nonces.reachedFrom(known, lastProved(lane)))
                .orElse(known);
    }

    /** Holds a nonce only if no one does, and returns whether it did. */
    public boolean take(Lane lane, long nonce, Object holder) {
        return window(lane).take(nonce, holder, time.nanoTime());
    }

    /** States which nonces an outbox has in flight, and which it no longer sends and would like to see closed. */
    public void holdExactly(Lane lane, Object outbox, Collection<Long> held, Collection<Long> reusable) {
        window(lane).holdExactly(outbox, held, reusable, time.nanoTime());
    }

    /** Returns false, changing nothing, unless the holder has the nonce. */
    public boolean free(Lane lane, long nonce, Object holder) {
        return window(lane).free(nonce, holder);
    }

    public void spent(Lane lane, long nonce, long height) {
        window(lane).spent(nonce, height);
    }

    /** Makes the next prepare of this lane read the state first. */
    public void doubt(Lane lane) {
        window(lane).doubt();
    }

    /** For any identity, since an outbox that opens later may declare it a sole writer. */
    private void noteDirect(Lane lane, long nonce) {
        direct.update(lane.ownerId(), known -> known.orElseGet(ConcurrentHashMap::new))
                .computeIfAbsent(lane, any -> new DirectNonces())
                .add(nonce);
    }

    /** One thread reads for all that are waiting on the lane. */
    private void refresh(Lane lane, CallDeadline deadline, BooleanSupplier needed) {
        if (!needed.getAsBoolean()) {
            return;
        }
        ReentrantLock lock = window(lane).refreshing;
        try {
            // Another caller, with a later deadline, may be reading.
            if (!lock.tryLock(deadline.remaining().toNanos(), TimeUnit.NANOSECONDS)) {
                throw new NodesUnavailableException(
                        "the read of the nonce of identity " + lane.ownerId() + " before the deadline",
                        Map.of(),
                        Optional.empty());
            }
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

    private NonceWindow window(Lane lane) {
        return windows.update(lane, known -> known.orElseGet(() -> new NonceWindow(hold, lane.isOfAddress())));
    }
}
