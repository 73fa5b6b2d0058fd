package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.Row;
import org.evo4j.transition.SignedTransition;

/**
 * Notices a chain that makes no blocks. An idle chain makes none for minutes either, so a node must also say that it
 * keeps one of our writes for the next block.
 */
final class HaltWatch {
    /** Shorter than the time after which ignored bytes are signed again with a higher fee. */
    private static final Duration LONGEST_BLOCK = Duration.ofSeconds(10);

    private long height;
    private long since;
    private boolean waiting;

    /** During a halt, this sends the only bytes that go out. They start the next block if nodes have lost their mempools. */
    void check(Step step) {
        Optional<Row> probe = step.sending().stream()
                .filter(row -> !Kinds.of(row.latest()).failureKeepsNonce(step.nonces.protocol()))
                .findFirst();
        if (step.nonces.height() > height || !waiting) {
            height = step.nonces.height();
            since = step.context.now();
        }
        waiting = probe.isPresent();
        boolean halted = step.isPausedFor(LanePause.Reason.CHAIN_HALTED)
                && height <= step.load.lane().height();
        if (probe.isEmpty() || !(halted || step.context.since(since).compareTo(LONGEST_BLOCK) >= 0)) {
            return;
        }
        since = step.context.now();
        // A mempool keeps the first version that it got under a nonce.
        List<SignedTransition> versions = probe.get().live();
        boolean kept = Stream.of(versions.get(versions.size() - 1), versions.get(0))
                .distinct()
                .anyMatch(step.session::isKeptInMempool);
        if (kept || halted) {
            throw new LanePaused(
                    LanePause.Reason.CHAIN_HALTED,
                    "nodes have taken the writes, but have made no block since height " + height);
        }
    }
}
