package org.evo4j.outbox.worker;

import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import org.evo4j.client.settle.StateProof;
import org.evo4j.client.spi.Engine;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** How an outbox hears of new blocks: by a few requests that nodes hold until a block has a write. All lanes share them. */
public final class BlockWatch {
    /** A held request takes one of the ten calls that a gateway serves a connection at once, so there is about one for each node. */
    private static final int LEAST_OPEN = 2;

    private static final Duration LOOK_EVERY = Duration.ofMillis(250);

    private final Engine engine;
    private final Executor threads;
    private final Set<Request> open = ConcurrentHashMap.newKeySet();
    private @Nullable BlockInfo newest;
    private Optional<Duration> interval = Optional.empty();

    private long lastLook;
    private long looksAbove = -1;

    /** One wait at one node. */
    final class Request extends FutureTask<Optional<StateProof>> {
        final URI node;
        final SignedTransition version;
        private final Runnable onEnd;

        private Request(Engine.ResultPoll poll, SignedTransition version, Runnable onEnd) {
            super(poll::await);
            this.node = poll.node();
            this.version = version;
            this.onEnd = onEnd;
        }

        /** The proof of the write's target, if the node has answered with one. */
        Optional<StateProof> proof() {
            try {
                return isDone() ? get() : Optional.empty();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return Optional.empty();
            } catch (ExecutionException e) {
                LoggerFactory.getLogger(BlockWatch.class).debug("The wait for {} failed", version, e.getCause());
                return Optional.empty();
            }
        }

        @Override
        protected void done() {
            open.remove(this);
            if (!isCancelled()) {
                onEnd.run();
            }
        }
    }

    public BlockWatch(Engine engine, Executor threads) {
        this.engine = engine;
        this.threads = threads;
    }

    /** Whether no more requests may be started now. */
    boolean isFull() {
        return open.size() >= Math.max(LEAST_OPEN, engine.nodesInUse());
    }

    /** Starts a wait for these bytes, if possible at a node that has none and is not among {@code passOver}. */
    Optional<Request> start(Step step, SignedTransition version, Set<URI> passOver, Runnable onEnd) {
        Set<URI> avoided = new HashSet<>(passOver);
        open.forEach(other -> avoided.add(other.node));
        return step.session.poll(version, avoided).map(poll -> {
            Request request = new Request(poll, version, onEnd);
            open.add(request);
            threads.execute(request);
            return request;
        });
    }

    /**
     * The open requests may all be for writes that nodes have dropped. So the lanes without one take turns to look for a
     * block, which then wakes them all. Returns the nanoseconds until the caller's turn, or {@code longest} if that is sooner.
     */
    synchronized long untilTurnToLook(long longest) {
        long now = engine.time().nanoTime();
        if (engine.verifiedHeight() > looksAbove || lastLook - now < 0) {
            looksAbove = engine.verifiedHeight();
            lastLook = now;
        }
        long spacing = Math.max(
                LOOK_EVERY.toNanos(), engine.requestSpacing().multipliedBy(3).toNanos());
        if (lastLook + spacing - now >= longest) {
            return longest;
        }
        lastLook += spacing;
        return lastLook - now;
    }

    /** The time between blocks, by the two newest that were verified when this was asked. It is too long after an idle chain. */
    synchronized Optional<Duration> interval() {
        BlockInfo last = newest;
        engine.newestBlock().ifPresent(block -> {
            if (last != null && block.height() > last.height()) {
                interval = Optional.of(
                        Duration.between(last.time(), block.time()).dividedBy(block.height() - last.height()));
            }
            newest = block;
        });
        return interval;
    }
}
