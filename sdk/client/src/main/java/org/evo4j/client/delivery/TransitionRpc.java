package org.evo4j.client.delivery;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.evo4j.DecodeException;
import org.evo4j.client.ClientObserver;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.node.Node;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.client.node.Unary;
import org.evo4j.client.read.Answer;
import org.evo4j.client.read.Read;
import org.evo4j.client.read.Reads;
import org.evo4j.client.settle.BroadcastReply;
import org.evo4j.client.settle.StateProof;
import org.evo4j.client.settle.WaitReply;
import org.evo4j.client.settle.Witnesses;
import org.evo4j.client.state.Observed;
import org.evo4j.client.state.StateReader;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.contract.DocumentType;
import org.evo4j.index.EntryWrite;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.proto.BroadcastRequest;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.transition.SignedTransition;
import org.evo4j.verify.WriteResult;

/** The requests that concern a transition. Each is started beside others, and ends when its reply is got. */
final class TransitionRpc {
    static final String BROADCAST = "broadcastStateTransition";

    private final Calls calls;
    private final StateReader state;

    TransitionRpc(Calls calls, StateReader state) {
        this.calls = calls;
        this.state = state;
    }

    /** Getting the reply throws {@link NodeFailure} if the node gives none. */
    Supplier<BroadcastReply> send(Node node, SignedTransition signed, CallDeadline deadline) {
        BroadcastRequest request = BroadcastRequest.newBuilder()
                .setTransition(ByteString.copyFrom(signed.toBytes()))
                .build();
        return calls.start(node, BROADCAST, deadline, deadline.forAttempt(), (channel, options) -> {
            Supplier<?> call = Unary.start(channel, PlatformGrpc.getBroadcastStateTransitionMethod(), options, request);
            return () -> {
                try {
                    var unused = call.get();
                    return new BroadcastReply.Accepted();
                } catch (StatusRuntimeException failure) {
                    return NodeErrors.reply(failure).orElseThrow(() -> failure);
                }
            };
        });
    }

    /**
     * Asks for a result, letting the node wait this long for one. Getting the reply throws {@link NodeFailure} if the node
     * fails or lies.
     */
    Supplier<WaitReply> ask(
            Node node,
            SignedTransition signed,
            Optional<DocumentType> type,
            Predicate<SignedTransition> ownsItsId,
            CallDeadline deadline,
            Duration timeout) {
        StateKey key = Kinds.key(signed);
        boolean provable = key.isInAContract()
                && (key.documentId().isEmpty()
                        || type.filter(known -> !known.indexOnly()
                                        || EntryWrite.of(signed, known).isPresent())
                                .isPresent());
        BooleanSupplier ownsId = () -> type.filter(DocumentType::indexOnly).isEmpty() && ownsItsId.test(signed);
        Read<WriteResult> read =
                provable ? Reads.writeResult(signed, type.orElse(null)) : Reads.unprovedWriteResult(signed);
        return calls.start(node, read.method().rpcName(), deadline, timeout, (channel, options) -> {
            long floor = state.freshness().floor();
            Supplier<Answer<WriteResult>> answer =
                    read.start(channel, options, state.knownProtocol(), provable && state.verifies());
            return () -> {
                try {
                    return reply(signed, answer.get(), provable && state.verifies(), floor, ownsId, deadline);
                } catch (StatusRuntimeException e) {
                    if (e.getStatus().getCode() != Status.Code.DEADLINE_EXCEEDED) {
                        throw e;
                    }
                    return new WaitReply.NotFound(1);
                } catch (DecodeException staleContract) {
                    return new WaitReply.Succeeded(signed, false);
                }
            };
        });
    }

    private WaitReply reply(
            SignedTransition signed,
            Answer<WriteResult> answer,
            boolean proofAsked,
            long floor,
            BooleanSupplier ownsId,
            CallDeadline deadline) {
        if (proofAsked && answer.hasProof()) {
            Observed<WriteResult> proof = state.accept(answer, floor, deadline);
            return proof.value().shows(signed)
                    ? new WaitReply.Shown(
                            signed, new StateProof(proof.height(), proof.receipt()), ownsId.getAsBoolean())
                    : new WaitReply.Succeeded(signed, false);
        }
        if (answer.unproved() instanceof WriteResult.Reported reported) {
            // A lower code is the node's own trouble, and 13 is how it says that the wait timed out.
            return NodeErrors.isConsensusCode(reported.code())
                    ? new WaitReply.PaidFailure(
                            signed,
                            ConsensusError.reported(
                                    reported.code(), reported.detail().toArray(), reported.message()))
                    : new WaitReply.Unanswered();
        }
        if (state.verifies() || answer.unprovedBlock().isEmpty()) {
            return new WaitReply.Succeeded(signed, proofAsked);
        }
        Observed<WriteResult> believed = state.accept(answer, floor, deadline);
        return new WaitReply.Shown(
                signed, new StateProof(believed.height(), believed.receipt()), ownsId.getAsBoolean());
    }

    /** Whether a node can prove the newest verified block.  */
    Witnesses.Status probe(URI address, CallDeadline deadline) {
        Optional<Node> node = calls.pool().named(address);
        try {
            if (node.isEmpty()) {
                return Witnesses.Status.UNREACHABLE;
            }
            state.requireFresh(node.get(), deadline);
            return Witnesses.Status.FRESH;
        } catch (NodeFailure failure) {
            return failure.result() == ClientObserver.Result.STALE
                    ? Witnesses.Status.STALE
                    : Witnesses.Status.UNREACHABLE;
        }
    }
}
