package org.evo4j.client.settle;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.kind.Kind;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;

/**
 * Carries one write, with all versions that were signed under its nonce, to a verdict. It only decides: whoever drives
 * it does what {@link #next} says, and reports back through {@link #on}.
 *
 * <pre>
 * nonce open      Send, AwaitBlock, ReadState, and again; NeedsNewBytes if nodes ignore the bytes
 *                 three fresh nodes refuse, and the state does not contradict them: Done (rejected)
 * nonce closed    ReadState; Done if that proves a commit; otherwise Ask nodes, a bounded number of times, then Done
 * </pre>
 *
 * Times are readings of a monotonic clock, in nanoseconds. It is not thread-safe.
 */
public final class Settlement {
    private static final int MOST_REREADS = 5;

    /** What the driver may do with the bytes. */
    public enum Role {
        WATCH,
        SEND,
        /** Send them, and sign them again when asked to. */
        RESIGN
    }

    /**
     * How a driver paces a settlement.
     *
     * @param resendAfter how long bytes that a node has taken are left before they go to another
     * @param witnessWait how long to go on asking when a verdict hangs on nodes that are down or behind
     */
    public record Pace(Duration resendAfter, Duration witnessWait) {}

    private final List<SignedTransition> versions;
    private final Kind<?> kind;
    private final Role role;
    private final Duration resendAfter;
    private final long witnessWait;
    private final Witnesses witnesses = new Witnesses();
    private final Set<URI> contradicted = new LinkedHashSet<>();
    private Sends sends;
    private Reports reports = new Reports(witnesses);
    private Optional<ConsensusError> earlierRefusal;
    private Optional<LaneState> lastOpen = Optional.empty();
    private Event.@Nullable StateRead state;
    private WaitReply.@Nullable Shown shown;
    private boolean mustRead;
    private boolean readSinceRefusal;
    private boolean readSinceCharge;
    private boolean mayHaveBeenCharged;
    private boolean confirmingCharge;
    private long judgedAt;
    private int answers;
    private int rereads;
    private int resignFromSend;

    /**
     * @param versions under one nonce, oldest first; the last is the one to send
     * @param sentBefore whether the bytes may have been sent already
     * @param earlierRefusal one that nodes confirmed earlier
     */
    public Settlement(
            List<SignedTransition> versions,
            Role role,
            Pace pace,
            boolean sentBefore,
            Optional<ConsensusError> earlierRefusal) {
        this.versions = new ArrayList<>(versions);
        this.kind = Kinds.of(latest());
        this.role = role;
        this.resendAfter = pace.resendAfter();
        this.witnessWait = pace.witnessWait().toNanos();
        this.sends = new Sends(resendAfter);
        this.mayHaveBeenCharged = sentBefore;
        this.earlierRefusal = earlierRefusal;
        this.mustRead = role == Role.WATCH && earlierRefusal.isPresent();
    }

    public List<SignedTransition> versions() {
        return List.copyOf(versions);
    }

    public SignedTransition latest() {
        return versions.get(versions.size() - 1);
    }

    public Role role() {
        return role;
    }

    /** The last proved state in which the nonce was open. */
    public Optional<LaneState> lastOpen() {
        return lastOpen;
    }

    /** Whether the last look at the state showed that the write can no longer run. */
    public boolean isNonceClosed() {
        return !isOpen();
    }

    /** How often nodes have answered about the write while its nonce was open. */
    public int answers() {
        return answers;
    }

    /** The error that some nodes give, whether or not it is confirmed. */
    public Optional<ConsensusError> unconfirmedError() {
        return reports.error().or(() -> Witnesses.commonest(sends.refusers.values()));
    }

    /** Hands over the nodes whose word proofs have contradicted since the last call. */
    public Set<URI> takeContradicted() {
        Set<URI> nodes = new LinkedHashSet<>(contradicted);
        contradicted.clear();
        return nodes;
    }

    /** {@code nodes} is the size of the network, as far as the client knows it. */
    public void on(Event event, long now, int nodes) {
        if (event instanceof Event.Sent sent) {
            onSent(sent.node(), sent.reply(), now, nodes);
        } else if (event instanceof Event.Reported reported) {
            onReported(reported.node(), reported.reply(), now, nodes);
        } else if (event instanceof Event.Probed probed) {
            witnesses.note(probed.node(), probed.status());
            readSinceCharge = false;
        } else if (event instanceof Event.NonceRead read) {
            onNonceRead(read.lane());
        } else if (event instanceof Event.StateRead read) {
            judgedAt = isOpen() ? now : judgedAt;
            onStateRead(read);
        } else if (event instanceof Event.Signed signed) {
            onSigned(signed.version());
        }
        if (confirmingCharge && askAboutCharge(nodes).isEmpty()) {
            dismissCharge(now);
        }
        if (!isOpen() && now - judgedAt < witnessWait && verdicts(nodes).lacksWitnesses()) {
            reports.askAgainLater();
        }
    }

