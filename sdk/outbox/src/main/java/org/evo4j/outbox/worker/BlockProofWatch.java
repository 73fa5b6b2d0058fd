package org.evo4j.outbox.worker;

import java.util.Optional;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.Row;

/** Keeps payments that rely on block proofs from being signed, and from being parked, while nodes serve none. */
final class BlockProofWatch {
    private final Step step;
    private Optional<String> found = Optional.empty();

    BlockProofWatch(Step step) {
        this.step = step;
    }

    /** Whether a row relies on them, and they are not to be had. */
    boolean holdsUp(Row row) {
        return row.intent().undeclared()
                && row.damage().isEmpty()
                && row.kind().needsSoleWriter()
                && !step.context.engine().isSoleWriter(step.lane.ownerId())
                && obstacle().isPresent();
    }

    /** Pauses the lane if a row is held up. Its settlement then starts afresh, so that it asks every node again. */
    void require(Row row) {
        if (holdsUp(row)) {
            step.memory.tracked.values().removeIf(known -> known.settlement().hasEnded());
            throw new LanePaused(
                    LanePause.Reason.NO_BLOCK_PROOFS,
                    "without a sole writer only its block can show a payment, and "
                            + obstacle().orElseThrow() + "; wait, use other nodes, or declare a sole writer");
        }
    }

    /** Nodes that served proofs a moment ago are not asked, so only an obstacle is worth remembering. */
    private Optional<String> obstacle() {
        if (found.isEmpty()) {
            found = step.session.obstacleToBlockProofs();
        }
        return found;
    }
}
