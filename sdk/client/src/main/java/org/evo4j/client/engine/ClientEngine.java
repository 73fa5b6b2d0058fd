package org.evo4j.client.engine;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.TimeSource;
import org.evo4j.client.CancelledException;
import org.evo4j.client.ClientObserver;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.RetryPolicy;
import org.evo4j.client.delivery.BlockProver;
import org.evo4j.client.delivery.DirectDelivery;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.client.node.NodePool;
import org.evo4j.client.node.StatusPoll;
import org.evo4j.client.nonce.NonceAllocator;
import org.evo4j.client.nonce.RecentWrites;
import org.evo4j.client.prepare.Preparer;
import org.evo4j.client.settle.LaneState;
import org.evo4j.client.settle.Settlement;
import org.evo4j.client.spi.Engine;
import org.evo4j.client.state.StateReader;
import org.evo4j.draft.Drafts;
import org.evo4j.identity.Chain;
import org.evo4j.kind.Lane;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.SignedTransition;

/** The parts of one client, which its outboxes reach as an {@link Engine}. */
public record ClientEngine(
        RetryPolicy policy,
        TimeSource time,
        Calls calls,
        StateReader state,
        NonceAllocator nonces,
        RecentWrites recent,
        BlockProver prover,
        Preparer preparer,
        DirectDelivery delivery,
        boolean draftTransitions)
        implements Engine {
    private static final Duration LONGEST_ATTEMPT = Duration.ofSeconds(4);
    private static final int MOST_ATTEMPTS = 5;

    public CallDeadline deadline(RetryPolicy chosen) {
        return CallDeadline.start(chosen, time, CallDeadline.WaitsFor.RATE_LIMITS_AND_SOURCES);
    }

    @Override
    public SignedTransition decode(byte[] bytes) {
        return draftTransitions ? Drafts.decode(bytes) : SignedTransition.fromBytes(bytes);
    }

    @Override
    public void declareSoleWriter(Identifier identityId) {
        recent.declareSoleWriter(identityId);
    }

    @Override
    public boolean isSoleWriter(Identifier identityId) {
        return recent.isSoleWriter(identityId);
    }

    @Override
    public boolean provesBlocks() {
        try {
            return state.provesBlocks(deadline(policy).forOptionalStep());
        } catch (NodesUnavailableException e) {
            return state.verifies();
        }
    }

    @Override
    public Settlement.BlockProofs blockProofs() {
        return prover.policy();
    }

    @Override
    public Map<Lane, Long> directNonces() {
        Map<Lane, Long> all = new HashMap<>();
        recent.soleWriters().forEach(identityId -> all.putAll(nonces.directNonces(identityId)));
        return all;
    }

    @Override
    public long accountedFrom(Lane lane, long known) {
        return nonces.accountedFrom(lane, known);
    }

    @Override
    public int nodesInUse() {
        return Math.min(calls.pool().size(), NodePool.WORKING_SET);
    }

    @Override
    public Duration requestSpacing() {
        return calls.pool().spacing();
    }

    @Override
    public Outage outageOf(NodesUnavailableException failure) {
        List<NodeFailure> causes = Stream.of(failure.getSuppressed())
                .filter(NodeFailure.class::isInstance)
                .map(NodeFailure.class::cast)
                .toList();
        if (causes.stream().anyMatch(cause -> cause.kind() == NodeFailure.Kind.NO_QUORUM_KEY)) {
            return Outage.NO_QUORUM_KEY;
        }
        return causes.stream().anyMatch(cause -> cause.result() == ClientObserver.Result.STALE)
                ? Outage.OLD_BLOCKS
                : Outage.NO_ANSWER;
    }

    @Override
    public Optional<BlockInfo> newestBlock() {
        return state.freshness().newest();
    }

    @Override
    public Optional<Chain> askForChain() {
        try {
            return StatusPoll.run(calls, deadline(policy).forOptionalStep())
                    .map(chain -> new Chain(chain.genesisMillis(), chain.height()));
        } catch (CancelledException e) {
            throw e;
        } catch (Evo4jException noNodes) {
            return Optional.empty();
        }
    }

    @Override
    public long verifiedHeight() {
        return state.freshness().floor();
    }

    @Override
    public void raiseVerifiedHeight(long height) {
        state.freshness().raiseFloor(height);
    }

    @Override
    public void holdNonces(Lane lane, Object outbox, Collection<Long> held, Collection<Long> reusable) {
        nonces.holdExactly(lane, outbox, held, reusable);
    }

    @Override
    public long tokensInFlightBeside(Lane lane, Object outbox, Identifier tokenId) {
        return nonces.inFlightBeside(lane, outbox, debit -> debit.tokens(tokenId));
    }

    @Override
    public void bind(SignedTransition signed) {
        nonces.bindForOutbox(signed);
    }

    @Override
    public Runnable onDirectNonce(ObjLongConsumer<Lane> outbox) {
        return nonces.onDirect(outbox);
    }

    /** The client's policy is cut short: a step that fails is run again, and must not keep a worker from other lanes. */
    @Override
    public LaneSession begin(Lane lane, Runnable beforeRequest, boolean sparing, Optional<LaneState> earlier) {
        RetryPolicy brief = policy.withAttemptTimeout(
                        Collections.min(List.of(policy.attemptTimeout(), LONGEST_ATTEMPT)))
                .withTimeout(LONGEST_ATTEMPT.multipliedBy(2))
                .withMaxAttempts(Math.min(policy.maxAttempts(), sparing ? 2 : MOST_ATTEMPTS));
        return new Session(this, lane, earlier, () -> {
            beforeRequest.run();
            return CallDeadline.start(
                    brief, time, sparing ? CallDeadline.WaitsFor.NOTHING : CallDeadline.WaitsFor.RATE_LIMITS);
        });
    }
}
