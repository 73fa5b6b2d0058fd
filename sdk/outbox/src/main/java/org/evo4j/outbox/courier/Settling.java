package org.evo4j.outbox.courier;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.evo4j.client.delivery.Finding;
import org.evo4j.client.delivery.Report;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.TransitionKind;

/** Decides what becomes of each row whose nonce has closed. */
final class Settling {
    /** A write that loses this many nonces in a row is parked. */
    private static final int MOST_NONCES = 4;

    private static final long QUESTIONING_TIME = Duration.ofSeconds(3).toNanos();

    private final Step step;
    private final Inquiry inquiry;

    Settling(Step step) {
        this.step = step;
        this.inquiry = new Inquiry(step);
    }

    /** Returns false while a finding waits for the lane to stand still. */
    boolean settle() {
        List<Row> closed = new ArrayList<>(step.lease.watched(
                step.watched.stream().filter(nonce -> !step.isOpen(nonce)).toList()));
        for (Row row : step.inFlight()) {
            if (step.isOpen(row.nonce())) {
                step.flight(row).lastOpen = step.nonces;
            } else {
                closed.add(row);
            }
        }
        Set<Long> committed = new Judging(step).judge(closed);
        List<Row> concluded = new ArrayList<>();
        boolean decided = true;
        long until = step.shop.now() + QUESTIONING_TIME;
        for (Row row :
                closed.stream().filter(row -> !committed.contains(row.seq())).toList()) {
            Finding finding = step.flight(row).finding;
            if (finding == null) {
                decided = false;
            } else {
                conclude(row, finding, until).ifPresent(concluded::add);
            }
        }
        step.save(concluded);
        return decided;
    }

    private Optional<Row> conclude(Row row, Finding finding, long until) {
        Progress proved = Progress.of(finding, Optional.empty());
        return switch (row.phase()) {
            case REFUSED ->
                Optional.of(row.with(
                        Phase.REJECTED, Progress.of(finding, row.progress().error())));
            case STUCK ->
                Optional.of(
                        finding.isFailure()
                                ? row.with(
                                        Phase.PARKED,
                                        proved.withProblem("it was stuck, and can no longer run; a retry is safe"))
                                : undecidable(row));
            case ABANDONING -> Optional.of(row.with(Phase.ABANDONED, proved));
            default -> question(row, finding, until);
        };
    }

    /** In the state a paid failure looks just like a lost nonce, and repeating one would pay again. */
    private Optional<Row> question(Row row, Finding finding, long until) {
        boolean wasNeverInBlock = finding == Finding.NONCE_SKIPPED
                || (finding.isFailure() && step.lease.committedWith(row.nonce()).isPresent());
        for (int turns = 0; !wasNeverInBlock && !inquiry.isExhausted(row); turns++) {
            if (turns == 6 || step.shop.now() - until > 0) {
                return Optional.empty();
            }
            Report report = inquiry.askNext(row);
            if (report instanceof Report.PaidFailure failure) {
                return Optional.of(afterPaidFailure(row, finding, failure.error()));
            }
            if (report instanceof Report.Shown shown
                    && finding == Finding.UNDECIDABLE
                    && row.latest().kind() == TransitionKind.DOCUMENT_CREATE) {
                // A contested document, which only this proof reaches.
                return Optional.of(row.with(
                        Phase.COMMITTED,
                        Progress.committed(
                                row.versions().lastIndexOf(shown.transition()),
                                shown.proof().height())));
            }
        }
        return Optional.of(withoutReason(row, finding, step.flight(row).saidInChain));
    }

    private Row afterPaidFailure(Row row, Finding finding, ConsensusError error) {
        if (error.kind() == ErrorKind.INVALID_DOCUMENT_TRANSITION_ID
                && !row.intent().kind().isSigned()) {
            return withoutReason(row, finding, false); // the protocol changed under it, which is no fault of the write
        }
        return row.with(finding.isFailure() ? Phase.FAILED : Phase.REJECTED, Progress.of(finding, Optional.of(error)));
    }

    private static Row withoutReason(Row row, Finding finding, boolean saidInChain) {
        Progress proved = Progress.of(finding, Optional.empty());
        if (!finding.isFailure()) {
            return undecidable(row);
        } else if (finding == Finding.CONFLICT) {
            return row.with(Phase.FAILED, proved.withProblem("another write made this revision"));
        } else if (row.intent().kind().isSigned()) {
            return row.with(
                    Phase.FAILED,
                    proved.withProblem("its nonce is gone, and bytes that came signed cannot take another"));
        } else if (saidInChain) {
            return row.with(
                    Phase.PARKED,
                    proved.withProblem(
                            "it did not take effect, and a node says that it was charged for, but none says why"));
        } else if (row.attempt().count() >= MOST_NONCES) {
            return row.with(
                    Phase.PARKED,
                    proved.withProblem("it lost " + MOST_NONCES
                            + " nonces in a row; is something else writing as this identity? A retry is safe"));
        }
        return row.requeued(proved);
    }

    private static Row undecidable(Row row) {
        return row.with(
                Phase.PARKED,
                Progress.of(Finding.UNDECIDABLE, Optional.empty())
                        .withProblem(
                                "it cannot run again, and the state no longer shows whether it did; retry it only if a second effect would do no harm"));
    }
}
