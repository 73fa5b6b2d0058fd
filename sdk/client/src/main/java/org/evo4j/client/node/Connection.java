package org.evo4j.client.node;

import io.grpc.Channel;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The channel to one node, which is replaced when it fails or goes silent. Times are readings of the monotonic clock. */
final class Connection {
    /** A channel that is still connecting gets this long, so that short timeouts do not keep it from ever finishing. */
    private static final long TIME_TO_CONNECT = Duration.ofSeconds(5).toNanos();

    private final URI address;
    private final Channels channels;

    /** Replaced channels, on which calls may still be running. */
    private final List<ManagedChannel> replaced = new ArrayList<>();

    private @Nullable ManagedChannel channel;
    private long openedAt;
    private boolean closed;

    Connection(URI address, Channels channels) {
        this.address = address;
        this.channels = channels;
    }

    /** Throws {@link NodeFailure} if there can be none. */
    synchronized Channel channel(long now) {
        if (closed) {
            throw new NodeFailure(NodeFailure.Kind.CUT_SHORT, "the connection is closed");
        }
        // After a failure gRPC refuses calls until its own backoff ends, which outlasts a short outage.
        if (channel != null && channel.getState(false) == ConnectivityState.TRANSIENT_FAILURE) {
            replace(channel);
        }
        if (channel == null) {
            try {
                channel = channels.open(address);
            } catch (IllegalArgumentException e) {
                throw new NodeFailure(NodeFailure.Kind.FAULT, "its address cannot be used: " + e.getMessage());
            }
            openedAt = now;
        }
        return channel;
    }

    /** A timeout is all that shows of a connection that a router has forgotten. */
    synchronized void timedOut(Channel used, long now) {
        if (channel != null
                && channel.equals(used)
                && (channel.getState(false) == ConnectivityState.READY || now - openedAt >= TIME_TO_CONNECT)) {
            replace(channel);
        }
    }

    synchronized void close() {
        closed = true;
        if (channel != null) {
            replace(channel);
        }
        replaced.forEach(ManagedChannel::shutdownNow);
    }

    /** Calls that are under way get until their deadlines. */
    private void replace(ManagedChannel old) {
        replaced.removeIf(ManagedChannel::isTerminated);
        replaced.add(old.shutdown());
        channel = null;
    }
}