    public Next next(long now, int nodes) {
        if (shown != null && shown.conclusive()) {
            return committed(shown.version(), shown.proof(), Next.Basis.PROVED_TO_HAVE_RUN);
        }
        if (mustRead) {
            return new Next.ReadState();
        }
        if (isOpen()) {
            return confirmingCharge ? paced(askAboutCharge(nodes).orElseThrow(), now) : deliver(now, nodes);
        }
        Verdicts verdicts = verdicts(nodes);
        Optional<Next> question = verdicts.question(versions());
        if (question.isPresent()) {
            return paced(question.get(), now);
        }
        Next.Done done = verdicts.verdict();
        // A contest that ends between the read and the questions moves the document out of sight of both.
        boolean readAgain = done.finding() == Finding.UNDECIDABLE && reports.mostSaySucceeded() && rereads == 0;
        return readAgain ? new Next.ReadState() : done;
    }

    /** The verdict that proofs alone support, for a driver that has no time for more questions. */
    public Optional<Next.Done> verdictSoFar(int nodes) {
        boolean proved = state != null
                && (state.judgement().finding().isFailure() || state.judgement().finding() == Finding.COMMITTED);
        return proved ? Optional.of(verdicts(nodes).verdict()) : Optional.empty();
    }

    private boolean isOpen() {
        return state == null || state.judgement().finding() == Finding.OPEN;
    }

    private Verdicts verdicts(int nodes) {
        return new Verdicts(requireNonNull(state), shown, reports, earlierRefusal, latest(), nodes);
    }

    private void onSent(URI node, BroadcastReply reply, long now, int nodes) {
        // A wrong id comes of an upgrade, and signing again mends it.
        boolean mendable = role == Role.RESIGN
                && reply instanceof BroadcastReply.Refused refused
                && refused.error().kind() == ErrorKind.INVALID_DOCUMENT_TRANSITION_ID;
        sends.record(node, mendable ? new BroadcastReply.Cached() : reply, now, nodes);
        witnesses.forget(node);
        boolean refused = reply instanceof BroadcastReply.Refused;
        answers += reply instanceof BroadcastReply.Unanswered ? 0 : 1;
        readSinceRefusal &= !refused;
        mayHaveBeenCharged |= !refused;
        mustRead |= reply instanceof BroadcastReply.NonceClosed;
        if (reply instanceof BroadcastReply.Accepted || reply instanceof BroadcastReply.InMempool) {
            earlierRefusal = Optional.empty();
        }
    }

    private void onReported(URI node, WaitReply reply, long now, int nodes) {
        if (reply instanceof WaitReply.Shown proof) {
            shown = proof;
            if (proof.conclusive()) {
                blameAccusers();
            }
        }
        boolean hasResult = !(reply instanceof WaitReply.NotFound || reply instanceof WaitReply.Unanswered);
        // Under an open nonce, a hash that is not found yet says nothing about where the nonce will go.
        if (hasResult || !isOpen() || confirmingCharge) {
            reports.record(node, reply, now, nodes);
        }
        if (isOpen() && !confirmingCharge) {
            mustRead = true;
            mayHaveBeenCharged = false;
        }
    }

    private void onNonceRead(LaneState lane) {
        if (lane.isOpen(latest().nonce())) {
            lastOpen = Optional.of(lane);
        } else {
            mustRead |= isOpen();
        }
    }

    private void onStateRead(Event.StateRead read) {
        Judgement judgement = read.judgement();
        rereads += isOpen() ? 0 : 1;
        if (confirmingCharge && !judgement.lane().isOpen(latest().nonce())) {
            reports = new Reports(witnesses); // they were about the time before the nonce closed
        }
        state = read;
        readSinceRefusal = true;
        readSinceCharge = true;
        // Nonces spent between the reads are probably this process's own, which it can account for next time.
        mustRead = judgement.moved() && rereads < MOST_REREADS;
        earlierRefusal = earlierRefusal.filter(
                error -> !isOpen() || !judgement.disproved().contains(error.kind()));
        confirmingCharge = isOpen()
                && reports.failures() > 0
                && kind.failureKeepsNonce(judgement.lane().protocol());
        if (judgement.finding() == Finding.COMMITTED) {
            blameAccusers();
        } else if (isOpen()) {
            lastOpen = Optional.of(judgement.lane());
            reports = confirmingCharge ? reports : new Reports(witnesses);
            sends.refusers.forEach((node, error) -> {
                if (judgement.disproved().contains(error.kind())) {
                    contradicted.add(node);
                }
            });
            sends.refusers.keySet().removeAll(contradicted);
        }
    }

    private void blameAccusers() {
        contradicted.addAll(reports.accusers());
        contradicted.addAll(sends.refusers.keySet());
    }

