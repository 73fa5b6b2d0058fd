package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One node of a {@link Devnet}. Faults set here change how it answers; it takes part in making blocks all the same. */
public final class DevnetNode {
    private static final int BLOCKS_CALLS_AN_HOUR = 30;

    final int number;
    final Mempool mempool;
    final NodePort port = new NodePort();

    /** The calls that the node has not answered yet, each with what a new block may let it do. */
    final Map<Call<?>, Runnable> held = new LinkedHashMap<>();

    private final Cluster cluster;
    private final Map<Fault, Double> rates = new EnumMap<>(Fault.class);
    private final Map<Rpc, Deque<Reply>> scripts = new EnumMap<>(Rpc.class);
    private final RateLimit rateLimit;
    private final RateLimit blocksRateLimit = new RateLimit(BLOCKS_CALLS_AN_HOUR, Duration.ofHours(1));
    private @Nullable Block frozenAt;
    private long requests;

    DevnetNode(Cluster cluster, int number) {
        this.cluster = cluster;
        this.number = number;
        this.mempool = new Mempool(cluster.settings.cacheSize());
        this.rateLimit = new RateLimit(cluster.settings.rateLimit(), Duration.ofMinutes(1));
    }

    /** Gives every call that the fault touches that fault, until it is cleared. */
    public DevnetNode fault(Fault fault) {
        return fault(fault, 1);
    }

    /** Gives this share of the calls that the fault touches, from 0 to 1, that fault. The seed decides which. */
    public DevnetNode fault(Fault fault, double rate) {
        requireRate(rate);
        synchronized (cluster.lock) {
            rates.compute(fault, (key, old) -> rate == 0 ? null : rate);
        }
        return this;
    }

    /** Queues answers for the next calls of a method, after any that are queued already. */
    public DevnetNode script(Rpc rpc, Reply... replies) {
        for (Reply reply : replies) {
            script(rpc, 1, reply);
        }
        return this;
    }

    /** Queues one answer for several calls of a method. */
    public DevnetNode script(Rpc rpc, int times, Reply reply) {
        if (!reply.suits(rpc)) {
            throw new IllegalArgumentException("that reply means nothing for " + rpc + "; see which calls it is for");
        }
        synchronized (cluster.lock) {
            scripts.computeIfAbsent(rpc, key -> new ArrayDeque<>()).addAll(Collections.nCopies(times, reply));
        }
        return this;
    }

    /** Makes the node serve the current block, however far the chain moves on, until {@link #clearFaults()}. */
    public DevnetNode freeze() {
        synchronized (cluster.lock) {
            frozenAt = view();
        }
        return this;
    }

    /** Empties the node's mempool and its cache of hashes, as a restart does. */
    public DevnetNode restart() {
        synchronized (cluster.lock) {
            mempool.clear();
        }
        return this;
    }

    /**
     * Makes the gRPC connections that are open now carry nothing for good, as when a router has forgotten them. New ones work.
     *
     * @throws IllegalStateException unless the network is on ports
     * @since 0.2.0
     */
    public DevnetNode silenceConnections() {
        port.silence();
        return this;
    }

    /**
     * Closes its gRPC connections, and each new one as soon as it is made, until {@link #clearFaults()}.
     *
     * @throws IllegalStateException unless the network is on ports
     * @since 0.2.0
     */
    public DevnetNode cutConnections() {
        port.cut();
        return this;
    }

    /** Removes its faults and scripts, and lets it catch up. */
    public DevnetNode clearFaults() {
        port.acceptAgain();
        synchronized (cluster.lock) {
            rates.clear();
            scripts.clear();
            frozenAt = null;
            followChain();
        }
        return this;
    }

    /** Returns how many calls it has received. */
    public long requests() {
        synchronized (cluster.lock) {
            return requests;
        }
    }

    /** Returns how many transitions wait in its mempool. */
    public int mempoolSize() {
        synchronized (cluster.lock) {
            return mempool.size();
        }
    }

    @Override
    public String toString() {
        return "node " + number;
    }

    static ByteString proTxHash(int number) {
        return BlockHashes.sha256(("node " + number).getBytes(UTF_8));
    }

    static void requireRate(double rate) {
        if (!(rate >= 0 && rate <= 1)) {
            throw new IllegalArgumentException("a fault's rate is from 0 to 1, not " + rate);
        }
    }

    /** Counts a call, and decides how to treat it. */
    Reply receive(Rpc rpc) {
        requests++;
        cluster.record.count(rpc);
        Deque<Reply> script = scripts.get(rpc);
        if (script != null && !script.isEmpty()) {
            return script.remove();
        }
        Set<Fault> faults = EnumSet.noneOf(Fault.class);
        rates.forEach((fault, rate) -> {
            if (fault.touches(rpc) && cluster.random.nextDouble() < rate) {
                faults.add(fault);
            }
        });
        return Reply.faults(faults);
    }

    void enforceRateLimits(Rpc rpc) {
        long now = cluster.timeline.nanoTime();
        rateLimit.count(now);
        if (rpc == Rpc.BLOCKS) {
            blocksRateLimit.count(now);
        }
    }

    /** Returns the latest block that the node knows. */
    Block view() {
        return frozenAt == null ? cluster.ledger.tip() : frozenAt;
    }

    /** Returns the block from which it serves one call. */
    Block view(Reply reply) {
        return frozenAt == null && reply.has(Fault.LAG)
                ? cluster.ledger.behind(1 + cluster.random.nextInt(Ledger.MAX_LAG))
                : view();
    }

    /** Returns the same for one of the calls that came with protocol 15, or refuses the call as an older node does. */
    Block viewWithBlockProofs(Reply reply, String method) {
        Block view = view(reply);
        if (reply.has(Fault.NO_BLOCK_PROOFS) || !view.info.protocol().hasBlockProofs()) {
            throw NodeErrors.of(Status.UNIMPLEMENTED, method + " needs protocol 15");
        }
        return view;
    }

    void followChain() {
        mempool.recheck(view());
        List.copyOf(held.values()).forEach(Runnable::run);
    }
}
