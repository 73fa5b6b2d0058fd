package org.evo4j.client.node;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.evo4j.client.NodeHealth;
import org.jspecify.annotations.Nullable;

/** One node: its connection, its health and its share of the rate limit. Times are readings of the monotonic clock. */
public final class Node {
    private static final long MINUTE = Duration.ofMinutes(1).toNanos();
    private static final int MOST_DOUBLINGS = 5;

    private final URI address;
    final Connection connection;
    private final int requestsPerMinute;
    private final Deque<Long> recentRequests = new ArrayDeque<>();

    private int failures;
    private boolean behind;
    private @Nullable String lastFailure;
    private long backedOffUntil;
    private long throttledUntil;

    Node(URI address, Channels channels, int requestsPerMinute, long now) {
        this.address = address;
        this.connection = new Connection(address, channels);
        this.requestsPerMinute = requestsPerMinute;
        this.backedOffUntil = now;
        this.throttledUntil = now;
    }

    public URI address() {
        return address;
    }

    /** Nanoseconds until the node may be asked at all. */
    synchronized long throttledFor(long now) {
        long own = requestsPerMinute > 0 && recentRequests.size() >= requestsPerMinute
                ? recentRequests.getFirst() + MINUTE - now
                : 0;
        return Math.max(0, Math.max(own, throttledUntil - now));
    }

    /**
     * The requests a second at which what is left of its limit lasts until the oldest request no longer counts. There is no
     * bound while most of the limit is left.
     */
    synchronized double sustainableRate(long now) {
        while (!recentRequests.isEmpty() && now - recentRequests.getFirst() >= MINUTE) {
            recentRequests.removeFirst();
        }
        return recentRequests.size() <= requestsPerMinute / 4
                ? Double.POSITIVE_INFINITY
                : Math.min(
                        requestsPerMinute / 60.0,
                        (requestsPerMinute - recentRequests.size()) * 1e9 / (recentRequests.getFirst() + MINUTE - now));
    }

    /** Nanoseconds until the node is preferred again. It is still asked if no other is better. */
    synchronized long backedOffFor(long now) {
        return Math.max(0, backedOffUntil - now);
    }

    synchronized boolean hasFailed() {
        return failures > 0;
    }

    synchronized void picked(long now) {
        if (requestsPerMinute > 0) {
            recentRequests.addLast(now);
            if (recentRequests.size() > requestsPerMinute) {
                recentRequests.removeFirst();
            }
        }
    }

    /** A node that is behind still answers, so only a fresh proof clears it. */
    synchronized void answered(long now) {
        if (!behind) {
            failures = 0;
            lastFailure = null;
            backedOffUntil = now;
        }
    }

    /** Notes that it has proved a block that is new enough. */
    public synchronized void provedFresh() {
        behind = false;
    }

    synchronized void failed(NodeFailure failure, Duration backoff, long now) {
        if (failure.kind() == NodeFailure.Kind.THROTTLED) {
            throttledUntil = now + failure.pause().toNanos();
        } else if (failure.kind().isNodesFault()) {
            backedOffUntil = now + (backoff.toNanos() << Math.min(failures++, MOST_DOUBLINGS));
            lastFailure = failure.describe();
            behind |= failure.kind() == NodeFailure.Kind.BEHIND;
        }
    }

    synchronized NodeHealth health(long now) {
        return new NodeHealth(
                address, throttledFor(now) == 0 && backedOffFor(now) == 0, failures, Optional.ofNullable(lastFailure));
    }
}
