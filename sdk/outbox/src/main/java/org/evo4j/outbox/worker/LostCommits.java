package org.evo4j.outbox.worker;

import java.util.List;
import java.util.Optional;
import org.evo4j.client.settle.Finding;
import org.evo4j.client.settle.Next;
import org.evo4j.nonce.NonceState;
import org.evo4j.outbox.store.LaneRecord;
import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices that the database has lost commits, as after a failover or a restore. A sole writer stores each nonce before it
 * sends anything under it, so a spent nonce that is not stored shows the loss.
 */
final class LostCommits {
    private static final Logger LOG = LoggerFactory.getLogger(LostCommits.class);

    private static final String PROBLEM =
            "the identity has spent nonces that this database does not know of, as after a failover or a restore,"
                    + " so the write may have run already; look for its effect, then record whether it ran";

    private LostCommits() {}

    /** Parks every write of the lane that has yet to be signed, since the lost commits may have held any of them. */
    static void check(Step step) {
        LaneRecord lane = step.load.lane();
        if (!step.context.engine().isSoleWriter(step.lane.ownerId())) {
            lane.knownNonce().ifPresent(outdated -> step.lease.setNonces(Optional.empty(), lane.doubtfulNonce()));
            return;
        }
        long tip = step.nonces.nonces().tip();
        long highest = Math.max(withDirectNonces(step, tip), step.memory.highestStored);
        if (lane.knownNonce().isEmpty()) {
            long inFlight = step.rows().stream()
                    .filter(step::isOpen)
                    .mapToLong(Row::nonce)
                    .max()
                    .orElse(0);
            step.lease.setNonces(Optional.of(Math.max(highest, inFlight)), lane.doubtfulNonce());
            return;
        }
        long known = lane.knownNonce().get();
        if (step.memory.highestStored <= known && accountsFor(step, known, tip)) {
            if (tip > known) {
                step.lease.setNonces(Optional.of(tip), lane.doubtfulNonce());
            }
            return;
        }
        LOG.warn(
                "Lane {} has used nonce {}, and the database knows only {}; its unsigned writes are parked",
                step.lane,
                highest,
                known);
        step.context.store().placeNew();
        for (List<Row> rows = step.queries.unsigned(); !rows.isEmpty(); rows = step.queries.unsigned()) {
            step.save(rows.stream().map(LostCommits::parked).toList());
        }
        step.markDoubtful(highest);
    }

    /**
     * Reserves nonces whose spending would show a loss. A sole writer passes over those that its client prepared and left
     * unspent, since a copy of the database takes them for the client's. Only if they fill the window does it use the last.
     */
    static List<Long> reserveNonces(Step step, int most) {
        if (!step.context.engine().isSoleWriter(step.lane.ownerId())) {
            return step.session.reserve(step.context.store(), most);
        }
        List<Long> free = step.session.reserve(step.context.store(), NonceState.WINDOW);
        long known = highestSigned(step);
        long last = step.nonces.nonces().highestAccepted();
        return free.stream()
                .filter(nonce -> nonce > known || nonce == last || step.isShared(nonce))
                .limit(most)
                .toList();
    }

    /** The highest nonce that was spent, or that a sole writer had signed anything under, when the step began. */
    static long highestSigned(Step step) {
        return withDirectNonces(
                step, step.load.lane().knownNonce().orElse(step.nonces.nonces().tip()));
    }

    private static long withDirectNonces(Step step, long known) {
        return step.context.engine().accountedFrom(step.lane, known);
    }

    /** Whether every spent nonce in a range went to the client's own writes, or to bytes that came signed. */
    private static boolean accountsFor(Step step, long known, long tip) {
        long nonce = known;
        while (nonce < tip) {
            long direct = withDirectNonces(step, nonce);
            nonce = Math.max(direct, nonce + 1);
            if (nonce > direct && !step.nonces.isOpen(nonce) && !step.queries.hasNonce(nonce)) {
                return false;
            }
        }
        return true;
    }

    /** Whether a write that has lost its nonce may have run all the same, in commits that the database has lost. */
    static boolean mayHaveRun(Step step, Row row, Next.Done done) {
        // Bytes from lost commits can still be in a mempool when the same write is signed again.
        return row.nonce() <= step.doubtfulNonce()
                || (done.finding() == Finding.NONCE_SPENT
                        && done.basis() == Next.Basis.IN_NO_BLOCK
                        && !row.mayHavePassedNonceOn()
                        && step.context.engine().isSoleWriter(step.lane.ownerId())
                        && step.history(row).othersUnder().apply(row.nonce()).isEmpty());
    }

    static Row parked(Row row) {
        return row.with(
                Phase.PARKED, Progress.of(Finding.UNDECIDABLE, Optional.empty()).withProblem(PROBLEM));
    }
}
