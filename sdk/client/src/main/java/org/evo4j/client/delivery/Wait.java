package org.evo4j.client.delivery;

import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Evo4jException;
import org.evo4j.ValidationException;
import org.evo4j.client.CancelledException;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.Outcome;
import org.evo4j.client.RetryPolicy;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Node;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.client.state.Lane;
import org.evo4j.client.state.Observed;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DocumentType;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;

/** One wait for one transition: short polls under one deadline, with the recovery table to settle what they cannot. */
final class Wait {
    /** How long nodes are asked why a write failed before it is reported without a reason. */
    private static final Duration QUESTIONING = Duration.ofSeconds(3);

    private static final Duration BETWEEN_QUESTIONS = Duration.ofMillis(150);

    private static final int SENDS_PER_ROUND = 2;
    private static final Duration QUICK_POLL = Duration.ofSeconds(1);

    private final Delivery delivery;
    private final SignedTransition signed;
    private final boolean resend;
    private final CallDeadline deadline;
    private final Lane lane;
    private final Set<URI> sentTo = new HashSet<>();
    private final Set<URI> asked = new HashSet<>();
    private NonceState lastSeenOpen = NonceState.UNUSED;
    private String detail = "no node has reported on it";

    Wait(Delivery delivery, SignedTransition signed, boolean resend, CallDeadline deadline) {
        this.delivery = delivery;
        this.signed = signed;
        this.resend = resend;
        this.deadline = deadline;
        this.lane = Lane.of(signed.transition());
    }

    Outcome run() {
        try {
            for (int round = 1; !deadline.isSpent(); round++) {
                try {
                    Optional<Outcome> outcome = round();
                    if (outcome.isPresent()) {
                        return outcome.get();
                    }
                } catch (CancelledException | ValidationException e) {
                    throw e;
                } catch (Evo4jException e) {
                    // Whatever went wrong in looking says nothing about the write itself.
                    detail = deadline.isSpent() && round > 1 ? detail : String.valueOf(e.getMessage());
                }
                delivery.calls.pause(deadline.cap(delivery.calls.backoff(deadline.policy(), round)));
            }
        } catch (CancelledException e) {
            return new Outcome.Pending(signed, String.valueOf(e.getMessage()));
        }
        return delivery.history
                .refusal(signed)
                .<Outcome>map(error -> new Outcome.Rejected(signed, error, false))
                .orElseGet(() -> new Outcome.Pending(signed, detail));
    }

    private Optional<Outcome> round() {
        boolean expectsResult = !resend || !(send() instanceof Reply.Seen seen) || seen.inChain();
        Optional<ConsensusError> refusal = delivery.history.refusal(signed);
        Optional<DocumentType> type = delivery.state.typeOf(signed.transition(), deadline);
        Report report = new Report.Silent();
        if (refusal.isEmpty() && type.isPresent() == (signed.transition() instanceof DocumentTransition)) {
            report = poll(type, expectsResult ? deadline.policy().pollTimeout() : QUICK_POLL);
        }
        // Absence also "proves" a delete that never ran, so that needs the nonce as well.
        if (report instanceof Report.Shown shown && signed.kind() != TransitionKind.DOCUMENT_DELETE) {
            return Optional.of(committed(shown.proof(), true));
        }
        return consult(type, report, refusal);
    }

    private Reply send() {
        try {
            // An unanswered broadcast has often arrived, so the state is looked at before many more are made.
            RetryPolicy policy =
                    deadline.policy().withMaxAttempts(Math.min(deadline.policy().maxAttempts(), SENDS_PER_ROUND));
            return delivery.send(signed, new CallDeadline(policy, deadline.time(), deadline.endNanos()), sentTo);
        } catch (NodesUnavailableException e) {
            detail = String.valueOf(e.getMessage());
            return new Reply.Seen(false);
        }
    }

