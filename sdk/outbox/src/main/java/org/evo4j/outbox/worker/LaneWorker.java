package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Evo4jException;
import org.evo4j.client.CancelledException;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.store.Lease;
import org.evo4j.value.Json;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Delivers one lane's writes in steps: read the nonce, settle what has closed, sign what fits, send what is due. A step
 * starts from the database alone, so a crash anywhere costs only the step. One thread at a time may use it.
 */
final class LaneWorker {
    private static final Logger LOG = LoggerFactory.getLogger(LaneWorker.class);
    private static final Duration SHORTEST_POLL = Duration.ofMillis(120);
    private static final Duration LONGEST_POLL = Duration.ofSeconds(2);
    private static final long KEYLESS_TURN = Duration.ofSeconds(5).toNanos();

    private final WorkerContext context;
    private final Lane lane;
    private final Map<Long, Step.Tracked> tracked = new HashMap<>();
    private final Closing closing = new Closing();
    private @Nullable Lease lease;
    private long progressAt;
    private int failures;
    private volatile @Nullable String lastFailure;

    LaneWorker(WorkerContext context, Lane lane) {
        this.context = context;
        this.lane = lane;
        this.progressAt = context.now();
    }

    /** Returns the pause before the next step, or nothing once the lane has no work under way. */
    Optional<Duration> step() {
        try {
            Optional<Duration> pause = attempt();
            failures = 0;
            lastFailure = null;
            return pause;
        } catch (Lease.Superseded e) {
            LOG.debug("A step of lane {} starts over: {}", lane, e.getMessage());
            lease = null;
        } catch (CancelledException e) {
            lastFailure = e.getMessage();
            return Optional.of(LONGEST_POLL);
        } catch (RuntimeException e) {
            failures++;
            lastFailure = Json.printable(String.valueOf(e.getMessage()));
            // The first failure is worth a warning, and then each doubling, so that an outage does not flood the log.
            LOG.atLevel(Integer.bitCount(failures) == 1 ? Level.WARN : Level.DEBUG)
                    .setCause(e instanceof Evo4jException ? null : e)
                    .log("Delivery for {} failed {} times in a row and will go on: {}", lane, failures, lastFailure);
        }
        return Optional.of(SHORTEST_POLL.multipliedBy(1L << Math.min(failures, 5)));
    }

    Optional<String> lastFailure() {
        return Optional.ofNullable(lastFailure);
    }

    void release() {
        if (lease != null) {
            lease.release();
            lease = null;
        }
    }

    private Optional<Duration> attempt() {
        if (lease == null) {
            lease = Lease.claim(context.store(), lane, context.lease()).orElse(null);
            if (lease == null) {
                tracked.clear();
                return Optional.empty();
            }
            context.engine().raiseVerifiedHeight(context.store().verifiedHeight());
        }
        lease.renewIfDue();
        boolean canSign = context.authors().containsKey(lane.ownerId());
        Lease.Load load = lease.load(canSign);
        boolean active = load.ready() || !load.inFlight().isEmpty();
        if (active || !load.watched().isEmpty()) {
            Step step = new Step(context, lane, lease, load, tracked);
            boolean busy = run(step);
            active |= !step.rows().isEmpty();
            if (step.hasChanged() || busy) {
                progressAt = context.now();
                return Optional.of(step.rows().isEmpty() ? Duration.ZERO : SHORTEST_POLL);
            }
        }
        if (active && !canSign && context.now() - progressAt > KEYLESS_TURN) {
            release(); // the lane may need a signature, so a worker that has the key gets its chance
            return Optional.of(LONGEST_POLL);
        }
        if (active) {
            // Polls thin out the longer a block takes, which keeps them to a few for each block on any network.
            Duration pause = Duration.ofNanos((context.now() - progressAt) / 3);
            // The lease must outlast the pause, or two workers would trade the lane and neither see a write get stuck.
            lease.renewIfDue();
            return Optional.of(Collections.max(List.of(
                    SHORTEST_POLL,
                    Collections.min(List.of(pause, LONGEST_POLL, context.lease().dividedBy(3))))));
        }
        if (lease.promoteOverlooked()) {
            return Optional.of(Duration.ZERO);
        }
        release();
        return Optional.empty();
    }

    /** Returns whether some settlement has more to do than wait for a block. */
    private boolean run(Step step) {
        Settling settling = new Settling(step);
        Signing signing = new Signing(step, closing);
        settling.judge();
        signing.renew();
        settling.exchange(); // what is already stored goes out even while the signer is down
        if (!settling.awaitsStillLane()) {
            signing.fillWindow();
            settling.exchange();
        }
        return settling.isBusy();
    }
}
