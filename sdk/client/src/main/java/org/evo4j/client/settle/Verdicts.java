package org.evo4j.client.settle;

import java.util.List;
import java.util.Optional;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;

/**
 * Joins the finding on a write that can no longer run with what nodes say about it. Their word never makes a verdict
 * that the state does not support. It withholds one, or gives the reason for one.
 */
final class Verdicts {
    /** What nodes say to bytes whose nonce has gone to another write. */
    private static final ConsensusError NONCE_TAKEN = ConsensusError.reported(
            ErrorKind.INVALID_IDENTITY_NONCE.code(), new byte[0], "nodes agree that its nonce went to another write");

    private final Judgement judgement;
    private final Finding finding;
    private final List<SignedTransition> candidates;
    private final StateProof proof;
    private final Reports reports;
    private final Optional<ConsensusError> refusal;
    private final SignedTransition latest;
    private final int nodes;

    /** {@code shown} is a node's proof of the write's state, which counts when the state has since moved on. */
    Verdicts(
            Event.StateRead state,
            WaitReply.@Nullable Shown shown,
            Reports reports,
            Optional<ConsensusError> refusal,
            SignedTransition latest,
            int nodes) {
        this.judgement = state.judgement();
        if (shown != null && judgement.finding() == Finding.UNDECIDABLE) {
            this.finding = Finding.MATCHES;
            this.candidates = List.of(shown.version());
            this.proof = shown.proof();
        } else {
            this.finding = judgement.finding();
            this.candidates = judgement.versions();
            this.proof = state.proof();
        }
        this.reports = reports;
        this.refusal = refusal;
        this.latest = latest;
        this.nodes = nodes;
    }

    /** Whether more answers could not change the verdict, or the bound on questions is reached. */
    boolean isReady() {
        return !judgement.mayBeInBlock() || isAnswered() || reports.isExhausted(nodes);
    }

    /** Whether the questions have run out with nothing confirmed, and nodes that were not heard could still change that. */
    boolean lacksWitnesses() {
        boolean beyondHelp =
                finding == Finding.UNDECIDABLE && reports.mostSaySucceeded() && !reports.hasWithheldProof();
        return isReady()
                && (reports.isIncomplete(nodes) || (hasItsRecord() && reports.isEmpty()))
                && !beyondHelp
                && verdict().basis() == Next.Basis.UNCONFIRMED
                && verdict().proof().isEmpty();
    }

    /** Whether the verdict, as it stands, leaves open that a block holds the write with an effect, or with a charge. */
    boolean needsAPerson() {
        Next.Done done = verdict();
        return done.proof().isEmpty() && done.basis() == Next.Basis.UNCONFIRMED;
    }

    /** Whether only nodes' word of a paid failure says that the write had no effect. */
    boolean restsOnAReportedCharge() {
        Next.Done done = verdict();
        return done.basis() == Next.Basis.PAID_FAILURE && !done.finding().isFailure();
    }

    private boolean isAnswered() {
        if (finding == Finding.COMMITTED) {
            // All that is left to learn is which version it was.
            return candidates.size() == 1 || reports.mostSaySucceeded() || reports.questions() >= Witnesses.NEEDED;
        }
        // A slow node looks like one that has not found the hash. Where that would cost a verdict, it is asked again.
        boolean expectsNoBlock = (refusal.isPresent() && !judgement.hashMayDiffer())
                || finding.isFailure()
                || finding == Finding.PRESUMED_FAILED;
        return reports.confirmFailure(nodes)
                || isNonceTaken()
                || (expectsNoBlock && reports.confirmNotFound(nodes))
                || (finding == Finding.MATCHES
                        ? reports.confirmSuccess(nodes)
                        : reports.confirmSuccessWithoutProof(nodes));
    }

