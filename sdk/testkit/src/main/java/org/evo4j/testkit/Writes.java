package org.evo4j.testkit;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.proto.BroadcastRequest;
import org.evo4j.proto.Empty;
import org.evo4j.proto.TransitionError;
import org.evo4j.proto.TransitionStatusRequest;
import org.evo4j.proto.TransitionStatusResponse;
import org.evo4j.proto.WaitRequest;
import org.evo4j.proto.WaitResponse;
import org.evo4j.testkit.chain.Submission;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;

/** How one node takes transitions and reports on them. */
final class Writes {
    /** Larger refusals are not kept for replay. */
    private static final int MAX_REPLAYED_SIZE = 2_048;

    private static final List<DuplicateAnswer> VAGUE =
            List.of(DuplicateAnswer.IN_CACHE, DuplicateAnswer.RPC_INTERNAL_ERROR, DuplicateAnswer.RPC_SERVER_ERROR);
    private static final List<Status> LOST = List.of(
            Status.UNAVAILABLE.withDescription("upstream request timeout"),
            Status.DEADLINE_EXCEEDED.withDescription("broadcast timed out"),
            Status.INTERNAL.withDescription("tenderdash did not answer"));

    private final Cluster cluster;
    private final DevnetNode node;
    private final Prover prover;

    Writes(Cluster cluster, DevnetNode node, Prover prover) {
        this.cluster = cluster;
        this.node = node;
        this.prover = prover;
    }

    /** Notes a broadcast before the gateway sees it. */
    void receive(BroadcastRequest request, Reply reply) {
        byte[] bytes = request.getTransition().toByteArray();
        cluster.record.add(new ChainRecord.Broadcast(node.number, Bytes.of(bytes)));
        if (reply.isAccepted()) {
            take(bytes, Reply.honest());
        }
    }

    void broadcast(BroadcastRequest request, Call<Empty> call) {
        Reply reply = call.reply;
        TransitionError claimed = claimedError(reply);
        if (claimed != null) {
            throw NodeErrors.relayed(claimed);
        }
        StatusRuntimeException refusal = take(request.getTransition().toByteArray(), reply);
        if (reply.has(Fault.LOSE_REPLY)) {
            throw pick(LOST).asRuntimeException();
        }
        if (reply.has(Fault.REFUSE_AND_RELAY)) {
            throw NodeErrors.relayed(NodeErrors.madeUp(cluster.random));
        }
        if (refusal != null) {
            throw refusal;
        }
        call.answer(Empty.getDefaultInstance());
    }

    /** Returns the node's objection, or null for OK. */
    private @Nullable StatusRuntimeException take(byte[] bytes, Reply reply) {
        if (bytes.length == 0) {
            return NodeErrors.of(Status.INVALID_ARGUMENT, "State Transition is not specified");
        }
        if (bytes.length > ProtocolVersion.MAX_TRANSITION_SIZE) {
            return NodeErrors.of(
                    Status.INVALID_ARGUMENT,
                    "state transition is too large. Max size is " + ProtocolVersion.MAX_TRANSITION_SIZE + ", but got "
                            + bytes.length);
        }
        Submission submission = new Submission(bytes, cluster.settings.draftTransitions());
        Block view = node.view(reply);
        if (reply.has(Fault.FORGET)) {
            node.mempool.forget(submission.hash());
        }
        if (node.mempool.remembers(submission.hash())) {
            return reply.has(Fault.VAGUE_DUPLICATE) ? pick(VAGUE).toException() : duplicate(submission, view);
        }
        if (reply.has(Fault.DROP_AND_CACHE)) {
            node.mempool.remember(submission.hash(), null);
        } else if (reply.has(Fault.ALTER_HASH)) {
            offer(new Submission(Arrays.copyOf(bytes, bytes.length + 1), cluster.settings.draftTransitions()), view);
        } else if (!reply.has(Fault.DROP)) {
            ConsensusError refusal = offer(submission, view);
            return refusal == null ? null : NodeErrors.relayed(NodeErrors.describe(refusal));
        }
        return null;
    }

    private @Nullable ConsensusError offer(Submission submission, Block view) {
        ConsensusError refusal = node.mempool.offer(submission, view);
        if (node.mempool.holds(submission.hash())) {
            cluster.spread(submission);
        }
        return refusal;
    }

    private StatusRuntimeException duplicate(Submission submission, Block view) {
        Bytes hash = submission.hash();
        Optional<ConsensusError> replayed = node.mempool
                .firstRefusal(hash)
                .filter(error -> view.info.protocol().replaysRefusals() && error.toBytes().length <= MAX_REPLAYED_SIZE);
        if (replayed.isEmpty() && node.mempool.holds(hash)) {
            return DuplicateAnswer.IN_MEMPOOL.toException();
        }
        if (replayed.isEmpty() && cluster.ledger.find(hash, view).isPresent()) {
            return DuplicateAnswer.IN_CHAIN.toException();
        }
        return replayed.or(() -> Optional.ofNullable(submission.objection(view.state, view.info)))
                .map(error -> NodeErrors.relayed(NodeErrors.describe(error)))
                .orElseGet(DuplicateAnswer.PROCESSING_ERROR::toException);
    }

