package org.evo4j.client.settle;

import java.net.URI;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.consensus.ConsensusError;

/** Decides when nodes' word counts: when three fresh nodes say the same, or all nodes do. */
public final class Witnesses {
    public static final int NEEDED = 3;

    /** Whether a node was at the newest verified block after it spoke. */
    public enum Status {
        FRESH,
        STALE,
        UNREACHABLE
    }

    private final Map<URI, Status> statuses = new HashMap<>();

    public void note(URI node, Status status) {
        statuses.put(node, status);
    }

    /** A node that speaks again is probed again. */
    void forget(URI node) {
        statuses.remove(node);
    }

    boolean isStale(URI node) {
        return statuses.get(node) == Status.STALE;
    }

    /** How many of a network's nodes could be heard, which leaves out those that are proved to be behind. */
    int eligible(int nodes) {
        return nodes - (int) statuses.keySet().stream().filter(this::isStale).count();
    }

    /** However many nodes are behind, one alone decides only if there is no other. */
    int needed(int nodes) {
        return Math.max(Math.min(2, nodes), Math.min(NEEDED, eligible(nodes)));
    }

    int fresh(Collection<URI> speakers) {
        return (int) speakers.stream()
                .filter(node -> statuses.get(node) == Status.FRESH)
                .count();
    }

    public boolean confirm(Collection<URI> speakers, int nodes) {
        return speakers.size() >= nodes || fresh(speakers) >= needed(nodes);
    }

    Optional<URI> unprobed(Collection<URI> speakers) {
        return speakers.stream().filter(node -> !statuses.containsKey(node)).findFirst();
    }

    /** The error whose code most nodes gave, with the detail that most gave. */
    public static Optional<ConsensusError> commonest(Collection<ConsensusError> errors) {
        return errors.stream()
                .max(Comparator.<ConsensusError>comparingLong(error -> errors.stream()
                                .filter(other -> other.code() == error.code())
                                .count())
                        // Proofs can check an error about keys or credits, so it wins a tie.
                        .thenComparing(error -> error.isAboutSignature() || error.isAboutCredits())
                        .thenComparingInt(error -> Collections.frequency(errors, error)));
    }
}
