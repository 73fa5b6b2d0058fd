package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Optional;
import org.evo4j.client.settle.Finding;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.StateProof;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.Intent;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;

/** What each verdict makes of a row. */
final class Conclusions {
    /** A write that loses this many nonces in a row is parked. */
    private static final int MOST_NONCES = 4;

    private static final String CHECK_BEFORE_RETRY = "; retry it only if a second effect would do no harm";

    private Conclusions() {}

    static Row of(Row row, Next.Done done) {
        if (done.proof().isPresent()) {
            StateProof proof = done.proof().get();
            return row.committed(done.version(), proof.height(), proof.receipt().apply(done.version()));
        }
        if (done.finding() == Finding.OPEN) {
            return row.with(Phase.REFUSED, Progress.NONE.withError(done.error()));
        }
        Progress known = Progress.of(done.finding(), done.error());
        boolean didNotRun = done.finding().isFailure() || done.basis() != Next.Basis.UNCONFIRMED;
        if (row.phase() == Phase.DISMISSED || (row.phase().isGivenUp() && didNotRun)) {
            return row.with(Phase.ABANDONED, known);
        }
        boolean staysRejected = row.phase() == Phase.REFUSED
                || (row.phase() == Phase.RESIGN && !done.finding().isFailure());
        if (staysRejected && done.error().isPresent()) {
            return row.with(Phase.REJECTED, known);
        }
        if (done.basis() == Next.Basis.PAID_FAILURE && !isNoFaultOfItsOwn(row, done)) {
            return row.with(done.finding().isFailure() ? Phase.FAILED : Phase.REJECTED, known);
        }
        if (!done.finding().isFailure()
                && done.basis() == Next.Basis.IN_NO_BLOCK
                && done.error().isPresent()) {
            return row.with(Phase.REJECTED, known.withProblem(done.error().get().message()));
        }
        if (!done.finding().isFailure()) {
            return parked(
                    row,
                    known,
                    "it cannot run again, and the state no longer shows whether it did" + CHECK_BEFORE_RETRY);
        }
        return afterLostNonce(
                row, Progress.of(done.finding(), Optional.empty()), done.basis() != Next.Basis.UNCONFIRMED);
    }

    /** An upgrade changed a create's id, or a payment met trouble of its token that it should wait out. */
    private static boolean isNoFaultOfItsOwn(Row row, Next.Done done) {
        return !row.intent().isSigned()
                && done.error()
                        .filter(error -> error.kind() == ErrorKind.INVALID_DOCUMENT_TRANSITION_ID
                                || (done.finding().isFailure()
                                        && TokenHolds.causeOf(row, error).isPresent()))
                        .isPresent();
    }

    /** The write is proved not to have run. It takes a new nonce unless that could pay for one failure again. */
    private static Row afterLostNonce(Row row, Progress known, boolean explained) {
        if (row.phase() == Phase.RESIGN && explained && !row.intent().isSigned()) {
            return row.restarted();
        } else if (known.finding().orElseThrow() == Finding.CONFLICT
                && Kinds.idSource(row.latest()) == IdSource.EXISTING) {
            // A new contract's id comes from its nonce, so its conflict only shows that the nonce is lost.
            return row.with(Phase.FAILED, known.withProblem("another write made this revision"));
        } else if (row.phase() == Phase.STUCK) {
            return parked(row, known, "it was stuck, and can no longer run; a retry is safe");
        } else if (row.intent().isSigned()) {
            return row.with(
                    Phase.FAILED,
                    known.withProblem("its nonce is gone, and bytes that came signed cannot take another"));
        } else if (!explained) {
            return parked(
                    row,
                    known,
                    "it did not take effect, and nodes do not say whether it was charged for; a retry is safe, and may be charged too");
        } else if (row.attempt().count() >= MOST_NONCES) {
            return parked(
                    row,
                    known,
                    "it lost " + MOST_NONCES
                            + " nonces in a row; is something else writing as this identity? A retry is safe");
        }
        return row.requeued(known);
    }

    /** The rows that get no settlement: those that cannot be read, and a closer whose nonce is closed. */
    static Optional<Row> withoutJudging(Row row, boolean nonceOpen) {
        if (row.damage().isPresent()) {
            return Optional.of(unreadable(row, nonceOpen, row.damage().get()));
        }
        if (nonceOpen || !row.intent().kind().equals(Intent.CLOSER)) {
            return Optional.empty();
        }
        return Optional.of(row.with(
                Phase.ABANDONED,
                Progress.of(Finding.NONCE_SPENT, Optional.empty())
                        .withProblem("it was sent only to close a nonce, which is now closed")));
    }

    /** Stops a signed row that cannot be read or judged. While its nonce is open, a retry must keep that nonce. */
    static Row unreadable(Row row, boolean nonceOpen, String cause) {
        String problem = "it cannot be judged (" + cause + ")";
        if (nonceOpen) {
            return row.with(Phase.STUCK, Progress.NONE.withProblem(problem));
        }
        return row.with(
                row.phase().isGivenUp() ? Phase.ABANDONED : Phase.PARKED,
                Progress.of(Finding.UNDECIDABLE, Optional.empty())
                        .withProblem(problem + ", and may have run" + CHECK_BEFORE_RETRY));
    }

    static Row stuck(Row row, Duration after, Optional<ConsensusError> reported) {
        return row.with(
                Phase.STUCK,
                Progress.NONE
                        .withProblem("nodes answer, but have not run it in " + after.toSeconds() + " s"
                                + reported.map(error -> "; some report " + error)
                                        .orElse(""))
                        .withReports(reported.map(error -> "some nodes answer with error " + error.code())
                                .orElse("no node has it in a block")));
    }

    static Row keysDisabled(Row row) {
        return row.with(
                row.phase().isGivenUp() ? Phase.ABANDONED : Phase.FAILED,
                Progress.of(Finding.KEYS_DISABLED, row.progress().error())
                        .withProblem(
                                "every key that signed it is disabled, so it can never run; a retry with another key is safe"));
    }

    static Row unclosed(Row row) {
        return row.with(
                Phase.UNCLOSED,
                Progress.NONE.withProblem(
                        "it is no longer sent, but its nonce could not be closed, so it could still run"
                                + " until another write takes that nonce; abandon it again to accept that"));
    }

    private static Row parked(Row row, Progress known, String problem) {
        return row.with(Phase.PARKED, known.withProblem(problem));
    }
}