    private void onSigned(Optional<SignedTransition> version) {
        if (version.isPresent()) {
            versions.add(version.get());
            sends = new Sends(resendAfter);
            mayHaveBeenCharged = false;
        }
        resignFromSend = version.isPresent() ? 0 : sends.count() + Witnesses.NEEDED;
    }

    /** The next step while the nonce is open. */
    private Next deliver(long now, int nodes) {
        if (role == Role.WATCH) {
            return earlierRefusal
                    .<Next>map(error -> rejected(error, Next.Basis.IN_NO_BLOCK))
                    .orElseGet(() -> new Next.AwaitBlock(latest(), resendAfter));
        }
        boolean mayResign = role == Role.RESIGN && sends.count() >= resignFromSend;
        if (mayResign
                && lastOpen.filter(lane -> kind.isOutdated(latest(), lane.protocol()))
                        .isPresent()) {
            return new Next.NeedsNewBytes(false);
        }
        Optional<Next> refusal = weighRefusals(nodes);
        if (refusal.isPresent()) {
            return refusal.get();
        }
        boolean overtaken =
                lastOpen.filter(lane -> lane.nonces().tip() > latest().nonce()).isPresent();
        long dueIn = sends.dueIn(now, overtaken);
        if (dueIn > 0) {
            return new Next.AwaitBlock(latest(), Duration.ofNanos(dueIn));
        }
        if (mayHaveBeenCharged
                && lastOpen.filter(lane -> kind.failureKeepsNonce(lane.protocol()))
                        .isPresent()) {
            return new Next.Ask(List.of(latest()), sends.tried(nodes)); // or a failure would be paid for again
        }
        return mayResign && sends.areIgnored(versions.size())
                ? new Next.NeedsNewBytes(true)
                : new Next.Send(latest(), sends.tried(nodes));
    }

    /** A refusal stands once a later read leaves it uncontradicted, and the nodes that gave it are fresh. */
    private Optional<Next> weighRefusals(int nodes) {
        Set<URI> refusers = sends.refusers.keySet();
        long notStale =
                refusers.stream().filter(node -> !witnesses.isStale(node)).count();
        boolean unanimous = refusers.size() >= nodes;
        // Two may be all that count, if the others turn out to be behind.
        if (!unanimous && notStale < (sends.count() >= nodes ? 2 : Witnesses.NEEDED)) {
            return Optional.empty();
        }
        if (!readSinceRefusal) {
            return Optional.of(new Next.ReadState());
        }
        Optional<URI> unprobed =
                unanimous ? Optional.empty() : witnesses.unprobed(refusers).or(() -> witnesses.unprobed(sends.takers));
        if (unprobed.isPresent()) {
            return Optional.of(new Next.Probe(unprobed.get()));
        }
        boolean stands = unanimous
                || (witnesses.confirm(refusers, nodes) && witnesses.fresh(refusers) > witnesses.fresh(sends.takers));
        return Witnesses.commonest(sends.refusers.values())
                .filter(any -> stands)
                .map(error -> rejected(error, Next.Basis.IN_NO_BLOCK));
    }

    /** A node reports a failure that kept the nonce. Nothing is sent until others have confirmed or denied it. */
    private Optional<Next> askAboutCharge(int nodes) {
        if (reports.confirmFailure(nodes)) {
            // Some failures do spend the nonce, so it is read again once these nodes have shown their newest blocks.
            Next then = readSinceCharge
                    ? rejected(reports.error().orElseThrow(), Next.Basis.PAID_FAILURE)
                    : new Next.ReadState();
            return Optional.of(witnesses
                    .unprobed(reports.accusers())
                    .<Next>map(Next.Probe::new)
                    .orElse(then));
        }
        Optional<Next> probe = reports.unprobed(nodes).map(Next.Probe::new);
        return probe.isPresent() || reports.isExhausted(nodes) || reports.confirmNotFound(nodes)
                ? probe
                : Optional.of(new Next.Ask(List.of(latest()), reports.passOver(nodes)));
    }

    /** Sending goes on, unless several nodes report the charge and none denies it. Then they are asked again later. */
    private void dismissCharge(long now) {
        if (reports.reportFailureUndisputed()) {
            sends.postpone(now);
            mayHaveBeenCharged = true;
            answers++;
        }
        confirmingCharge = false;
        reports = new Reports(witnesses);
    }

    private Next paced(Next step, long now) {
        long dueIn = reports.dueIn(now);
        return step instanceof Next.Ask && dueIn > 0 ? new Next.Pause(Duration.ofNanos(dueIn)) : step;
    }

    private Next rejected(ConsensusError error, Next.Basis basis) {
        return new Next.Done(Finding.OPEN, latest(), Optional.empty(), Optional.of(error), basis);
    }

    static Next.Done committed(SignedTransition version, StateProof proof, Next.Basis basis) {
        return new Next.Done(Finding.COMMITTED, version, Optional.of(proof), Optional.empty(), basis);
    }
}
