package org.evo4j.outbox.worker;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.StateProof;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;

/**
 * Lets a lane whose writes only await a block ask nothing until one comes. It learns of the block from its own request, or
 * from another lane's. Nodes may stay silent, so the lane polls once the block is overdue.
 */
final class BlockWait {
    /** A node may end a request at once, so one that brought nothing is not repeated sooner. */
    private static final Duration REPEAT_AFTER = Duration.ofSeconds(3);

    private final WorkerContext context;
    private final Runnable onAnswer;

    /** The nodes that still held a request when its write was found in a block. */
    private final Set<URI> silent = new HashSet<>();

    private BlockWatch.@Nullable Request request;
    private volatile @Nullable Sleep sleep;
    private final AtomicBoolean ended = new AtomicBoolean();
    private long changedAt;
    private long requestedAt;

    /**
     * @param earliest when new rows may end it
     * @param aboveHeight a verified block above this ends it
     * @param takesRows false if rows are waiting for room already
     */
    private record Sleep(long earliest, long until, long aboveHeight, boolean takesRows) {}

    /** A node's proof of the state that a version leaves. */
    record Proved(URI node, SignedTransition version, StateProof proof) {}

    BlockWait(WorkerContext context, Runnable onAnswer) {
        this.context = context;
        this.onAnswer = onAnswer;
        this.changedAt = context.now();
        this.requestedAt = changedAt - REPEAT_AFTER.toNanos();
    }

    /** Returns the time until the next step after this one, which is never less than {@code poll}. */
    Duration after(Step step, Duration poll) {
        List<Row> sending = step.sending();
        BlockWatch.Request held = request;
        if (held != null
                && (held.isDone()
                        || sending.stream().noneMatch(row -> row.latest().equals(held.version)))) {
            if (silent.size() >= context.engine().nodesInUse() - 1) {
                silent.clear();
            }
            if (cancel()) {
                silent.add(held.node);
            }
        }
        changedAt = step.hasChanged() ? context.now() : changedAt;
        Optional<Duration> untilResend = untilResend(step, sending);
        if (untilResend.isEmpty()) {
            return poll;
        }
        boolean shares = request == null && context.blocks().isFull();
        if (request == null
                && !shares
                && (step.hasChanged() || context.since(requestedAt).compareTo(REPEAT_AFTER) >= 0)) {
            // Until the lowest nonce has run, the window cannot move.
            SignedTransition lowest = Collections.min(sending, Comparator.comparingLong(Row::nonce))
                    .latest();
            requestedAt = context.now();
            request = context.blocks().start(step, lowest, silent, onAnswer).orElse(null);
        }
        if (request == null && !shares) {
            return poll;
        }
        long untilOverdue = context.blocks()
                .interval()
                .map(interval -> interval.multipliedBy(5)
                        .dividedBy(4)
                        .minus(context.since(changedAt))
                        .toNanos())
                .orElse(Long.MAX_VALUE);
        long longest = Math.min(untilResend.get().toNanos(), untilOverdue);
        long length = Math.max(poll.toNanos(), shares ? context.blocks().untilTurnToLook(longest) : longest);
        long now = context.now();
        sleep = new Sleep(
                now + poll.toNanos(),
                now + length,
                shares ? step.nonces.height() : Long.MAX_VALUE,
                !step.queries.isReady(step.canSign()));
        return Duration.ofNanos(length);
    }

    /** How much longer the lane may go without a step, if at all. {@code isReady} says whether a queued row's turn has come. */
    Optional<Duration> left(BooleanSupplier isReady) {
        Sleep current = sleep;
        boolean endsNow = ended.getAndSet(false)
                || current == null
                || (request != null && request.isDone())
                || endsAt(context.engine().verifiedHeight());
        sleep = null;
        if (current == null || endsNow) {
            return Optional.empty();
        }
        long left =
                (current.takesRows() && isReady.getAsBoolean() ? current.earliest() : current.until()) - context.now();
        if (left <= 0) {
            return Optional.empty();
        }
        sleep = current;
        return Optional.of(Duration.ofNanos(left));
    }

    /** Any thread may call it. */
    void end() {
        ended.set(true);
    }

    /** Whether a new row would end the wait. Any thread may ask. */
    boolean takesRows() {
        Sleep current = sleep;
        return current != null && current.takesRows();
    }

    /** Whether a verified block of this height ends the wait. Any thread may ask. */
    boolean endsAt(long height) {
        Sleep current = sleep;
        return current != null && height > current.aboveHeight();
    }

    /** Hands over the proof that the lane's request was answered with, if any. */
    Optional<Proved> takeProof() {
        BlockWatch.Request answered = request;
        if (answered == null || !answered.isDone()) {
            return Optional.empty();
        }
        request = null;
        return answered.proof().map(proof -> new Proved(answered.node, answered.version, proof));
    }

    /** Ends the lane's request, and returns whether a node still held it. */
    boolean cancel() {
        boolean held = request != null && request.cancel(true);
        request = null;
        sleep = null;
        return held;
    }

    /** Gives nothing unless a block is all that any of the lane's signed rows waits for. */
    private static Optional<Duration> untilResend(Step step, List<Row> sending) {
        if (sending.size() < step.rows().size() || !step.load.watched().isEmpty()) {
            return Optional.empty();
        }
        List<Duration> waits = new ArrayList<>();
        for (Row row : sending) {
            if (!(step.next(row) instanceof Next.AwaitBlock await)) {
                return Optional.empty();
            }
            waits.add(await.longest());
        }
        return waits.stream().min(Comparator.naturalOrder());
    }
}
