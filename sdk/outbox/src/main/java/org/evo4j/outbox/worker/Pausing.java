package org.evo4j.outbox.worker;

import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.evo4j.Evo4jException;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.store.LaneRows;
import org.evo4j.outbox.store.Lease;
import org.evo4j.value.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stores why a lane waits, and says so when that begins and ends. */
final class Pausing {
    private static final Logger LOG = LoggerFactory.getLogger(Pausing.class);

    private final WorkerContext context;
    private final Lane lane;
    private final boolean canSign;

    Pausing(WorkerContext context, Lane lane, boolean canSign) {
        this.context = context;
        this.lane = lane;
        this.canSign = canSign;
    }

    /** The pause that failing reads call for. */
    LanePaused causeOf(Evo4jException failure) {
        LanePause.Reason reason = failure instanceof NodesUnavailableException outage
                ? switch (context.engine().outageOf(outage)) {
                    case NO_QUORUM_KEY -> LanePause.Reason.NO_QUORUM_KEY;
                    case OLD_BLOCKS -> LanePause.Reason.CHAIN_HALTED;
                    case NO_ANSWER -> LanePause.Reason.NO_NODES;
                }
                : LanePause.Reason.UPGRADE_NEEDED;
        return new LanePaused(reason, failure.getMessage());
    }

    void pause(Lease lease, LaneRows.Load load, LanePaused cause, long height) {
        Optional<LanePause> stored = load.lane().pause();
        LanePause pause = new LanePause(
                lane.ownerId(),
                lane.contractId(),
                cause.reason,
                Json.printable(String.valueOf(cause.getMessage())),
                stored.map(LanePause::since)
                        .orElseGet(() -> context.engine().time().now().truncatedTo(ChronoUnit.MILLIS)));
        if (!stored.equals(Optional.of(pause))) {
            lease.setPause(Optional.of(pause), height);
        }
        if (!stored.map(LanePause::reason).equals(Optional.of(cause.reason))) {
            LOG.warn("{}", pause);
            context.listener().onPaused(pause);
        }
    }

    /** Ends the pause, if there is one and this process can tell that it is over. Returns whether it did. */
    boolean resume(Lease lease, LaneRows.Load load) {
        Optional<LanePause> ended = load.lane().pause().filter(pause -> canSign || !needsAKey(pause.reason()));
        ended.ifPresent(pause -> {
            lease.setPause(Optional.empty(), 0);
            LOG.info(
                    "The writes of {} go on, after a pause for {}",
                    lane,
                    pause.reason().label());
            context.listener().onResumed(pause);
        });
        return ended.isPresent();
    }

    private static boolean needsAKey(LanePause.Reason reason) {
        return TokenHolds.isCause(reason)
                || reason == LanePause.Reason.NO_KEY
                || reason == LanePause.Reason.NONCES_BLOCKED
                || reason == LanePause.Reason.SIGNER_FAILING
                || reason == LanePause.Reason.UPGRADE_NEEDED;
    }
}
