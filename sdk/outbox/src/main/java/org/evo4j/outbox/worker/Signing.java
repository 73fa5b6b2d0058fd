package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.ValidationException;
import org.evo4j.client.RefusedException;
import org.evo4j.client.WriteOptions;
import org.evo4j.client.settle.Event;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.Settlement;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.signing.SigningException;
import org.evo4j.transition.SignedTransition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Signs what a step should send next. Bytes are stored before anything is done with them. */
final class Signing {
    private static final Logger LOG = LoggerFactory.getLogger(Signing.class);

    /** Nodes take 24 nonces above the tip, but 23 on first use, and one that falls 24 behind is skipped for good. */
    private static final int MOST_IN_FLIGHT = NonceState.WINDOW - 1;

    /** Rows whose nonce has closed may still await a verdict. All must fit into what one step loads. */
    private static final int MOST_UNSETTLED = 3 * MOST_IN_FLIGHT;

    /** A slow signer must not run out the lease. */
    private static final long SIGNING_TIME = Duration.ofSeconds(3).toNanos();

    private final Step step;
    private final Closing closing;

    Signing(Step step, Closing closing) {
        this.step = step;
        this.closing = closing;
    }

    /** Signs rows again under the nonce that they have, where their settlement or a person asks for it. */
    void renew() {
        for (Row row : step.sending()) {
            if (row.phase() == Phase.RESIGN) {
                // If the nonce has gone to another write, the retry waits for that one's result rather than race it.
                if (step.session.take(step.context.store(), row.nonce())) {
                    launch(List.of(row.launched(
                            signAgain(row, true).or(() -> signAgain(row, false)).orElse(row.latest()),
                            step.nonces.nonces())));
                }
            } else if (step.next(row) instanceof Next.NeedsNewBytes need) {
                Settlement settlement = step.settlement(row);
                Optional<SignedTransition> bytes = signAgain(row, need.raiseFee());
                bytes.ifPresent(signed -> step.save(List.of(row.launched(signed, step.nonces.nonces()))));
                step.session.tell(settlement, new Event.Signed(bytes));
            }
        }
    }

    /** Fills the window with queued rows: first those that came signed, since they can take no other nonce. */
    void fillWindow() {
        if (room() > 0) {
            admit(step.lease.ready(true, room()));
        }
        if (room() > 0 && step.author().isPresent()) {
            try {
                signQueued(new ArrayDeque<>(step.session.reserve(step.context.store(), room())));
            } finally {
                step.holdNonces();
            }
        }
    }

    private int room() {
        long unsettled =
                step.rows().stream().filter(row -> row.phase().isSending()).count();
        return (int) Math.min(
                MOST_IN_FLIGHT
                        - step.sending().stream().map(Row::nonce).distinct().count(),
                MOST_UNSETTLED - unsettled);
    }

    private Optional<SignedTransition> signAgain(Row row, boolean raiseFee) {
        WriteOptions options = row.intent().options();
        int fee = row.latest().transition().userFeeIncrease() + (raiseFee ? 1 : 0);
        int steps = Math.min(0xffff, options.userFeeIncrease() + step.context.maxFeeIncrease()) - fee;
        if (!row.intent().canBeSignedAgain() || step.author().isEmpty() || (raiseFee && steps < 0)) {
            return Optional.empty();
        }
        try {
            UnsignedWrite write = Kinds.of(row.latest()).again(row.latest(), step.session.context(options));
            return sign(write, options.withUserFeeIncrease(fee), row.nonce(), Math.max(0, steps));
        } catch (RuntimeException e) {
            String cause = e instanceof SigningException ? e.getMessage() : WriteFaults.describeOrThrow(e);
            LOG.warn("Could not sign {} again, so its bytes are sent as they are: {}", row.latest(), cause);
            return Optional.empty();
        }
    }

    private void admit(List<Row> rows) {
        List<Row> changes = new ArrayList<>();
        // Each admitted nonce narrows the window for the next, and the rows come lowest first.
        long lowest = Long.MAX_VALUE;
        for (Row row : rows) {
            if (row.damage().isPresent()) {
                changes.add(Conclusions.unreadable(
                        row, step.isOpen(row), row.damage().get()));
            } else if (!step.isOpen(row)
                    || (step.session.fits(row.nonce()) && row.nonce() - lowest <= MOST_IN_FLIGHT)) {
                changes.add(row.launched(row.latest(), step.nonces.nonces()));
                lowest = step.isOpen(row) ? Math.min(lowest, row.nonce()) : lowest;
            } else if (step.rows().isEmpty() && changes.isEmpty() && hasWaitedTooLong(row)) {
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
                .engine()
                .newestBlock()
                .filter(block ->
                        row.submittedAt().plus(step.context.stuckAfter()).isBefore(block.time()))
                .isPresent();
    }

    private void signQueued(Deque<Long> free) {
        List<Row> rows = free.isEmpty() ? List.of() : step.lease.ready(false, free.size());
        List<Row> changes = new ArrayList<>();
        try {
            if (!rows.isEmpty()) {
                step.nonces.protocol().requireWritable();
                // An earlier write may have been another worker's.
                step.context.engine().raiseVerifiedHeight(step.context.store().verifiedHeight());
            }
            Checking checking = new Checking(step, rows);
            long until = step.context.now() + SIGNING_TIME;
            for (int i = 0; i < rows.size() && (i == 0 || step.context.now() - until < 0); i++) {
                signFirst(rows.get(i), checking, free).ifPresent(changes::add);
            }
            step.rows().stream()
                    .filter(row -> row.phase() == Phase.ABANDONING && free.remove(row.nonce()))
                    .forEach(row -> closing.close(step, row));
        } finally {
            launch(changes);
        }
    }

    /** Signs a row under the lowest free nonce that gives it bytes of its own, and takes that nonce. */
    private Optional<Row> signFirst(Row row, Checking checking, Deque<Long> free) {
        if (row.damage().isPresent()) {
            return Optional.of(row.with(
                    Phase.PARKED, row.progress().withProblem(row.damage().get())));
        }
        try {
            UnsignedWrite write = checking.check(row);
            for (long nonce : free) {
                Optional<SignedTransition> signed =
                        sign(write, row.intent().options(), nonce, step.context.maxFeeIncrease());
                if (signed.isPresent()) {
                    free.remove(nonce);
                    return Optional.of(row.launched(signed.get(), step.nonces.nonces()));
                }
            }
            return Optional.empty();
        } catch (RuntimeException e) {
            Progress stopped = row.progress().withProblem(WriteFaults.describeOrThrow(e));
            if (e instanceof RefusedException refused) {
                return Optional.of(row.with(Phase.FAILED, stopped.withError(refused.error())));
            }
            return Optional.of(row.with(
                    e instanceof ValidationException || e instanceof DecodeException ? Phase.FAILED : Phase.PARKED,
                    stopped));
        }
    }

    private void launch(List<Row> changes) {
        step.save(changes);
        changes.stream().filter(row -> row.phase().isSending()).forEach(row -> step.track(row, false));
    }

    /** Two rows must never have the same bytes, or one run would count for both. */
    private Optional<SignedTransition> sign(UnsignedWrite write, WriteOptions options, long nonce, int steps) {
        Set<Bytes> taken = step.isShared(nonce) ? step.lease.hashesUnder(nonce) : Set.of();
        return step.session.sign(
                write, step.author().orElseThrow(), options, nonce, steps, signed -> taken.contains(signed.hash()));
    }
}
