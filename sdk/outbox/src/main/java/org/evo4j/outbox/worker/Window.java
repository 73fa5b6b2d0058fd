package org.evo4j.outbox.worker;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;

/** Decides which rows go into flight next, and under which nonces. */
final class Window {
    /** Nodes take 24 nonces above the tip, but 23 on first use, and one that falls 24 behind is skipped for good. */
    private static final int MOST_IN_FLIGHT = NonceState.WINDOW - 1;

    /** Rows whose nonce has closed may still await a verdict. All must fit into what one step loads. */
    private static final int MOST_UNSETTLED = 3 * MOST_IN_FLIGHT;

    /** A slow signer must not keep the lane from settling what is in flight. */
    private static final Duration SIGNING_TIME = Duration.ofSeconds(3);

    private static final Duration YIELD_TIME = Duration.ofSeconds(3);

    private final Step step;
    private final Signing signing;
    private final Payments payments;

    Window(Step step, Signing signing) {
        this.step = step;
        this.signing = signing;
        this.payments = new Payments(step);
    }

    /** Fills the window: first with retried rows and those that came signed, since they can take no other nonce. */
    void fill() {
        try {
            signRetried();
            if (room() > 0) {
                admit(step.queries.readySigned(room()));
            }
            if (room() > 0 && step.canSign()) {
                signQueued();
            }
        } finally {
            step.holdNonces();
        }
        if (step.memory.tokenTrouble.isPresent()) {
            throw step.memory.tokenTrouble.get();
        }
    }

    private int room() {
        List<Row> unsettled =
                step.rows().stream().filter(row -> row.phase().isInFlight()).toList();
        long open = unsettled.stream()
                .filter(step::isOpen)
                .map(Row::nonce)
                .distinct()
                .count();
        return (int) Math.min(MOST_IN_FLIGHT - open, MOST_UNSETTLED - unsettled.size());
    }

    private void signRetried() {
        long started = step.context.now();
        step.memory.retriedAt.keySet().retainAll(step.load.watched(Phase.RESIGN));
        for (long nonce : step.load.watched(Phase.RESIGN)) {
            step.memory.retriedAt.putIfAbsent(nonce, started);
            // If the nonce has gone to another write, the retry waits for that one's result rather than race it.
            if (room() > 0 && hasTime(started) && step.nonces.isOpen(nonce)) {
                step.queries
                        .retried(nonce)
                        .filter(row -> mayGo(row, List.of())
                                && !yieldsToCreates(row)
                                && step.session.take(step.context.store(), nonce))
                        .ifPresent(row -> signing.launch(List.of(signing.signRetried(row))));
            }
        }
    }

    /** A retried edit gives the writes that share its nonce a moment to be retried too, since a create's run can be proved to them. */
    private boolean yieldsToCreates(Row row) {
        return step.load.watched(Phase.REFUSED).contains(row.nonce())
                && row.damage().isEmpty()
                && Kinds.idSource(row.latest()) == IdSource.EXISTING
                && step.context
                                .since(requireNonNull(step.memory.retriedAt.get(row.nonce())))
                                .compareTo(YIELD_TIME)
                        < 0;
    }

    private void admit(List<Row> rows) {
        List<Row> changes = new ArrayList<>();
        step.memory
                .beyondWindowAt
                .keySet()
                .retainAll(rows.stream().map(Row::seq).toList());
        // Each admitted nonce narrows the window for the next, and the rows come lowest first.
        long lowest = Long.MAX_VALUE;
        for (Row row : rows) {
            if (row.damage().isPresent()) {
                changes.add(Conclusions.unreadable(
                        row, step.isOpen(row), row.damage().get()));
            } else if (!step.isOpen(row)
                    || (step.session.fits(row.nonce())
                            && row.nonce() <= payments.lastSafeNonce()
                            && row.nonce() - lowest <= MOST_IN_FLIGHT)) {
                changes.add(row.launched(row.latest(), step.nonces.nonces()));
                lowest = step.isOpen(row) ? Math.min(lowest, row.nonce()) : lowest;
            } else if (hasWaitedTooLong(row)) {
                changes.add(row.with(
                        Phase.STUCK,
                        Progress.NONE.withProblem("its nonce is beyond the window, which ends at "
                                + step.nonces.nonces().highestAccepted()
                                + "; submit the writes that were signed before it")));
            }
        }
        step.save(changes);
    }

    private boolean hasWaitedTooLong(Row row) {
        return step.context
                        .since(step.memory.beyondWindowAt.computeIfAbsent(row.seq(), any -> step.context.now()))
                        .compareTo(step.context.settings().stuckAfter())
                >= 0;
    }

    private void signQueued() {
        TokenHolds holds = new TokenHolds(step);
        long started = step.context.now();
        Set<Identifier> held;
        Deque<Long> free;
        do {
            held = holds.tokens();
            // Storing rows gives back the nonces that they left over, so each round reserves anew.
            free = new ArrayDeque<>(LostCommits.reserveNonces(step, room()));
            if (!free.isEmpty()) {
                signSome(step.queries.readyUnsigned(free.size(), held), holds, free, started);
                step.memory.tokenTrouble = holds.trouble();
            }
        } while (!held.equals(holds.tokens()) && room() > 0);
        step.memory.closing.close(step, free);
        step.memory.closing.closePayments(step, payments, free);
    }

    /** Stops at the first row whose token is held back, so that the next query can pass over all such. */
    private void signSome(List<Row> rows, TokenHolds holds, Deque<Long> free, long started) {
        if (rows.isEmpty()) {
            return;
        }
        signing.requireWritable();
        // An earlier write may have been another worker's.
        step.context.engine().raiseVerifiedHeight(step.context.store().verifiedHeight());
        Checking checking = new Checking(step, rows);
        Set<Identifier> held = holds.tokens();
        List<Row> changes = new ArrayList<>();
        try {
            for (Row row : rows) {
                if (!hasTime(started)
                        || payments.mustWait()
                        || holds.mustWait(row)
                        || !held.equals(holds.tokens())
                        || !mayGo(row, changes)) {
                    break;
                }
                signing.signFirst(row, checking, payments, holds, free).ifPresent(changes::add);
            }
        } finally {
            signing.launch(changes);
        }
        step.holdNonces();
    }

    private boolean hasTime(long started) {
        return step.context.since(started).compareTo(SIGNING_TIME) < 0;
    }

    /** On an unknown protocol, one write of an untried kind is in flight at a time. */
    private boolean mayGo(Row row, List<Row> unsaved) {
        return !step.isUntried(row)
                || Stream.concat(step.rows().stream(), unsaved.stream())
                        .noneMatch(other -> other.phase().isInFlight() && step.isUntried(other));
    }
}
