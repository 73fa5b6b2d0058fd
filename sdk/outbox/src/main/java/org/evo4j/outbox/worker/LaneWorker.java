package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.evo4j.Evo4jException;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.client.CancelledException;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.LaneRows;
import org.evo4j.outbox.store.Lease;
import org.evo4j.outbox.store.Superseded;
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
    private static final Duration KEYLESS_TURN = Duration.ofSeconds(5);

    /** A lane that has nothing to send rests. It then looks at the database often, and at the network rarely. */
    private static final Duration SHORTEST_REST = Duration.ofSeconds(1);

    private static final Duration LONGEST_REST = Duration.ofSeconds(12);

    private final WorkerContext context;
    private final Lane lane;
    private final LaneRows queries;
    private final Pausing pausing;
    private final LaneMemory memory = new LaneMemory();
    private final BlockWait blockWait;
    private final LastRead lastRead;
    private final boolean canSign;
    private @Nullable Lease lease;
    private volatile @Nullable Rest rest;
    private long progressAt;
    private int failures;
    private volatile @Nullable String lastFailure;

    /** A rest ends early if the lane's outline changes. */
    private record Rest(Object outline, long until) {}

    /** {@code onAnswer} runs on another thread when a node has ended the lane's wait for a block. */
    LaneWorker(WorkerContext context, Lane lane, Runnable onAnswer) {
        this.blockWait = new BlockWait(context, onAnswer);
        this.lastRead = new LastRead(context, lane);
        this.context = context;
        this.lane = lane;
        this.queries = new LaneRows(context.store(), lane);
        this.canSign = context.authors().containsKey(lane.ownerId());
        this.pausing = new Pausing(context, lane, canSign);
        progressAt = context.now();
    }

    /** Returns the time until the next step, or nothing once the lane has no work under way. */
    Optional<Duration> step() {
        try {
            return attempt();
        } catch (Superseded e) {
            LOG.debug("A step of lane {} starts over: {}", lane, e.getMessage());
            forgetLease();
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

    boolean isResting() {
        return rest != null;
    }

    /** Whether it has room for new rows, and would not look for them soon by itself. */
    boolean awaitsRows() {
        return blockWait.takesRows() || lastRead.left().isPresent();
    }

    /** Ends its wait for a block, since a person has decided something. Any thread may call it. */
    void endWait() {
        blockWait.end();
    }

    /** Whether it should take a step now that a block of this height is verified. */
    boolean awaitsBlock(long height) {
        return blockWait.endsAt(height);
    }

    void release() {
        if (lease != null) {
            lease.release();
        }
        forgetLease();
    }

    private void forgetLease() {
        lease = null;
        blockWait.cancel();
        lastRead.forget();
    }

    private Optional<Duration> attempt() {
        long started = context.now();
        Rest resting = rest;
        if (resting != null
                && resting.until() - started > 0
                && resting.outline().equals(queries.load(canSign).outline())) {
            return Optional.of(min(SHORTEST_REST, Duration.ofNanos(resting.until() - started)));
        }
        rest = null;
        boolean claims = lease == null;
        if (lease == null) {
            lease = Lease.claim(context.store(), lane, context.settings().lease())
                    .orElse(null);
            if (lease == null) {
                return Optional.empty();
            }
        }
        lease.renewIfDue();
        Optional<Duration> waiting = blockWait.left(() -> queries.isReady(canSign));
        if (waiting.isPresent()) {
            return waiting.map(this::withinLease);
        }
        LaneRows.Load load = queries.load(canSign);
        if (load.isEmpty()) {
            pausing.resume(lease, load);
            if (queries.promoteOverlooked()) {
                return Optional.of(Duration.ZERO);
            }
            Optional<Duration> kept = lastRead.left();
            if (kept.isEmpty()) {
                release();
            }
            return kept;
        }
        Optional<String> restarted =
                context.devnet().check(load.ready() || !load.inFlight().isEmpty(), failures == 1);
        if (restarted.isPresent()) {
            lastFailure = null;
            pausing.pause(lease, load, new LanePaused(LanePause.Reason.DEVNET_RESTARTED, restarted.get()), 0);
            return Optional.of(rest(load, started));
        }
        if (claims) {
            context.engine().raiseVerifiedHeight(context.store().verifiedHeight());
        }
        try {
            return Optional.of(deliver(lease, load, started));
        } catch (NodesUnavailableException | UpgradeRequiredException e) {
            if (failures < 2 && load.lane().pause().isEmpty()) {
                throw e;
            }
            lastFailure = null;
            pausing.pause(lease, load, pausing.causeOf(e), 0);
            return Optional.of(rest(load, started));
        }
    }

    private Duration deliver(Lease held, LaneRows.Load load, long started) {
        // The process that resumes a payment need not repeat the declaration under which it was submitted.
        if (lane.contractId().isEmpty()
                && !context.engine().isSoleWriter(lane.ownerId())
                && queries.reliesOnSoleWriter()) {
            context.engine().declareSoleWriter(lane.ownerId());
        }
        if (concludeAlone(held, load)) {
            return Duration.ZERO;
        }
        Step step = new Step(context, lane, held, queries, load, memory, lastRead.takeForCreate(load, queries));
        lastRead.note(step.nonces);
        Settling settling = new Settling(step);
        Optional<LanePaused> trouble = run(step, settling);
        failures = 0;
        lastFailure = null;
        if (trouble.isPresent()) {
            pausing.pause(held, load, trouble.get(), step.nonces.height());
        } else if (pausing.resume(held, load)) {
            step.restartClocks();
            progressAt = context.now();
        }
        boolean halted = trouble.filter(cause -> cause.reason == LanePause.Reason.CHAIN_HALTED
                        || cause.reason == LanePause.Reason.NO_BLOCK_PROOFS)
                .isPresent();
        boolean awaitsRoom =
                trouble.isEmpty() && load.ready() && context.since(progressAt).compareTo(LONGEST_REST) < 0;
        boolean underWay = !halted && (!step.active().isEmpty() || awaitsRoom);
        if (step.hasChanged() || (underWay && settling.isBusy())) {
            progressAt = context.now();
            return step.rows().isEmpty() ? Duration.ZERO : awaitBlock(step, trouble);
        }
        if (!underWay) {
            return rest(load, started);
        }
        if (!canSign && context.since(progressAt).compareTo(KEYLESS_TURN) > 0) {
            release(); // the lane may need a signature, so a worker that has the key gets its chance
            return LONGEST_POLL;
        }
        held.renewIfDue();
        return awaitBlock(step, trouble);
    }

    /** A lane's only write needs no read if the node that it waited at has proved it. Returns whether that was so. */
    private boolean concludeAlone(Lease held, LaneRows.Load load) {
        Optional<BlockWait.Proved> proved = blockWait.takeProof();
        if (proved.isEmpty()
                || lastRead.forVerdict().isEmpty()
                || load.inFlight().size() != 1
                || !load.watched().isEmpty()
                || load.lane().pause().isPresent()) {
            return false;
        }
        Step step = new Step(context, lane, held, queries, load, memory, lastRead.forVerdict());
        new Settling(step).conclude(proved.get());
        if (step.hasChanged()) {
            progressAt = context.now();
            lastRead.proved(proved.get().proof().height());
        }
        return step.hasChanged();
    }

    private Duration awaitBlock(Step step, Optional<LanePaused> trouble) {
        return trouble.isPresent() ? poll() : withinLease(blockWait.after(step, poll()));
    }

    /** The lease must outlast a wait, or two workers would trade the lane and neither see a write get stuck. */
    private Duration withinLease(Duration wait) {
        return min(wait, context.settings().lease().dividedBy(3));
    }

    private Optional<LanePaused> run(Step step, Settling settling) {
        Signing signing = new Signing(step);
        try {
            LostCommits.check(step);
            settling.judge();
            memory.closing.parkUnclosed(step);
            memory.haltWatch.check(step);
            settling.exchange(); // what is already stored goes out even while the signer is down
            signing.renew();
            memory.holding.release(step, signing);
            if (!settling.awaitsStillLane()) {
                new Window(step, signing).fill();
            }
            settling.exchange();
            if (step.hasChanged()) {
                context.balances().readIfDue(step);
            }
            return Optional.empty();
        } catch (LanePaused trouble) {
            return Optional.of(trouble);
        }
    }

    /** Polls thin out the longer a block takes, and as the nodes' rate limits come near. */
    private Duration poll() {
        Duration wanted = max(
                context.since(progressAt).dividedBy(3),
                context.engine().requestSpacing().multipliedBy(3));
        return max(SHORTEST_POLL, withinLease(min(wanted, LONGEST_POLL)));
    }

    /** The lane is handed back meanwhile, since another process may not have this one's trouble. */
    private Duration rest(LaneRows.Load load, long started) {
        release();
        rest = new Rest(
                load.outline(),
                started
                        + max(SHORTEST_REST, min(context.since(progressAt), LONGEST_REST))
                                .toNanos());
        return SHORTEST_REST;
    }

    private static Duration min(Duration first, Duration second) {
        return Collections.min(List.of(first, second));
    }

    private static Duration max(Duration first, Duration second) {
        return Collections.max(List.of(first, second));
    }
}
