package org.evo4j.outbox.worker;

import java.util.List;
import java.util.Optional;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.client.settle.Finding;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.StateProof;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.Steps;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.SignedTransition;

/** What the verdict on one transition makes of a row that takes several. */
record StepConclusions(Step step, Row row, Steps steps) {
    /** Twice the transitions that a name takes if an upgrade makes it start over. */
    private static final int MOST_NONCES = 8;

    Row of(Next.Done done) {
        if (done.finding() == Finding.OPEN) {
            return row.phase() == Phase.SENDING && steps.isOutdated(row.latest(), state())
                    ? row.with(Phase.RESIGN, Progress.NONE)
                    : Conclusions.of(row, done);
        }
        if (done.proof().isPresent()) {
            return steps.isLast(done.version())
                    ? Conclusions.of(row, withStage(done, done.proof().get()))
                    : unfinished(Optional.empty());
        }
        if (row.live().stream().noneMatch(steps::isLast)) {
            return isStopped() ? Conclusions.of(row, failed(done)) : unfinished(Optional.empty());
        }
        boolean mayHaveRun = !done.finding().isFailure() && done.basis() != Next.Basis.PAID_FAILURE;
        Optional<SignedTransition> ran = steps.find(row.intent(), row.live(), mayHaveRun, state());
        if (ran.isPresent()) {
            StateProof proof = step.session.proof();
            return row.committed(ran.get(), proof.height(), proof.receipt().apply(ran.get()));
        }
        if (mayHaveRun && done.basis() == Next.Basis.UNCONFIRMED && steps.canVanish(row.intent(), state())) {
            return Conclusions.of(row, done);
        }
        boolean failedForGood = done.basis() == Next.Basis.PAID_FAILURE
                && done.error().filter(steps::isMendedByRepeating).isEmpty();
        return failedForGood || isStopped() ? Conclusions.of(row, failed(done)) : unfinished(done.error());
    }

    /** A block shows that a write entered a vote, but only the state shows how that stands. */
    private Next.Done withStage(Next.Done done, StateProof proof) {
        SignedTransition version = done.version();
        Optional<Receipt> block =
                done.outcome().blockReceipt().filter(any -> Kinds.of(version).mayAwaitOthers(version));
        if (block.isEmpty()
                || steps.find(row.intent(), List.of(version), true, state()).isEmpty()) {
            return done;
        }
        Optional<Receipt> both = step.session
                .proof()
                .receipt()
                .apply(version)
                .map(block.get()::withState)
                .or(() -> block);
        return new Next.Done(
                done.finding(),
                version,
                Optional.of(new StateProof(proof.height(), any -> both)),
                done.error(),
                done.basis());
    }

    /** The request has had no effect, so its next step is drafted from the state. */
    private Row unfinished(Optional<ConsensusError> error) {
        Progress known = Progress.of(Finding.NONCE_SPENT, Optional.empty());
        if (row.phase().isGivenUp()) {
            return row.with(Phase.ABANDONED, known);
        }
        return row.attempt().count() < MOST_NONCES
                ? row.requeued(known)
                : row.with(
                        Phase.PARKED,
                        known.withError(error)
                                .withProblem("it is not done after " + MOST_NONCES
                                        + " transitions; a retry is safe, and may be charged too"));
    }

    /** Whether it was no longer being sent, and waits for a person. */
    private boolean isStopped() {
        return row.phase() == Phase.REFUSED || row.phase() == Phase.STUCK;
    }

    private static Next.Done failed(Next.Done done) {
        return new Next.Done(Finding.NONCE_SPENT, done.version(), Optional.empty(), done.error(), done.basis());
    }

    private ProvedState state() {
        return step.session.context(row.intent().options()).state();
    }
}
