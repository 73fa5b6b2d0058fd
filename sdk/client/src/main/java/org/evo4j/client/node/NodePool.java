package org.evo4j.client.node;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.TimeSource;
import org.evo4j.client.CancelledException;
import org.evo4j.client.NodeHealth;
import org.evo4j.client.RetryPolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The nodes of a network, and the choice of the next one to ask. */
public final class NodePool {
    /** Requests rotate over this many healthy nodes, so that connections are reused; the rest stand by. */
    public static final int WORKING_SET = 8;

    private static final Logger LOG = LoggerFactory.getLogger(NodePool.class);
    private static final long REFRESH_INTERVAL = Duration.ofMinutes(10).toNanos();
    private static final long OUTAGE_REFRESH_INTERVAL = Duration.ofSeconds(30).toNanos();
    private static final Duration LONGEST_WAIT_FOR_REFRESH = Duration.ofSeconds(2);

    private final NodeSource source;
    private final Lookups lookups;
    private final Channels channels;
    private final int requestsPerMinute;
    private final TimeSource time;
    private final RandomGenerator random;

    private volatile List<Node> nodes = List.of();
    private volatile long refreshedAt;
    private volatile boolean refreshFailed;
    private volatile boolean closed;
    private int turn;

    public NodePool(
            NodeSource source,
            Lookups lookups,
            Channels channels,
            int requestsPerMinute,
            TimeSource time,
            RandomGenerator random) {
        this.source = source;
        this.lookups = lookups;
        this.channels = channels;
        this.requestsPerMinute = requestsPerMinute;
        this.time = time;
        this.random = random;
    }

    /**
     * Picks a node, preferring a healthy one that is not among those tried. Gives nothing while all are throttled.
     *
     * @throws Evo4jException if no node is known, and their source fails
     */
    public Optional<Node> pick(Collection<URI> tried, CallDeadline deadline) {
        refreshIfDue(deadline);
        long now = time.nanoTime();
        synchronized (this) {
            List<Node> allowed =
                    nodes.stream().filter(node -> node.throttledFor(now) == 0).toList();
            List<Node> untried = allowed.stream()
                    .filter(node -> !tried.contains(node.address()))
                    .toList();
            List<Node> candidates = untried.isEmpty() ? allowed : untried;
            // Many listed nodes are dead for good, so one that has failed gives its place to one that stands by.
            List<Node> healthy = Stream.concat(
                            candidates.stream().filter(node -> !node.hasFailed()),
                            candidates.stream().filter(Node::hasFailed))
                    .filter(node -> node.backedOffFor(now) == 0)
                    .limit(WORKING_SET)
                    .toList();
            Optional<Node> choice = healthy.isEmpty()
                    ? candidates.stream().min(Comparator.comparingLong(node -> node.backedOffFor(now)))
                    : Optional.of(healthy.get(Math.floorMod(turn++, healthy.size())));
            choice.ifPresent(node -> node.picked(now));
            return choice;
        }
    }

    /** Picks one node by its address, unless it is throttled or no longer listed. */
    public synchronized Optional<Node> named(URI address) {
        long now = time.nanoTime();
        Optional<Node> found = find(address).filter(node -> node.throttledFor(now) == 0);
        found.ifPresent(node -> node.picked(now));
        return found;
    }

    /** Picks up to this many nodes at once, those that work first. It leaves the order of other picks alone. */
    List<Node> pickSeveral(int most, CallDeadline deadline) {
        refreshIfDue(deadline);
        return Stream.concat(
                        nodes.stream().filter(node -> !node.hasFailed()),
                        nodes.stream().filter(Node::hasFailed))
                .limit(most)
                .flatMap(node -> named(node.address()).stream())
                .toList();
    }

    /** Passes over a node that answered, but falsely. */
    public void backOff(URI address, String reason, RetryPolicy policy) {
        NodeFailure failure = new NodeFailure(NodeFailure.Kind.FAULT, reason);
        find(address).ifPresent(node -> node.failed(failure, policy.nodeBackoff(), time.nanoTime()));
    }

    /** How long until some node may be asked. */
    public Duration throttledFor() {
        long now = time.nanoTime();
        return Duration.ofNanos(
                nodes.stream().mapToLong(node -> node.throttledFor(now)).min().orElse(0));
    }

    /** The time between requests that keeps them within the nodes' limits. */
    public Duration spacing() {
        long now = time.nanoTime();
        double rate =
                nodes.stream().mapToDouble(node -> node.sustainableRate(now)).sum();
        return Duration.ofNanos((long) (1e9 / Math.max(1, rate)));
    }

    boolean allHaveFailedBut(Collection<URI> some) {
        return nodes.stream().allMatch(node -> node.hasFailed() || some.contains(node.address()));
    }

    public int size() {
        return nodes.size();
    }

    public List<NodeHealth> health() {
        long now = time.nanoTime();
        return nodes.stream().map(node -> node.health(now)).toList();
    }

    public void requireRunning() {
        if (closed) {
            throw new CancelledException("the client is closed");
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new CancelledException("the thread was interrupted");
        }
    }

    public synchronized void close() {
        closed = true;
        lookups.close();
        nodes.forEach(node -> node.connection.close());
    }

    private Optional<Node> find(URI address) {
        return nodes.stream().filter(node -> node.address().equals(address)).findFirst();
    }

    private boolean isDue() {
        long now = time.nanoTime();
        return nodes.isEmpty()
                || now - refreshedAt > REFRESH_INTERVAL
                || (now - refreshedAt > OUTAGE_REFRESH_INTERVAL
                        && (refreshFailed || nodes.stream().allMatch(node -> node.backedOffFor(now) > 0)));
    }

    /** Once nodes are known, one caller starts each refresh, and waits for it only briefly. */
    private void refreshIfDue(CallDeadline deadline) {
        requireRunning();
        if (!isDue() || !claimRefresh()) {
            return;
        }
        if (!source.remote()) {
            replace(source.nodes().get());
            return;
        }
        Duration longest = nodes.isEmpty()
                ? deadline.remaining()
                : Collections.min(
                        List.of(LONGEST_WAIT_FOR_REFRESH, deadline.remaining().dividedBy(4)));
        try {
            lookups.get(source.name(), source, () -> replace(source.nodes().get()), longest);
        } catch (Evo4jException e) {
            requireRunning();
            if (nodes.isEmpty()) {
                throw e;
            }
            refreshFailed = true;
            LOG.warn("Keeping the known nodes, since the list could not be refreshed: {}", e.getMessage());
        }
    }

    private synchronized boolean claimRefresh() {
        boolean due = isDue();
        refreshedAt = due ? time.nanoTime() : refreshedAt;
        return due;
    }

    /** Keeps the order and health of known nodes. New ones are shuffled, so that clients spread over the network. */
    private synchronized List<Node> replace(List<URI> listed) {
        requireRunning();
        Set<URI> unseen =
                listed.stream().map(Addresses::withoutSecrets).collect(Collectors.toCollection(LinkedHashSet::new));
        List<Node> next = new ArrayList<>();
        for (Node node : nodes) {
            if (unseen.remove(node.address())) {
                next.add(node);
            } else {
                node.connection.close();
            }
        }
        int kept = next.size();
        for (URI address : unseen) {
            next.add(
                    kept + random.nextInt(next.size() - kept + 1),
                    new Node(address, channels, requestsPerMinute, time.nanoTime()));
        }
        nodes = List.copyOf(next);
        refreshFailed = false;
        return nodes;
    }
}
