package org.evo4j.client.settle;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;

/**
 * Carries one write, with all versions that were signed under its nonce, to a verdict. It only decides: whoever drives
 * it does what {@link #next} says, and reports back through {@link #on}.
 *
 * <p>While the write could still run, {@link Delivering} decides what to do. Once a look at the state shows that it
 * cannot, {@link Verdicts} does, unless a {@link ProofSearch} finds the block that settles it. Times are readings of a monotonic clock, in nanoseconds. It is not thread-safe.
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

    /** Which writes a block proof is asked for, from protocol 15. */
    public enum BlockProofs {
        NEVER,
        /** Payments, paid failures, and writes that the state does not decide. */
        AS_NEEDED,
        ALWAYS
    }

    /**
     * How a driver paces a settlement.
     *
     * @param resendAfter how long bytes that a node has taken are left before they go to another
     * @param witnessWait how long to go on asking when a verdict hangs on nodes that are down or behind
     */
    public record Pace(Duration resendAfter, Duration witnessWait) {}

    private final List<SignedTransition> versions;
    private final Role role;
    private final Pace pace;
    private final BlockProofs blockProofs;
    private final ProofSearch search = new ProofSearch();
    private final Witnesses witnesses = new Witnesses();
    private final Set<URI> contradicted = new LinkedHashSet<>();
    private final Delivering delivering;

    /** A node's proof of the state that the write leaves. */
    private WaitReply.@Nullable Shown shown;

    /** The last look at the state, once that shows that the write can no longer run. */
    private Event.@Nullable StateRead ended;

    private Reports reports;
    private long endedAt;
    private int rereads;
    private boolean mustRead;

    /**
     * @param versions under one nonce, oldest first; the last is the one to send
     * @param sentBefore whether the bytes may have been sent already
     * @param earlierRefusal one that nodes confirmed earlier
     */
    public Settlement(
            List<SignedTransition> versions,
            Role role,
            Pace pace,
            BlockProofs blockProofs,
            boolean sentBefore,
            Optional<ConsensusError> earlierRefusal) {
        this.versions = new ArrayList<>(versions);
        this.role = role;
        this.pace = pace;
        this.blockProofs = blockProofs;
        this.delivering = new Delivering(
                latest(), versions.size(), role, pace.resendAfter(), witnesses, sentBefore, earlierRefusal);
        this.reports = new Reports(witnesses);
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
        return delivering.lastOpen();
    }

    /** Whether a look at the state has shown that the write can no longer run. */
    public boolean hasEnded() {
        return ended != null;
    }

    /** How often nodes have answered about the write while it could still run. */
    public int answers() {
        return delivering.answers();
    }

    /** The error that some nodes give, whether or not it is confirmed. */
    public Optional<ConsensusError> unconfirmedError() {
        return reports.error().or(delivering::unconfirmedError);
    }

    /** The write that nodes confirm to have taken the nonce. */
    public Optional<SignedTransition> nonceTaker(int nodes) {
        return reports.nonceTaker(nodes);
    }

    /** What nodes have said of the write's result, for a person. */
    public String describeReports() {
        return reports.describe();
    }

    /** Hands over the nodes whose word proofs have contradicted since the last call. */
    public Set<URI> takeContradicted() {
        Set<URI> nodes = new LinkedHashSet<>(contradicted);
        contradicted.clear();
        return nodes;
    }

    /** {@code nodes} is the size of the network, as far as the client knows it. */
    public void on(Event event, long now, int nodes) {
        if (event instanceof Event.Reported reported) {
            onReported(reported, now, nodes);
        } else if (event instanceof Event.StateRead read) {
            onStateRead(read, now);
        } else if (event instanceof Event.Proved proved) {
            search.record(proved.node(), proved.reply(), now, nodes);
            if (blockVerdict()
                    .filter(block -> block.isOwn() && !block.isOwnFailure())
                    .isPresent()) {
                blameAccusers();
            }
        } else if (event instanceof Event.Probed probed) {
            witnesses.note(probed.node(), probed.status());
        } else if (event instanceof Event.Signed signed) {
            signed.version().ifPresent(versions::add);
        }
        if (ended == null) {
            contradicted.addAll(delivering.on(event, now, nodes));
        } else if (mayWait(now)
                && search.found().isEmpty()
                && verdicts(ended, nodes).lacksWitnesses()) {
            reports.askAgainLater();
        }
    }

    public Next next(long now, int nodes) {
        Optional<Next.Done> byBlock = verdictByBlock();
        if (byBlock.isPresent()) {
            return lacksDetail(nodes)
                    ? reports.nextQuestion(List.of(byBlock.get().version()), false, now, nodes)
                    : byBlock.get();
        }
        if (shown != null && shown.conclusive()) {
            return blockProofs == BlockProofs.ALWAYS && search.goesOn(false, nodes)
                    ? search.next(
                            versions(), shown.proof().height(), shown.proof().height(), now, nodes)
                    : committedAsShown(shown);
        }
        if (ended == null) {
            return delivering.next(now, nodes);
        }
        return mustRead ? new Next.ReadState() : onceEnded(ended, now, nodes);
    }

    /** The verdict that proofs alone support, for a driver that has no time for more questions. */
    public Optional<Next.Done> verdictSoFar(int nodes) {
        return verdictByBlock()
                .or(() -> Optional.ofNullable(shown)
                        .filter(WaitReply.Shown::conclusive)
                        .map(Settlement::committedAsShown))
                .or(() -> Optional.ofNullable(ended)
                        .filter(read -> read.judgement().finding().isDecided())
                        .map(read -> verdicts(read, nodes).verdict()));
    }

    private Next onceEnded(Event.StateRead read, long now, int nodes) {
        Judgement judgement = read.judgement();
        boolean provable = blockProofs != BlockProofs.NEVER
                && judgement.mayBeInBlock()
                && judgement.lane().protocol().hasBlockProofs();
        boolean needed =
                !judgement.finding().isDecided() || (judgement.finding().isFailure() && reports.failures() > 0);
        boolean wanted = needed
                || blockProofs == BlockProofs.ALWAYS
                || Kinds.of(latest()).bindsNonce();
        if (provable && wanted && search.goesOn(needed, nodes)) {
            return prove(judgement, needed, now, nodes);
        }
        Verdicts verdicts = verdicts(read, nodes);
        boolean asksLate = provable
                && mayWait(now)
                && search.found().isEmpty()
                && (verdicts.needsAPerson() || (verdicts.restsOnAReportedCharge() && search.isIncomplete(nodes)));
        if (asksLate && search.nextLateAttemptIn(now) == 0) {
            return prove(judgement, true, now, nodes);
        }
        if (!verdicts.isReady()) {
            return nextQuestion(judgement, now, nodes);
        }
        Next.Done done = verdicts.verdict();
        // A contest that ends between the read and the questions moves the document out of sight of both.
        if (done.finding() == Finding.UNDECIDABLE && reports.mostSaySucceeded() && rereads == 0) {
            return new Next.ReadState();
        }
        return asksLate ? new Next.Pause(Duration.ofNanos(search.nextLateAttemptIn(now))) : done;
    }

    private Next prove(Judgement judgement, boolean needed, long now, int nodes) {
        long closedAt = judgement.lane().height();
        return search.next(
                versions(), needed ? lastOpen().map(LaneState::height).orElse(0L) : closedAt, closedAt, now, nodes);
    }

    private boolean mayWait(long now) {
        return now - endedAt < pace.witnessWait().toNanos();
    }

    private Optional<BlockVerdict> blockVerdict() {
        return search.found().map(block -> new BlockVerdict(block, versions));
    }

    private Optional<Next.Done> verdictByBlock() {
        return blockVerdict().flatMap(block -> {
            if (block.isOwn() && !block.isOwnFailure()) {
                return Optional.of(block.committed(Optional.ofNullable(shown)
                        .map(WaitReply.Shown::proof)
                        .or(() -> Optional.ofNullable(ended).map(Event.StateRead::proof))));
            }
            return Optional.ofNullable(ended)
                    .map(Event.StateRead::judgement)
                    .flatMap(judgement -> block.isOwn()
                            ? Optional.of(block.charged(
                                    judgement,
                                    Witnesses.commonest(
                                            reports.errors(block.block().code()))))
                            : block.displaced(judgement, delivering.earlierRefusal()));
        });
    }

    /** A block proves only the code of a failure, so two nodes are asked for its fields. */
    private boolean lacksDetail(int nodes) {
        return blockVerdict()
                        .filter(block -> block.isOwnFailure()
                                && reports.errors(block.block().code()).size() < Math.min(2, nodes))
                        .isPresent()
                && !reports.isExhausted(nodes)
                && !reports.confirmNotFound(nodes);
    }

    private static Next.Done committedAsShown(WaitReply.Shown shown) {
        return Next.Done.committed(shown.version(), shown.proof(), Next.Basis.PROVED_TO_HAVE_RUN);
    }

    /** Asks first about what most likely spent the nonce: this write if the state shows it, or else a competitor. */
    private Next nextQuestion(Judgement judgement, long now, int nodes) {
        boolean successExpected = !reports.hasMiss()
                && (judgement.finding() == Finding.COMMITTED || judgement.finding() == Finding.MATCHES);
        List<SignedTransition> competitors = judgement.competitors().stream()
                .map(WriteHistory.Other::version)
                .distinct()
                .limit(successExpected ? 0 : Next.Ask.MOST_AT_ONCE)
                .toList();
        List<SignedTransition> asked = new ArrayList<>(versions);
        competitors.forEach(competitor -> asked.add(versions.size(), competitor));
        return reports.nextQuestion(asked, successExpected || !competitors.isEmpty(), now, nodes);
    }

    private Verdicts verdicts(Event.StateRead read, int nodes) {
        return new Verdicts(read, shown, reports, delivering.earlierRefusal(), latest(), nodes);
    }

    private void onReported(Event.Reported reported, long now, int nodes) {
        WaitReply reply = aboutThisWrite(reported.reply());
        if (reply instanceof WaitReply.Shown proof) {
            shown = proof;
            if (proof.conclusive()) {
                blameAccusers();
            }
        }
        if (ended != null) {
            reports.record(reported.node(), reply, now, nodes);
        }
    }

    /** A competitor's result says that the nonce went to it, unless it is a failure that may have left the nonce open. */
    private WaitReply aboutThisWrite(WaitReply reply) {
        if (ended == null || !(reply instanceof WaitReply.Result result) || versions.contains(result.version())) {
            return reply;
        }
        return reply.spendsNonce(lastOpen().orElse(ended.judgement().lane()).protocol())
                ? new WaitReply.NonceTaken(result.version())
                : new WaitReply.NotFound(1);
    }

    private void onStateRead(Event.StateRead read, long now) {
        Judgement judgement = read.judgement();
        if (judgement.finding() == Finding.OPEN) {
            return;
        }
        if (ended == null) {
            endedAt = now;
            reports = delivering.reportsFor(judgement);
        } else {
            rereads++;
        }
        ended = read;
        // Nonces spent between the reads are probably this process's own, which it can account for next time.
        mustRead = judgement.moved() && rereads < MOST_REREADS;
        if (judgement.finding() == Finding.COMMITTED) {
            blameAccusers();
        }
    }

    private void blameAccusers() {
        contradicted.addAll(reports.accusers());
        contradicted.addAll(delivering.refusers());
    }
}
