package org.evo4j.outbox.worker;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.evo4j.kind.Lane;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The recurring work that belongs to no lane. It has a thread of its own, so that a slow listener holds up no delivery. */
public final class Upkeep {
    private static final Logger LOG = LoggerFactory.getLogger(Upkeep.class);
    private static final long PURGE_INTERVAL = Duration.ofMinutes(10).toNanos();

    private final WorkerContext context;
    private final Runnable poller;
    private final Map<Lane, Long> noted = new ConcurrentHashMap<>();
    private volatile @Nullable String lastFailure;
    private long nextPurge;

    Upkeep(WorkerContext context, Runnable poller) {
        this.context = context;
        this.poller = poller;
        this.nextPurge = context.now();
    }

    void run(boolean purges) {
        try {
            noteDirectNonces();
            poller.run();
            context.devnet().checkIfSubmitted();
            if (purges) {
                purge();
            }
            lastFailure = null;
        } catch (RuntimeException e) {
            if (lastFailure == null) {
                LOG.warn("The outbox's upkeep failed, and will be tried again: {}", e.getMessage());
            }
            lastFailure = String.valueOf(e.getMessage());
        }
    }

    Optional<String> lastFailure() {
        return Optional.ofNullable(lastFailure);
    }

    /** After a restart, nonces that the client spent by itself would look like commits that the database has lost. */
    public void noteDirectNonces() {
        context.engine().directNonces().forEach((lane, nonce) -> {
            if (noted.getOrDefault(lane, 0L) < nonce) {
                noted.put(
                        lane,
                        Math.min(
                                nonce,
                                context.store()
                                        .raiseKnownNonce(
                                                lane, known -> context.engine().accountedFrom(lane, known))));
            }
        });
    }

    /** Stores a nonce that a sole writer's client has taken, before its bytes can leave. */
    void storeDirectNonce(Lane lane, long nonce) {
        if (context.engine().isSoleWriter(lane.ownerId()) && !context.devnet().hasRestarted()) {
            context.store().noteSigned(lane, nonce);
            noteDirectNonces();
        }
    }

    /** A key is forgotten only once the chain's clock agrees, since forgetting it early could repeat a write. */
    private void purge() {
        context.engine()
                .newestBlock()
                .filter(any -> context.now() - nextPurge >= 0)
                .ifPresent(block -> {
                    Instant now = Collections.min(
                            List.of(block.time(), context.engine().time().now()));
                    boolean more =
                            context.store().purge(now.minus(context.settings().retention()));
                    nextPurge = context.now() + (more ? 0 : PURGE_INTERVAL);
                });
    }
}
