package org.evo4j.client.settle;

import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.kind.Kind;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;

/**
 * The part of a settlement in which the write could still run: when to send it, when to sign it again, and when to
 * believe that nodes refuse it.
 */
final class Delivering {
    private static final Duration AFTER_UNCONFIRMED_CHARGE = Duration.ofSeconds(30);

    private final Kind<?> kind;
    private final Settlement.Role role;
    private final Duration resendAfter;
    private final Witnesses witnesses;
    private SignedTransition latest;
    private int versions;
    private Sends sends;
    private Reports reports;
    private Optional<ConsensusError> earlierRefusal;
    private Optional<LaneState> lastOpen = Optional.empty();
    private OptionalLong quietUntil = OptionalLong.empty();
    private int answers;
    private int resignFromSend;
    private boolean mustRead;
    private boolean readSinceRefusal;
    private boolean readSinceProbe;

    /** Whether the bytes were sent since a node was last asked about them. */
    private boolean mayHaveBeenCharged;

    /** Whether a node reports a failure that kept the nonce. Nothing is sent until others confirm or deny it. */
    private boolean confirmingCharge;

    Delivering(
            SignedTransition latest,
            int versions,
            Settlement.Role role,
            Duration resendAfter,
            Witnesses witnesses,
            boolean sentBefore,
            Optional<ConsensusError> earlierRefusal) {
        this.kind = Kinds.of(latest);
        this.latest = latest;
        this.versions = versions;
        this.role = role;
        this.resendAfter = resendAfter;
        this.witnesses = witnesses;
        this.sends = new Sends(resendAfter);
        this.reports = new Reports(witnesses);
        this.mayHaveBeenCharged = sentBefore;
        this.earlierRefusal = earlierRefusal;
        this.mustRead = role == Settlement.Role.WATCH && earlierRefusal.isPresent();
    }

    Optional<LaneState> lastOpen() {
        return lastOpen;
    }

    int answers() {
        return answers;
    }

    /** A refusal that nodes confirmed before this settlement began, unless a node has since taken the bytes. */
    Optional<ConsensusError> earlierRefusal() {
        return earlierRefusal;
    }

    Set<URI> refusers() {
        return sends.refusers.keySet();
    }

    Optional<ConsensusError> unconfirmedError() {
        return reports.error().or(() -> Witnesses.commonest(sends.refusers.values()));
    }

    /** What nodes have reported that still holds now. A charge under the open nonce does not say where the nonce went. */
    Reports reportsFor(Judgement judgement) {
        return confirmingCharge && !judgement.lane().isOpen(latest.nonce()) ? new Reports(witnesses) : reports;
    }

    /** Returns the nodes whose refusal the event disproves. */
    Set<URI> on(Event event, long now, int nodes) {
        Set<URI> disproved = Set.of();
        if (event instanceof Event.Sent sent) {
            onSent(sent.node(), sent.reply(), now, nodes);
        } else if (event instanceof Event.Reported reported) {
            onReported(reported.node(), reported.reply(), now, nodes);
        } else if (event instanceof Event.Probed) {
            readSinceProbe = false;
        } else if (event instanceof Event.NonceRead read) {
            boolean open = read.lane().isOpen(latest.nonce());
            lastOpen = open ? Optional.of(read.lane()) : lastOpen;
            mustRead |= !open;
        } else if (event instanceof Event.StateRead read) {
            disproved = onStillOpen(read.judgement());
        } else if (event instanceof Event.Signed signed) {
            onSigned(signed.version());
        }
        if (confirmingCharge
                && !reports.confirmFailure(nodes)
                && (reports.isExhausted(nodes) || reports.confirmNotFound(nodes))) {
            dismissCharge(now);
        }
        return disproved;
    }

    Next next(long now, int nodes) {
        if (mustRead) {
            return new Next.ReadState();
        }
        if (quietUntil.isPresent() && quietUntil.getAsLong() - now > 0) {
            return new Next.Pause(Duration.ofNanos(quietUntil.getAsLong() - now));
        }
        if (confirmingCharge) {
            return reports.confirmFailure(nodes)
                    ? afterConfirmedCharge()
                    : reports.nextQuestion(List.of(latest), false, now, nodes);
        }
        if (role == Settlement.Role.WATCH) {
            return earlierRefusal
                    .map(error -> rejected(error, Next.Basis.IN_NO_BLOCK))
                    .orElseGet(() -> new Next.AwaitBlock(latest, resendAfter));
        }
        boolean mayResign = role == Settlement.Role.RESIGN && sends.count() >= resignFromSend;
        if (mayResign && holdsAtLastOpen(lane -> kind.isOutdated(latest, lane.protocol()))) {
            return new Next.NeedsNewBytes(false);
        }
        return weighRefusals(nodes).orElseGet(() -> send(now, nodes, mayResign));
    }

