package org.evo4j.client.state;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.evo4j.TimeSource;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.proof.BlockInfo;
import org.jspecify.annotations.Nullable;

/** Keeps a client's view of the chain from going back, so that it reads its own writes and no old proof fools it. */
public final class Freshness {
    private final TimeSource time;
    private final Duration tolerance;
    private @Nullable BlockInfo newest;
    private long floor;

    public Freshness(TimeSource time, Duration tolerance) {
        this.time = time;
        this.tolerance = tolerance;
    }

    /** The least height that an answer to a request made now may have. */
    public synchronized long floor() {
        return floor;
    }

    /** Raises the floor to a height that was verified earlier, by this process or another. */
    public synchronized void raiseFloor(long height) {
        floor = Math.max(floor, height);
    }

    public synchronized Optional<BlockInfo> newest() {
        return Optional.ofNullable(newest);
    }

    /** Accepts a block, given the floor from before the request: answers to parallel requests may overtake each other. */
    synchronized void accept(BlockInfo block, long floorAtRequest) {
        if (block.height() < floorAtRequest) {
            throw new NodeFailure(
                    NodeFailure.Kind.BEHIND,
                    "it answers at height " + block.height() + ", below the verified height " + floorAtRequest);
        }
        Instant now = time.now();
        if (Duration.between(block.time(), now).abs().compareTo(tolerance) > 0) {
            throw new NodeFailure(
                    block.time().isAfter(now) ? NodeFailure.Kind.SLOW_CLOCK : NodeFailure.Kind.BEHIND,
                    "its block time " + block.time() + " is over " + tolerance.toMinutes()
                            + " minutes from this machine's clock, " + now);
        }
        if (newest == null || block.height() >= newest.height()) {
            newest = block;
        }
        raiseFloor(block.height());
    }
}
