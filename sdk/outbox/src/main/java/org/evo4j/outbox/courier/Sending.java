package org.evo4j.outbox.courier;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.evo4j.client.delivery.RecoveryTable;
import org.evo4j.client.delivery.Reply;
import org.evo4j.client.node.Node;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands a step's due bytes to nodes, all at once, and gives up on those that nodes refuse or never run. */
final class Sending {
    private static final Logger LOG = LoggerFactory.getLogger(Sending.class);

    /** An outage is not a stuck write: nodes must have answered this often. */
    private static final int ANSWERS_BEFORE_STUCK = 10;

    private final Step step;

    Sending(Step step) {
        this.step = step;
    }

    /** Runs on a nonce state that was read after the last sends, so a refusal is never mistaken for an earlier success. */
    void giveUpHopeless() {
        List<Row> given = new ArrayList<>();
        for (Row row : step.sending()) {
            Flight flight = step.flight(row);
            Sends sends = flight.sends(row);
            Optional<ConsensusError> error =
                    sends.refusal(step.engine.calls().pool().size()).or(() -> repeatableFailure(row, sends));
            if (error.isPresent()
                    && step.engine
                            .state()
                            .sight(row.latest(), step.deadline())
                            .value()
                            .contradicts(error.get())) {
                sends.forgetRefusals(); // nodes have cached these bytes as bad, which signing again gets past
                error = Optional.empty();
            }
            if (error.isPresent()) {
                given.add(row.with(Phase.REFUSED, Progress.NONE.withError(error.get())));
            } else if (flight.answeredSends >= ANSWERS_BEFORE_STUCK
                    && step.shop.now() - flight.startedAt
                            >= step.shop.stuckAfter().toNanos()) {
                given.add(row.with(
                        Phase.STUCK,
                        Progress.NONE.withProblem("nodes answer, but have not run it in "
                                + step.shop.stuckAfter().toSeconds() + " s"
                                + sends.commonestRefusal()
                                        .map(refusal -> "; some report " + refusal)
                                        .orElse(""))));
            }
        }
        step.save(given);
    }

    /** Returns whether anything was sent. */
    boolean sendDue() {
        List<Runnable> replies = new ArrayList<>();
        for (Row row : step.sending()) {
            Sends sends = step.flight(row).sends(row);
            if (sends.isDue(step.shop.now(), step.nonces.value(), row.nonce())) {
                step.engine.calls().next(sends.tried).ifPresent(node -> {
                    Supplier<Reply> reply = step.engine.courier().startSend(node, row.latest(), step.shop.policy());
                    replies.add(() -> record(row, node, reply));
                });
            }
        }
        replies.forEach(Runnable::run);
        return !replies.isEmpty();
    }

    private void record(Row row, Node node, Supplier<Reply> pending) {
        Flight flight = step.flight(row);
        Optional<Reply> reply;
        try {
            reply = Optional.of(pending.get())
                    .map(said -> said instanceof Reply.Refused refused && isPassing(row, refused.error())
                            ? new Reply.Seen(false)
                            : said);
            flight.answeredSends++;
        } catch (NodeFailure failure) {
            reply = Optional.empty();
        }
        LOG.debug("Sent {} to {}: {}", row.latest(), node.address(), reply);
        flight.sends(row).record(node.address(), reply, step.shop.now(), step.nonces.value());
    }

    /** The nonce is proved to be in the window, and a wrong id comes of an upgrade that signing again will mend. */
    private static boolean isPassing(Row row, ConsensusError error) {
        return error.kind() == ErrorKind.INVALID_IDENTITY_NONCE
                || (error.kind() == ErrorKind.INVALID_DOCUMENT_TRANSITION_ID
                        && !row.intent().kind().isSigned());
    }

    /** At protocol 11 a failed replace is charged but keeps its nonce, so each resend could be charged again. */
    private Optional<ConsensusError> repeatableFailure(Row row, Sends sends) {
        boolean atRisk = sends.wasSent()
                && RecoveryTable.failureKeepsNonce(row.latest().transition(), step.protocol())
                && sends.isDue(step.shop.now(), step.nonces.value(), row.nonce());
        return atRisk ? new Inquiry(step).paidFailure(row) : Optional.empty();
    }
}