    private Next send(long now, int nodes, boolean mayResign) {
        long dueIn = sends.dueIn(now, holdsAtLastOpen(lane -> lane.nonces().tip() > latest.nonce()), kind.bindsNonce());
        if (dueIn > 0) {
            return new Next.AwaitBlock(latest, Duration.ofNanos(dueIn));
        }
        if (mayHaveBeenCharged && holdsAtLastOpen(lane -> kind.failureKeepsNonce(lane.protocol()))) {
            return new Next.Ask(List.of(latest), sends.tried(nodes), false); // or a failure would be paid for again
        }
        return mayResign && sends.areIgnored(versions)
                ? new Next.NeedsNewBytes(true)
                : new Next.Send(latest, sends.tried(nodes));
    }

    /** A refusal stands once a later read leaves it uncontradicted, and the nodes that gave it are fresh. */
    private Optional<Next> weighRefusals(int nodes) {
        Set<URI> refusers = refusers();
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
        Optional<URI> unprobed = witnesses.unprobed(refusers).or(() -> witnesses.unprobed(sends.takers));
        if (!unanimous && unprobed.isPresent()) {
            return Optional.of(new Next.Probe(unprobed.get()));
        }
        boolean stands = unanimous
                || (witnesses.confirm(refusers, nodes) && witnesses.fresh(refusers) > witnesses.fresh(sends.takers));
        return Witnesses.commonest(sends.refusers.values())
                .filter(any -> stands)
                .map(error -> rejected(error, Next.Basis.IN_NO_BLOCK));
    }

    /** Some failures do spend the nonce, so it is read again once these nodes have shown their newest blocks. */
    private Next afterConfirmedCharge() {
        Next then = readSinceProbe
                ? rejected(reports.error().orElseThrow(), Next.Basis.PAID_FAILURE)
                : new Next.ReadState();
        return witnesses.unprobed(reports.accusers()).<Next>map(Next.Probe::new).orElse(then);
    }

    /** Sending goes on, unless several nodes report the charge and none denies it. Then they are asked again later. */
    private void dismissCharge(long now) {
        if (reports.reportFailureUndisputed()) {
            quietUntil = OptionalLong.of(now + AFTER_UNCONFIRMED_CHARGE.toNanos());
            mayHaveBeenCharged = true;
            answers += reports.questions();
        }
        confirmingCharge = false;
        reports = new Reports(witnesses);
    }

    private void onSent(URI node, BroadcastReply reply, long now, int nodes) {
        boolean refused = reply instanceof BroadcastReply.Refused;
        // A wrong id comes of an upgrade, and signing again mends it.
        boolean mendable = role == Settlement.Role.RESIGN
                && !holdsAtLastOpen(lane -> lane.protocol().isUnknown())
                && reply instanceof BroadcastReply.Refused refusal
                && refusal.error().kind() == ErrorKind.INVALID_DOCUMENT_TRANSITION_ID;
        sends.record(node, mendable ? new BroadcastReply.Cached() : reply, now, nodes);
        witnesses.forget(node);
        answers += reply instanceof BroadcastReply.Unanswered ? 0 : 1;
        readSinceRefusal &= !refused;
        mayHaveBeenCharged |= !refused;
        mustRead |= reply instanceof BroadcastReply.NonceClosed;
        earlierRefusal = earlierRefusal.filter(any -> sends.takers.isEmpty());
    }

    private void onReported(URI node, WaitReply reply, long now, int nodes) {
        // A hash that is not found yet says nothing about where the nonce will go.
        if (confirmingCharge || !(reply instanceof WaitReply.NotFound || reply instanceof WaitReply.Unanswered)) {
            reports.record(node, reply, now, nodes);
        }
        mustRead |= !confirmingCharge;
        mayHaveBeenCharged = false;
    }

    private Set<URI> onStillOpen(Judgement judgement) {
        lastOpen = Optional.of(judgement.lane());
        mustRead = false;
        readSinceRefusal = true;
        readSinceProbe = true;
        confirmingCharge = reports.failures() > 0
                && kind.failureKeepsNonce(judgement.lane().protocol());
        reports = confirmingCharge ? reports : new Reports(witnesses);
        earlierRefusal = earlierRefusal.filter(error -> !judgement.disproved().contains(error.kind()));
        Set<URI> disproved = new LinkedHashSet<>(refusers());
        sends.refusers.values().removeIf(error -> judgement.disproved().contains(error.kind()));
        disproved.removeAll(refusers());
        return disproved;
    }

    private void onSigned(Optional<SignedTransition> version) {
        resignFromSend = version.isPresent() ? 0 : sends.count() + Witnesses.NEEDED;
        if (version.isPresent()) {
            latest = version.get();
            versions++;
            sends = new Sends(resendAfter);
            mayHaveBeenCharged = false;
        }
    }

    private boolean holdsAtLastOpen(Predicate<LaneState> condition) {
        return lastOpen.filter(condition).isPresent();
    }

    private Next rejected(ConsensusError error, Next.Basis basis) {
        return new Next.Done(Finding.OPEN, latest, Optional.empty(), Optional.of(error), basis);
    }
}