    Next.Done verdict() {
        return switch (finding) {
            case COMMITTED -> committed(Next.Basis.PROVED_TO_HAVE_RUN);
            case MATCHES -> isUndisputed() ? committed(Next.Basis.UNCONFIRMED) : unproved();
            case PRESUMED_FAILED ->
                reports.agreeThatItDidNotRun(nodes) || isNonceTaken() ? failed(Finding.NONCE_SPENT) : unproved();
            case FAILED_IF_CHARGED ->
                reports.confirmFailure(nodes) || isNonceTaken() ? failed(Finding.NONCE_SPENT) : unproved();
            case FAILED_ALONE ->
                reports.confirmFailure(nodes) ? failed(judgement.alone()) : undecidable(Optional.empty());
            case NONCE_SPENT, NONCE_SKIPPED, CONFLICT, KEYS_DISABLED -> failed(finding);
            case UNDECIDABLE, OPEN -> unproved();
        };
    }

    /** A matching state under a closed nonce counts as the write's own, unless nodes or a known rival put that in doubt. */
    private boolean isUndisputed() {
        return switch (judgement.rival()) {
            case LEAVES_NO_SIGN, LEAVES_THE_SAME_RECORD -> reports.confirmSuccess(nodes);
            case SUSPECTED -> reports.mostSaySucceeded();
            case POSSIBLE -> reports.mostSaySucceeded() || reports.isEmpty();
            case NO_SIGN -> reports.mostSaySucceeded() || reports.failures() == 0;
        };
    }

    private boolean hasItsRecord() {
        return finding == Finding.MATCHES && judgement.rival() == Judgement.Rival.LEAVES_THE_SAME_RECORD;
    }

    /** Whether nodes confirm a paid failure that the state does not contradict. */
    private boolean isCharged() {
        return reports.confirmFailure(nodes) && !hasItsRecord();
    }

    private boolean isNonceTaken() {
        return reports.nonceTaker(nodes).isPresent()
                || judgement.competitors().stream().anyMatch(WriteHistory.Other::reportedInBlock);
    }

    private Next.Done committed(Next.Basis basis) {
        SignedTransition version =
                reports.namedVersion().filter(candidates::contains).orElse(candidates.get(candidates.size() - 1));
        return Next.Done.committed(version, proof, basis);
    }

    /** The failure is proved, so the reason needs only most of the nodes that answered. */
    private Next.Done failed(Finding cause) {
        boolean charged = reports.mostSayFailed();
        return new Next.Done(
                cause,
                charged ? reports.namedVersion().orElse(latest) : latest,
                Optional.empty(),
                charged ? reports.error() : refusal,
                reports.reportFailureUndisputed() ? Next.Basis.PAID_FAILURE : basis());
    }

    /** Proofs decide nothing. An error that nodes confirm makes it a rejection, and otherwise it is undecidable. */
    private Next.Done unproved() {
        if (isCharged()) {
            return undecidable(reports.error());
        }
        if (isNonceTaken()) {
            return undecidable(Optional.of(refusal.orElse(NONCE_TAKEN)));
        }
        return undecidable(refusal.filter(any -> !judgement.hashMayDiffer() && reports.confirmNotFound(nodes)));
    }

    private Next.Done undecidable(Optional<ConsensusError> error) {
        SignedTransition version = isCharged() ? reports.namedVersion().orElse(latest) : latest;
        return new Next.Done(Finding.UNDECIDABLE, version, Optional.empty(), error, basis());
    }

    private Next.Basis basis() {
        if (isCharged()) {
            return Next.Basis.PAID_FAILURE;
        }
        boolean notFound = finding == Finding.UNDECIDABLE
                ? !judgement.hashMayDiffer() && reports.confirmNotFound(nodes)
                : (finding.isFailure() || finding == Finding.PRESUMED_FAILED) && reports.mostSayNotFound(nodes);
        return !judgement.mayBeInBlock() || notFound || isNonceTaken()
                ? Next.Basis.IN_NO_BLOCK
                : Next.Basis.UNCONFIRMED;
    }
}
