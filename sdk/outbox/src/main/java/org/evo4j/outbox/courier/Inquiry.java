package org.evo4j.outbox.courier;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.evo4j.client.delivery.Reply;
import org.evo4j.client.delivery.Report;
import org.evo4j.client.node.Node;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.SignedTransition;

/** Asks nodes what they saw of a row. Their word only chooses the next move; the finding comes from proofs. */
final class Inquiry {
    private static final Duration PATIENCE = Duration.ofSeconds(1);
    private static final int WITNESSES = 3;

    /** Once a node says that a block holds the bytes, the reason is worth more questions. */
    private static final int INSISTENT_WITNESSES = 12;

    private final Step step;

    Inquiry(Step step) {
        this.step = step;
    }

    /** Whether enough nodes have had nothing to say about every version. */
    boolean isExhausted(Row row) {
        Flight flight = step.flight(row);
        return flight.questions
                >= (flight.saidInChain ? INSISTENT_WITNESSES : WITNESSES)
                        * row.live().size();
    }

    /** Asks the next node about the next version of a row whose nonce is closed. A node that fails does not count. */
    Report askNext(Row row) {
        Flight flight = step.flight(row);
        SignedTransition version =
                row.live().get(flight.questions / WITNESSES % row.live().size());
        Optional<Node> node = step.engine.calls().next(flight.asked);
        if (node.isEmpty()) {
            return new Report.Silent();
        }
        try {
            Report report =
                    step.engine.courier().ask(node.get(), version, step.typeOf(row), step.shop.policy(), PATIENCE);
            if (report instanceof Report.Silent) {
                // A wait that times out hides a paid failure, but the answer to the same bytes can give it away.
                flight.saidInChain |= step.engine
                        .courier()
                        .startSend(node.get(), version, step.shop.policy())
                        .get()
                        .equals(new Reply.Seen(true));
            }
            flight.questions++;
            return report;
        } catch (NodeFailure failure) {
            return new Report.Silent();
        }
    }

    Optional<ConsensusError> paidFailure(Row row) {
        for (SignedTransition version : row.live()) {
            if (ask(row, version) instanceof Report.PaidFailure failure) {
                return Optional.of(failure.error());
            }
        }
        return Optional.empty();
    }

    /** The state looks the same whichever of these versions ran, so a node is asked. Failing that, it is the newest. */
    SignedTransition whichRan(Row row, List<SignedTransition> versions) {
        return versions.stream()
                .filter(version -> versions.size() == 1 || !(ask(row, version) instanceof Report.Silent))
                .findFirst()
                .orElse(versions.get(0));
    }

    private Report ask(Row row, SignedTransition version) {
        try {
            return step.engine
                    .calls()
                    .next(step.flight(row).asked)
                    .map(node ->
                            step.engine.courier().ask(node, version, step.typeOf(row), step.shop.policy(), PATIENCE))
                    .orElseGet(Report.Silent::new);
        } catch (NodeFailure failure) {
            return new Report.Silent();
        }
    }
}
