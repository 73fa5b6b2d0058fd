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
    private static final int FIRST_ATTEMPTS = 16;

    /** How many nodes each later round asks. */
    private static final int LATE_ATTEMPTS = 8;

    /** How many nodes also look through the newest blocks, if their index lacks the write. */
    private static final int LOOKERS = 2;

    private static final int MOST_BLOCKS = 16;

    /** An address's transitions are only in whole blocks, of which a node serves few. */
    private static final int MOST_WHOLE_BLOCKS = 2;

    private static final long AFTER_FAILURE = Duration.ofMillis(150).toNanos();
    private static final long BEFORE_NEW_NODES = Duration.ofSeconds(5).toNanos();
    private static final long BEFORE_THE_SAME_NODES = Duration.ofSeconds(30).toNanos();

    private final Set<URI> finished = new HashSet<>();
    private final Set<URI> asked = new HashSet<>();
    private Optional<ProofReply.InBlock> found = Optional.empty();
    private int attempts;
    private int mostAttempts = FIRST_ATTEMPTS;
    private boolean askedAll;
    private boolean askedTwice;
    private long repliedAt;

    public Optional<ProofReply.InBlock> found() {
        return found;
    }

    public void record(URI node, ProofReply reply, long now, int nodes) {
        if (!goesOn(true, nodes)) {
            beginLateRound(nodes);
        }
        attempts++;
        repliedAt = now;
        // The pool falls back on a node that was asked already while the others are throttled.
        askedTwice |= !asked.add(node);
        if (reply instanceof ProofReply.InBlock block) {
            found = Optional.of(block);
        } else if (reply instanceof ProofReply.None) {
            finished.add(node);
        }
        if (asked.size() >= nodes) {
            askedAll = true;
            asked.retainAll(finished);
        }
    }

    /** A node that had nothing may have rebuilt its index since, or have been upgraded. */
    private void beginLateRound(int nodes) {
        mostAttempts = attempts + Math.min(nodes, LATE_ATTEMPTS);
        if (finished.size() >= nodes) {
            finished.clear();
            asked.clear();
        }
    }

    /** Whether some node has yet to give one, or to say that it has none. */
    boolean isIncomplete(int nodes) {
        return found.isEmpty() && finished.size() < nodes;
    }

    /** Whether to ask on. {@code needed} is whether the verdict depends on it, and not only the receipt. */
    public boolean goesOn(boolean needed, int nodes) {
        return isIncomplete(nodes) && attempts < (needed ? mostAttempts : Witnesses.NEEDED);
    }

    /** How long until another round is worth its requests. */
    long nextLateAttemptIn(long now) {
        return Math.max(0, repliedAt + (askedAll ? BEFORE_THE_SAME_NODES : BEFORE_NEW_NODES) - now);
    }

    /**
     * Asks the next node.
     *
     * @param closedAt a height at which the nonce was closed
     * @param openAt one at which it was open, or {@code closedAt} if no block is to be looked through
     */
    public Next next(List<SignedTransition> versions, long openAt, long closedAt, long now, int nodes) {
        long dueIn =
                askedAll || askedTwice ? repliedAt + AFTER_FAILURE * Math.min(attempts, FIRST_ATTEMPTS / 2) - now : 0;
        if (dueIn > 0) {
            return new Next.Pause(Duration.ofNanos(dueIn));
        }
        int most = Kinds.lane(versions.get(0)).isOfAddress() ? MOST_WHOLE_BLOCKS : MOST_BLOCKS;
        long blocks = finished.size() < LOOKERS ? Math.min(most, closedAt - openAt) : 0;
        return new Next.Prove(versions, Set.copyOf(asked), closedAt, (int) blocks);
    }
}