    void await(WaitRequest request, Call<WaitResponse> call) {
        WaitRequest.V0 wait = request.getV0();
        TransitionError timeout = NodeErrors.describe(Status.Code.INTERNAL, "Timeout error: deadline has elapsed");
        TransitionError claimed = call.reply.has(Fault.WAIT_TIMEOUT) ? timeout : claimedError(call.reply);
        if (wait.getHash().isEmpty()) {
            claimed = NodeErrors.describe(Status.Code.INVALID_ARGUMENT, "state transition hash is not specified");
        }
        if (claimed != null) {
            call.answer(failure(claimed));
            return;
        }
        Bytes hash = Bytes.of(wait.getHash().toByteArray());
        Runnable look = () ->
                cluster.ledger.find(hash, node.view()).ifPresent(found -> call.answer(result(wait, found, call.reply)));
        look.run();
        if (!call.isDone()) {
            call.hold(cluster.settings.waitLimit(), () -> call.answer(failure(timeout)), look);
        }
    }

    /** The proof shows the state as the node has it now, not as the transition left it. */
    private WaitResponse result(WaitRequest.V0 wait, Included found, Reply reply) {
        if (found.error() != null) {
            return failure(NodeErrors.describe(found.error()));
        }
        Block lagging = node.view(reply);
        Block view = lagging.info.height() >= found.height() ? lagging : node.view();
        SignedTransition signed = Submission.decode(found.bytes().toArray());
        WaitResponse.V0.Builder result = WaitResponse.V0.newBuilder();
        if (wait.getProve() && !reply.has(Fault.NO_PROOF)) {
            Prover.Proved proved = prover.prove(view, WaitProofs.of(signed, view), reply);
            result.setProof(proved.proof()).setMetadata(proved.metadata());
        } else if (!wait.getProve()
                && wait.getRequestBalance()
                && view.state.hasIdentity(signed.ownerId())
                && view.info.protocol().writeProofHasBalance()) {
            result.setBalance(WaitResponse.Balance.newBuilder().setCredits(view.state.balance(signed.ownerId())))
                    .setMetadata(view.metadata());
        }
        return WaitResponse.newBuilder().setV0(result).build();
    }

    TransitionStatusResponse status(TransitionStatusRequest request, Reply reply) {
        Block view = node.viewWithBlockProofs(reply, "getRecentStateTransitionStatus");
        Bytes hash = Bytes.of(request.getV0().getHash().toByteArray());
        if (hash.size() != 32) {
            throw new IllegalArgumentException("a transition's hash has 32 bytes, not " + hash.size());
        }
        TransitionStatusResponse.V0.Builder status =
                TransitionStatusResponse.V0.newBuilder().setMetadata(view.metadata());
        Optional<Included> found = cluster.ledger.find(hash, view);
        if (reply.has(Fault.FALSE_ERROR)) {
            status.setCommitted(falseStatus(found, view));
        } else if (reply.has(Fault.NO_INDEX)) {
            status.setUnknown(Empty.getDefaultInstance());
        } else if (found.isPresent()) {
            status.getCommittedBuilder().setHeight(found.get().height());
            Optional.ofNullable(found.get().error())
                    .ifPresent(error -> status.getCommittedBuilder().setError(NodeErrors.describe(error)));
        } else if (node.mempool.holds(hash)) {
            status.setPending(Empty.getDefaultInstance());
        } else {
            status.setUnknown(Empty.getDefaultInstance());
        }
        return TransitionStatusResponse.newBuilder().setV0(status).build();
    }

    /** Names another block, or gives the transition a result that it does not have. */
    private TransitionStatusResponse.Committed.Builder falseStatus(Optional<Included> found, Block view) {
        TransitionStatusResponse.Committed.Builder committed = TransitionStatusResponse.Committed.newBuilder();
        long height = found.map(Included::height).orElse(view.info.height());
        if (cluster.random.nextBoolean()) {
            return committed.setHeight(height + pick(height > 1 ? List.of(-1, 1, 1_000) : List.of(1, 1_000)));
        }
        committed.setHeight(height);
        return found.map(Included::error).isPresent()
                ? committed
                : committed.setError(NodeErrors.madeUp(cluster.random));
    }

    private @Nullable TransitionError claimedError(Reply reply) {
        return reply.has(Fault.FALSE_ERROR) ? NodeErrors.madeUp(cluster.random) : reply.transitionError();
    }

    private static WaitResponse failure(TransitionError error) {
        return WaitResponse.newBuilder()
                .setV0(WaitResponse.V0.newBuilder().setError(error))
                .build();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(cluster.random.nextInt(choices.size()));
    }
}
