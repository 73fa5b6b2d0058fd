package org.evo4j.testkit;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.proof.BlockInfo;
import org.evo4j.testkit.chain.Expiry;
import org.evo4j.testkit.chain.Rules;
import org.evo4j.testkit.chain.State;
import org.evo4j.testkit.chain.Submission;
import org.evo4j.testkit.chain.Verdict;
import org.jspecify.annotations.Nullable;

/** The nodes and the chain that they agree on. Everything in a network is guarded by {@link #lock}. */
final class Cluster {
    private static final Duration IDLE_BLOCK_TIME = Duration.ofMinutes(3);

    final Object lock = new Object();
    final Settings settings;
    final Timeline timeline;
    final SplittableRandom random;
    final Quorums quorums = new Quorums();
    final Ledger ledger;
    final ChainRecord record;
    final List<DevnetNode> nodes;

    private final List<Submission> gossip = new ArrayList<>();
    private Runnable cancelTick = () -> {};
    private boolean blockIsDue;
    private boolean paused;

    Cluster(Settings settings, Function<BlockInfo, State> genesis) {
        this.settings = settings;
        timeline = settings.virtualTime() ? new VirtualTimeline(lock) : new RealTimeline(lock);
        random = new SplittableRandom(settings.seed());
        BlockInfo first = Ledger.first(timeline.now(), settings.protocol(), settings.chainId());
        ledger = new Ledger(block(first, genesis.apply(first), List.of(), null), settings.historyLimit());
        record = new ChainRecord(lock, ledger, settings.historyLimit());
        nodes = IntStream.range(0, settings.nodes())
                .mapToObj(i -> new DevnetNode(this, i))
                .toList();
    }

    /** Passes a transition to the other nodes. It reaches them just before the next block. */
    void spread(Submission submission) {
        gossip.add(submission);
        if (!blockIsDue) {
            plan();
        }
    }

    void setPaused(boolean paused) {
        this.paused = paused;
        plan();
    }

    /** Sets the timer: for the next beat if there is work, and otherwise for an idle chain's empty block. */
    void plan() {
        cancelTick.run();
        blockIsDue = !gossip.isEmpty() || (!paused && nodes.stream().anyMatch(node -> node.mempool.size() > 0));
        long beat = settings.blockTime().toNanos();
        Duration delay =
                blockIsDue ? Duration.ofNanos(beat - Math.floorMod(timeline.nanoTime(), beat)) : IDLE_BLOCK_TIME;
        cancelTick = timeline.after(delay, this::tick);
    }

    private void tick() {
        if (paused) {
            deliverGossip();
            plan();
        } else {
            produceBlock();
        }
    }

    private void deliverGossip() {
        for (Submission submission : gossip) {
            for (DevnetNode node : nodes) {
                if (!node.mempool.remembers(submission.hash())) {
                    node.mempool.offer(submission, node.view());
                }
            }
        }
        gossip.clear();
    }

    /** Lets the next node in turn propose what its mempool holds. */
    void produceBlock() {
        deliverGossip();
        BlockInfo block = ledger.next(timeline.now(), ledger.tip().info.protocol());
        State state = ledger.tip().state;
        List<Included> included = new ArrayList<>();
        for (Submission submission : nodes.get(proposer(block)).mempool.reap()) {
            Verdict verdict = Rules.run(state, submission, block);
            if (verdict.after() != null) {
                state = verdict.after();
                included.add(Included.of(submission, verdict, block.height()));
                announce(submission, verdict, block);
            }
        }
        commit(block, Expiry.cleanUp(state, block), included);
    }

    private void announce(Submission submission, Verdict verdict, BlockInfo block) {
        Bytes hash = submission.hash();
        record.add(new ChainRecord.Executed(
                hash, submission.signed(), block.height(), verdict.fee(), Optional.ofNullable(verdict.error())));
        for (DevnetNode node : nodes) {
            node.mempool.remove(hash);
            node.mempool.remember(hash, null);
        }
    }

    /** Makes a block that changes the state by decree, and holds no transition. */
    void decree(ProtocolVersion protocol, BiFunction<State, BlockInfo, State> change) {
        BlockInfo block = ledger.next(timeline.now(), protocol);
        commit(block, change.apply(ledger.tip().state, block), List.of());
    }

    private void commit(BlockInfo block, State state, List<Included> included) {
        ContractNotices.log(ledger.tip().state, state);
        ledger.append(block(block, state, included, ledger.tip()));
        nodes.forEach(DevnetNode::followChain);
        plan();
    }

    private Block block(BlockInfo info, State state, List<Included> included, @Nullable Block parent) {
        return new Block(info, state, included, quorums.current(), proposer(info), parent);
    }

    private int proposer(BlockInfo block) {
        return (int) (block.height() % settings.nodes());
    }
}