    private Optional<Outcome> consult(Optional<DocumentType> type, Report report, Optional<ConsensusError> refusal) {
        Observed<NonceState> before = delivery.nonces.read(lane, deadline);
        Observed<Sighting> seen = delivery.state.sight(signed, deadline);
        Finding finding = RecoveryTable.decide(
                signed.transition(),
                before.value(),
                seen.value(),
                () -> seen.height() == before.height()
                        ? before.value()
                        : delivery.nonces.read(lane, deadline).value(),
                delivery.history.alibi(signed, lastSeenOpen));
        if (finding == Finding.COMMITTED) {
            return Optional.of(committed(seen, seen.value().shown()));
        }
        boolean open = before.value().status(signed.nonce()) == NonceState.Status.OPEN;
        if (finding != Finding.OPEN) {
            return Optional.of(explain(finding, type, report, refusal, !open));
        }
        lastSeenOpen = before.value();
        detail = "its nonce was unspent at height " + before.height();
        if (report instanceof Report.PaidFailure failure
                && RecoveryTable.failureKeepsNonce(
                        signed.transition(), before.block().protocol())) {
            // Sending it again would pay for the same failure again.
            delivery.history.answered(signed, Optional.of(failure.error()));
            return Optional.of(new Outcome.Rejected(signed, failure.error(), false));
        }
        if (refusal.filter(error -> isContradicted(error, before.value(), seen.value()))
                .isPresent()) {
            delivery.history.answered(signed, Optional.empty());
            delivery.nonces.hold(signed);
            return Optional.empty();
        }
        return refusal.map(error -> new Outcome.Rejected(signed, error, false));
    }

    private boolean isContradicted(ConsensusError error, NonceState nonces, Sighting state) {
        return (error.kind() == ErrorKind.INVALID_IDENTITY_NONCE && nonces.accepts(signed.nonce()))
                || state.contradicts(error);
    }

    /** The state cannot tell a paid failure from a lost nonce, so nodes are asked which it was. */
    private Outcome explain(
            Finding finding,
            Optional<DocumentType> type,
            Report first,
            Optional<ConsensusError> refusal,
            boolean closed) {
        Report report = first;
        boolean mayBeInBlock = closed && finding != Finding.NONCE_SKIPPED;
        long started = deadline.time().nanoTime();
        while (mayBeInBlock
                && report instanceof Report.Silent
                && !deadline.isSpent()
                && delivery.calls.since(started).compareTo(QUESTIONING) < 0) {
            report = poll(type, QUICK_POLL);
            if (report instanceof Report.Silent) {
                delivery.calls.pause(deadline.cap(BETWEEN_QUESTIONS));
            }
        }
        if (report instanceof Report.Shown shown
                && finding == Finding.UNDECIDABLE
                && signed.kind() != TransitionKind.DOCUMENT_DELETE) {
            return committed(shown.proof(), true); // a contested document, which only this proof reaches
        }
        return finding.unsuccessful(
                signed,
                report instanceof Report.PaidFailure failure
                        ? Optional.of(failure.error())
                        : refusal.filter(any -> finding.isFailure()));
    }

    private Report poll(Optional<DocumentType> type, Duration longest) {
        Optional<Node> node = delivery.calls.next(asked);
        // Half of what remains is kept for reading the state, should the node stay silent.
        Duration timeout = Collections.min(List.of(
                longest, deadline.policy().pollTimeout(), deadline.remaining().dividedBy(2)));
        try {
            return node.isEmpty() || timeout.toMillis() == 0
                    ? new Report.Silent()
                    : delivery.courier.ask(node.get(), signed, type, deadline.policy(), timeout);
        } catch (NodeFailure failure) {
            detail = failure.describe();
            return new Report.Silent();
        }
    }

    private Outcome committed(Observed<?> proof, boolean shown) {
        return new Outcome.Committed(
                signed, proof.height(), shown ? proof.receipt().apply(signed) : Optional.empty());
    }
}
