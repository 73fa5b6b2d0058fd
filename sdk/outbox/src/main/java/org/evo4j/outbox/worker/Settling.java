package org.evo4j.outbox.worker;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.client.settle.Event;
import org.evo4j.client.settle.Finding;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.Settlement;
import org.evo4j.client.settle.WaitReply;
import org.evo4j.client.settle.WriteHistory;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.Steps;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Row;

/** Drives the settlements of a step's rows together, and stores their verdicts. */
final class Settling {
    /** A step must end soon, so that its worker can turn to other lanes. */
    private static final long EXCHANGE_TIME = Duration.ofSeconds(3).toNanos();

    /** An outage is not a stuck write: nodes must have answered this often. */
    private static final int ANSWERS_BEFORE_STUCK = 10;

    private final Step step;

    Settling(Step step) {
        this.step = step;
    }

    /** Judges every row that needs it. It comes first in a step, since the nonce must be read after the last send. */
    void judge() {
        step.save(step.rows().stream()
                .flatMap(row -> Conclusions.withoutJudging(row, step.isOpen(row)).stream())
                .toList());
        step.save(step.unsettledPayments().stream()
                .filter(row -> mayHaveLostItsKeys(row) && step.session.hasDisabledKeys(row.live()))
                .map(Conclusions::keysDisabled)
                .toList());
        step.active().stream().filter(row -> !step.isOpen(row)).forEach(step.blockProofs::require);
        Map<Settlement, Row> rows = new LinkedHashMap<>();
        Map<Settlement, WriteHistory> histories = new LinkedHashMap<>();
        for (Row row : step.active()) {
            Settlement settlement = step.settlement(row);
            step.session.tell(settlement, new Event.NonceRead(step.nonces));
            if (step.next(row) instanceof Next.ReadState) {
                rows.put(settlement, row);
                histories.put(settlement, step.history(row));
            }
        }
        List<Row> unreadable = new ArrayList<>();
        step.session.judge(
                histories,
                (settlement, failure) -> unreadable.add(unreadable(requireNonNull(rows.get(settlement)), failure)));
        step.save(unreadable);
        storeVerdicts();
    }

    /** Stores the verdict of the lane's only row, if a proof of its target decides it. */
    void conclude(BlockWait.Proved proved) {
        for (Row row : step.sending()) {
            if (row.latest().equals(proved.version()) && step.history(row).ownsId(proved.version())) {
                step.session.tell(
                        step.settlement(row),
                        new Event.Reported(proved.node(), new WaitReply.Shown(proved.version(), proved.proof(), true)));
                storeVerdicts();
            }
        }
    }

    /** One that is still being sent is signed again with another key instead. */
    private boolean mayHaveLostItsKeys(Row row) {
        boolean refusedForItsKey = row.phase() == Phase.REFUSED
                && row.progress()
                        .error()
                        .filter(ConsensusError::isAboutSignature)
                        .isPresent();
        return (row.phase().isGivenUp() || refusedForItsKey)
                && row.damage().isEmpty()
                && row.origin().isHere()
                && step.isOpen(row);
    }

    /** Makes the requests that settlements need, several at a time, until they need none or time is up. */
    void exchange() {
        long until = step.context.now() + EXCHANGE_TIME;
        for (boolean busy = true; busy && step.context.now() - until < 0; ) {
            List<Runnable> replies = new ArrayList<>();
            List<Row> unreadable = new ArrayList<>();
            int questions = 0;
            for (Row row : step.active()) {
                int more = step.next(row) instanceof Next.Ask ask
                        ? ask.rounds().get(0).size()
                        : 0;
                try {
                    if (more == 0 || questions == 0 || questions + more <= Next.Ask.MOST_AT_ONCE) {
                        questions += more;
                        step.session
                                .start(step.settlement(row), () -> step.history(row))
                                .ifPresent(replies::add);
                    }
                } catch (RuntimeException failure) {
                    unreadable.add(unreadable(row, failure));
                }
            }
            replies.forEach(Runnable::run);
            step.save(unreadable);
            storeVerdicts();
            busy = !replies.isEmpty();
        }
    }

    /** Whether some settlement has more to do soon than wait for a block. */
    boolean isBusy() {
        return step.active().stream()
                .map(step::next)
                .anyMatch(next -> next instanceof Next.Pause pause
                        ? pause.duration().toSeconds() == 0
                        : !(next instanceof Next.AwaitBlock));
    }

    /** Whether a verdict waits for the lane to stand still. */
    boolean awaitsStillLane() {
        return step.active().stream().anyMatch(row -> !step.isOpen(row) && step.next(row) instanceof Next.ReadState);
    }

    private void storeVerdicts() {
        List<Row> concluded = new ArrayList<>();
        for (Row row : step.active()) {
            Next next = step.next(row);
            if (next instanceof Next.Done done) {
                if (done.finding() != Finding.UNDECIDABLE || !step.blockProofs.holdsUp(row)) {
                    concluded.add(conclude(row, done));
                }
            } else if (step.isOpen(row)
                    && !step.isPaused()
                    && (next instanceof Next.AwaitBlock || next instanceof Next.Pause)
                    && isStuck(step.tracked(row))) {
                concluded.add(Conclusions.stuck(
                        row,
                        step.context.settings().stuckAfter(),
                        step.settlement(row).unconfirmedError()));
            }
        }
        step.save(concluded);
    }

    private Row conclude(Row row, Next.Done done) {
        Settlement settlement = step.settlement(row);
        step.session.record(settlement, done).ifPresent(step::judgeOthersAgain);
        if (done.proof().isPresent()) {
            settlement
                    .lastOpen()
                    .ifPresent(before -> step.context.unknownProtocol().committed(row, before.protocol()));
        }
        Row next = Holding.hold(step, row, done)
                .orElseGet(() ->
                        row.steps().isPresent() ? ofSteps(row, row.steps().get(), done) : Conclusions.of(row, done));
        if (next.phase() == Phase.QUEUED && LostCommits.mayHaveRun(step, row, done)) {
            next = LostCommits.parked(row);
        }
        Optional<Receipt> charge = next.progress().error().flatMap(error -> error.proof(Receipt.class));
        if (charge.isPresent() && next.phase().isFinished()) {
            return next.charged(done.version(), charge.get());
        }
        return next.phase() == Phase.PARKED
                ? row.with(Phase.PARKED, next.progress().withReports(settlement.describeReports()))
                : next;
    }

    private Row ofSteps(Row row, Steps steps, Next.Done done) {
        try {
            return new StepConclusions(step, row, steps).of(done);
        } catch (RuntimeException failure) {
            return unreadable(row, failure);
        }
    }

    private boolean isStuck(LaneMemory.Tracked tracked) {
        return tracked.settlement().answers() >= ANSWERS_BEFORE_STUCK
                && step.context
                                .since(tracked.startedAt())
                                .compareTo(step.context.settings().stuckAfter())
                        >= 0;
    }

    private Row unreadable(Row row, RuntimeException failure) {
        return Conclusions.unreadable(
                row, step.isOpen(row), WriteFaults.describeOrThrow(failure, step.nonces.protocol()));
    }
}
