package org.evo4j.client.delivery;

import com.google.protobuf.ByteString;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.evo4j.DecodeException;
import org.evo4j.client.RetryPolicy;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.node.Node;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.client.read.Answer;
import org.evo4j.client.read.Read;
import org.evo4j.client.read.Reads;
import org.evo4j.client.state.Observed;
import org.evo4j.client.state.StateReader;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.contract.DocumentType;
import org.evo4j.proto.BroadcastRequest;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.transition.SignedTransition;
import org.evo4j.verify.WriteResult;

/** The two requests that concern a transition: handing over its bytes, and asking for its result. */
public final class Courier {
    private static final String BROADCAST = "broadcastStateTransition";

    private final Calls calls;
    private final StateReader state;

    public Courier(Calls calls, StateReader state) {
        this.calls = calls;
        this.state = state;
    }

    /** Tries nodes until one replies. */
    Reply send(SignedTransition signed, CallDeadline deadline, Set<URI> tried) {
        return calls.retrying(
                BROADCAST,
                deadline,
                tried,
                (channel, options) -> begin(signed, channel, options).get());
    }

    /** Starts one send beside others. Getting its result throws {@link NodeFailure} if the node gives no reply. */
    public Supplier<Reply> startSend(Node node, SignedTransition signed, RetryPolicy policy) {
        return calls.start(
                node,
                BROADCAST,
                policy,
                policy.attemptTimeout(),
                (channel, options) -> begin(signed, channel, options));
    }

    /**
     * Asks one node for a result, letting it wait this long for one.
     *
     * @throws NodeFailure if the node fails or lies
     */
    public Report ask(
            Node node, SignedTransition signed, Optional<DocumentType> type, RetryPolicy policy, Duration timeout) {
        Read<WriteResult> read = Reads.writeResult(signed, type.orElse(null));
        return calls.once(node, read.method().rpcName(), policy, timeout, (channel, options) -> {
            long floor = state.freshness().floor();
            try {
                return report(signed, state.call(read, channel, options), floor);
            } catch (StatusRuntimeException e) {
                if (e.getStatus().getCode() != Status.Code.DEADLINE_EXCEEDED) {
                    throw e;
                }
                return new Report.Silent();
            } catch (DecodeException staleContract) {
                return new Report.Executed();
            }
        });
    }

    private Report report(SignedTransition signed, Answer<WriteResult> answer, long floor) {
        if (answer.hasProof() && state.verifies()) {
            Observed<WriteResult> proof = state.accept(answer, floor);
            return proof.value().shows(signed) ? new Report.Shown(signed, proof) : new Report.Executed();
        }
        if (!(answer.unproved() instanceof WriteResult.Reported reported)) {
            boolean believed = !state.verifies() && answer.unprovedBlock().isPresent();
            return believed ? new Report.Shown(signed, state.accept(answer, floor)) : new Report.Executed();
        }
        // A lower code is the node's own trouble, and 13 is how it says that the wait timed out.
        return NodeErrors.isConsensusCode(reported.code())
                ? new Report.PaidFailure(ConsensusError.reported(
                        reported.code(), reported.detail().toArray(), reported.message()))
                : new Report.Silent();
    }

    private static Supplier<Reply> begin(SignedTransition signed, Channel channel, CallOptions options) {
        Future<?> call = ClientCalls.futureUnaryCall(
                channel.newCall(PlatformGrpc.getBroadcastStateTransitionMethod(), options),
                BroadcastRequest.newBuilder()
                        .setTransition(ByteString.copyFrom(signed.toBytes()))
                        .build());
        return () -> {
            try {
                call.get();
                return new Reply.Taken(false);
            } catch (ExecutionException e) {
                StatusRuntimeException failure = e.getCause() instanceof StatusRuntimeException status
                        ? status
                        : Status.fromThrowable(e).asRuntimeException();
                return NodeErrors.reply(failure).orElseThrow(() -> failure);
            } catch (InterruptedException e) {
                call.cancel(true);
                Thread.currentThread().interrupt();
                throw Status.CANCELLED.withCause(e).asRuntimeException();
            }
        };
    }
}
