package org.evo4j.client.settle;

import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.transition.SignedTransition;

/** Whom to ask for a block proof of one write, and when to give up. Times are in nanoseconds. */
public final class ProofSearch {
    /** As many as a client keeps connections to. */
    private static final int MOST_NODES = 8;

    private static final int MOST_ATTEMPTS = 16;

    /** How many nodes also look through the newest blocks, if their index lacks the write. */
    private static final int LOOKERS = 2;

    private static final int MOST_BLOCKS = 16;

    /** An address's transitions are only in whole blocks, of which a node serves few. */
    private static final int MOST_WHOLE_BLOCKS = 2;

    private static final long AFTER_FAILURE = Duration.ofMillis(150).toNanos();
    private static final long BETWEEN_LATE_ATTEMPTS = Duration.ofSeconds(10).toNanos();

    private final Set<URI> finished = new HashSet<>();
    private final Set<URI> asked = new HashSet<>();
    private Optional<ProofReply.InBlock> found = Optional.empty();
    private int attempts;
    private long repliedAt;

    public Optional<ProofReply.InBlock> found() {
        return found;
    }

    public void record(URI node, ProofReply reply, long now, int nodes) {
        attempts++;
        repliedAt = now;
        asked.add(node);
        if (reply instanceof ProofReply.InBlock block) {
            found = Optional.of(block);
        } else if (reply instanceof ProofReply.None) {
            finished.add(node);
        }
        if (asked.size() >= nodes) {
            asked.retainAll(finished);
        }
    }

    /** Whether some node could still give one. */
    boolean isIncomplete(int nodes) {
        return found.isEmpty() && finished.size() < Math.min(nodes, MOST_NODES);
    }

    /** Whether to ask on. {@code needed} is whether the verdict depends on it, and not only the receipt. */
    public boolean goesOn(boolean needed, int nodes) {
        return isIncomplete(nodes) && attempts < (needed ? MOST_ATTEMPTS : Witnesses.NEEDED);
    }

    /** How long until it is worth asking once more, after the search has given up. */
    long nextLateAttemptIn(long now) {
        return Math.max(0, repliedAt + BETWEEN_LATE_ATTEMPTS - now);
    }

    /**
     * Asks the next node.
     *
     * @param closedAt a height at which the nonce was closed
     * @param openAt one at which it was open, or {@code closedAt} if no block is to be looked through
     */
    public Next next(List<SignedTransition> versions, long openAt, long closedAt, long now, int nodes) {
        long dueIn = attempts >= nodes ? repliedAt + AFTER_FAILURE - now : 0;
        if (dueIn > 0) {
            return new Next.Pause(Duration.ofNanos(dueIn));
        }
        int most = Kinds.lane(versions.get(0)).isOfAddress() ? MOST_WHOLE_BLOCKS : MOST_BLOCKS;
        long blocks = finished.size() < LOOKERS ? Math.min(most, closedAt - openAt) : 0;
        return new Next.Prove(versions, Set.copyOf(asked), closedAt, (int) blocks);
    }
}
