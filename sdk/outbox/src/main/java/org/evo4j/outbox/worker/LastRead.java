package org.evo4j.outbox.worker;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.evo4j.client.settle.LaneState;
import org.evo4j.client.settle.Settlement;
import org.evo4j.client.spi.Engine;
import org.evo4j.kind.Lane;
import org.evo4j.outbox.store.LaneRows;
import org.evo4j.outbox.store.Row;
import org.evo4j.proof.BlockInfo;

/**
 * The nonces that a lane's last step started from, and when a step may start from them again. That is as safe as a step that
 * was slow between its read and its next act.
 */
final class LastRead {
    private static final Duration LONGEST = Duration.ofMillis(500);

    private final WorkerContext context;
    private final Lane lane;
    private Optional<LaneState> nonces = Optional.empty();
    private boolean reused;
    private long provedHeight;
    private volatile long currentUntil;

    LastRead(WorkerContext context, Lane lane) {
        this.lane = lane;
        this.context = context;
        this.currentUntil = context.now();
    }

    void note(LaneState used) {
        nonces = Optional.of(used);
    }

    /** For a step that only stores a verdict which rests on a proof of its own. */
    Optional<LaneState> forVerdict() {
        return nonces;
    }

    /** Notes that the lane's only write has just been proved. Until the next block is due, a read would show no newer one. */
    void proved(long height) {
        provedHeight = height;
        currentUntil = context.now()
                + Math.min(
                        LONGEST.toNanos(),
                        context.blocks().interval().orElse(Duration.ZERO).toNanos() / 2);
    }

    /** How much longer a write that is submitted can follow that one without a read, if at all. Any thread may ask. */
    Optional<Duration> left() {
        long left = currentUntil - context.now();
        return left > 0 ? Optional.of(Duration.ofNanos(left)) : Optional.empty();
    }

    /** For a step that only signs one create. It serves once, so every second step reads. */
    Optional<LaneState> takeForCreate(LaneRows.Load load, LaneRows queries) {
        boolean usable = left().isPresent()
                && !reused
                && risksOnlyTime()
                && context.engine().newestBlock().filter(this::isTheProvedBlock).isPresent()
                && load.inFlight().isEmpty()
                && load.watched().isEmpty()
                && load.queued().isEmpty()
                && isOneCreate(queries.readyUnsigned(2, List.of()));
        currentUntil = context.now();
        reused = usable;
        return nonces.filter(any -> usable);
    }

    /** Another worker may write in the lane from now on. */
    void forget() {
        nonces = Optional.empty();
        currentUntil = context.now();
    }

    /** Another writer may have spent the next nonces in that block. Only a block's proof would then show that the create never ran. */
    private boolean risksOnlyTime() {
        Engine engine = context.engine();
        return engine.isSoleWriter(lane.ownerId())
                || (engine.blockProofs() != Settlement.BlockProofs.NEVER && engine.provesBlocks());
    }

    /** An upgrade in that very block changes what must be signed. */
    private boolean isTheProvedBlock(BlockInfo newest) {
        return newest.height() == provedHeight
                && nonces.filter(read -> read.protocol().equals(newest.protocol()))
                        .isPresent();
    }

    private static boolean isOneCreate(List<Row> rows) {
        return rows.size() == 1 && isCreate(rows.get(0));
    }

    private static boolean isCreate(Row row) {
        return row.damage().isEmpty()
                && row.intent().lane().contractId().isPresent()
                && row.intent().documentId().isEmpty()
                && row.intent().earlierKey().isEmpty()
                && row.steps().isEmpty()
                && !row.bindsNonce();
    }
}
