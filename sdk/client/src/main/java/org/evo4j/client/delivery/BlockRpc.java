package org.evo4j.client.delivery;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.block.ProvedTransition;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.node.Node;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.client.node.Unary;
import org.evo4j.client.read.BlockAnswer;
import org.evo4j.client.state.LruCache;
import org.evo4j.client.state.StateReader;
import org.evo4j.contract.DataContract;
import org.evo4j.kind.Lane;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.proto.TransitionStatusRequest;
import org.evo4j.proto.TransitionStatusResponse;
import org.evo4j.transition.SignedTransition;
import org.evo4j.verify.Verified;

/**
 * The requests for block proofs, and which nodes may be asked for them. A node that lacks a block or the call is not at
 * fault. Thread-safe.
 */
final class BlockRpc {
    private static final Duration ASK_AGAIN_AFTER = Duration.ofMinutes(1);

    /** What a node's gateway allows. */
    private static final int WHOLE_BLOCKS_AN_HOUR = 30;

    private static final Duration HOUR = Duration.ofHours(1);
    private static final int MOST_NODES = 1_000;
    private static final int MOST_BAD_PROOFS = 3;

    private final Calls calls;
    private final StateReader state;
    private final LruCache<URI, Long> unservedAt = new LruCache<>(MOST_NODES);
    private final LruCache<URI, Long> overLimitAt = new LruCache<>(MOST_NODES);
    private final LruCache<URI, List<Long>> wholeBlocksAt = new LruCache<>(MOST_NODES);

    private final LruCache<URI, BadProofs> badProofs = new LruCache<>(MOST_NODES);

    /** A node's bad proofs since it last proved a transition. */
    private record BadProofs(int count, long lastAt) {}

    /** A proved block, with some or all of its transitions. */
    record Block(BlockAnswer answer, Verified<List<ProvedTransition>> proved) {}

    BlockRpc(Calls calls, StateReader state) {
        this.calls = calls;
        this.state = state;
    }

    /** Whether a node has not lately said that it serves no proofs, and has room for the call that a lane needs. */
    boolean mayAsk(URI node, Lane lane) {
        return !isRecent(unservedAt.get(node), ASK_AGAIN_AFTER) && (!lane.isOfAddress() || hasRoomForWholeBlock(node));
    }

    /** Whether a node has lately given nothing but bad proofs of transitions. It may prove a bare header all the same. */
    boolean forges(URI node) {
        return isRecent(
                badProofs
                        .get(node)
                        .filter(bad -> bad.count() >= MOST_BAD_PROOFS)
                        .map(BadProofs::lastAt),
                ASK_AGAIN_AFTER);
    }

    boolean hasRoomForWholeBlock(URI node) {
        return !isRecent(overLimitAt.get(node), HOUR.dividedBy(WHOLE_BLOCKS_AN_HOUR))
                && lastHour(wholeBlocksAt.get(node)).size() < WHOLE_BLOCKS_AN_HOUR;
    }

    /** A node's unproved word on a hash. Nothing if it does not serve the call. */
    Optional<TransitionStatusResponse.V0> status(Node node, SignedTransition signed, CallDeadline deadline) {
        TransitionStatusRequest request = TransitionStatusRequest.newBuilder()
                .setV0(TransitionStatusRequest.V0
                        .newBuilder()
                        .setHash(ByteString.copyFrom(signed.hash().toArray())))
                .build();
        MethodDescriptor<TransitionStatusRequest, TransitionStatusResponse> method =
                PlatformGrpc.getGetRecentStateTransitionStatusMethod();
        return call(
                node,
                method,
                deadline,
                Set.of(),
                (channel, options) ->
                        Unary.start(channel, method, options, request).get().getV0());
    }

    /** The transitions of a lane's owner in one block. An address owns none, and too many need the whole block too. */
    Optional<Block> block(Node node, Lane lane, long height, CallDeadline deadline) {
        if (lane.isOfAddress()) {
            return wholeBlock(node, height, deadline);
        }
        AtomicBoolean tooLarge = new AtomicBoolean();
        return ownersPart(node, lane.ownerId(), height, deadline, tooLarge)
                .or(() -> tooLarge.get() ? wholeBlock(node, height, deadline) : Optional.empty());
    }

    /** Whether a node proves the header of a block, which costs none of its whole blocks. */
    boolean provesHeader(Node node, long height, CallDeadline deadline) {
        return ownersPart(node, DataContract.UNASSIGNED, height, deadline, new AtomicBoolean())
                .isPresent();
    }

    private Optional<Block> ownersPart(
            Node node, Identifier ownerId, long height, CallDeadline deadline, AtomicBoolean tooLarge) {
        return call(
                node,
                PlatformGrpc.getGetOwnerTransactionsInBlockMethod(),
                deadline,
                withoutABlock(Status.Code.FAILED_PRECONDITION),
                (channel, options) -> {
                    try {
                        return verified(node, BlockAnswer.ofOwner(channel, options, height, ownerId), deadline);
                    } catch (StatusRuntimeException e) {
                        tooLarge.set(e.getStatus().getCode() == Status.Code.FAILED_PRECONDITION);
                        throw e;
                    }
                });
    }

    /** This call has a limit of its own, which must not keep other calls from the node. */
    private Optional<Block> wholeBlock(Node node, long height, CallDeadline deadline) {
        if (!hasRoomForWholeBlock(node.address())) {
            return Optional.empty();
        }
        var unused = wholeBlocksAt.update(
                node.address(),
                known -> Stream.concat(lastHour(known).stream(), Stream.of(calls.now()))
                        .toList());
        return call(
                node,
                PlatformGrpc.getGetBlocksMethod(),
                deadline,
                withoutABlock(Status.Code.RESOURCE_EXHAUSTED),
                (channel, options) -> {
                    try {
                        return verified(node, BlockAnswer.ofWholeBlock(channel, options, height), deadline);
                    } catch (StatusRuntimeException e) {
                        if (e.getStatus().getCode() == Status.Code.RESOURCE_EXHAUSTED) {
                            overLimitAt.put(node.address(), calls.now());
                        }
                        throw e;
                    }
                });
    }

    /** How an honest node says that it has no such block, or has not yet stored its results. */
    private static Set<Status.Code> withoutABlock(Status.Code also) {
        return Set.of(Status.Code.NOT_FOUND, Status.Code.UNAVAILABLE, also);
    }

    private Block verified(Node node, BlockAnswer answer, CallDeadline deadline) {
        try {
            Block block = new Block(answer, state.verify(answer, deadline));
            unservedAt.remove(node.address());
            if (!block.proved().value().isEmpty()) {
                badProofs.remove(node.address());
            }
            return block;
        } catch (InvalidProofException e) {
            var unused = badProofs.update(
                    node.address(),
                    known -> new BadProofs(known.map(BadProofs::count).orElse(0) + 1, calls.now()));
            throw e;
        }
    }

    /** Throws {@link NodeFailure} for any failure but the blameless ones. */
    private <T> Optional<T> call(
            Node node,
            MethodDescriptor<?, ?> method,
            CallDeadline deadline,
            Set<Status.Code> blameless,
            Calls.Attempt<T> attempt) {
        return calls.once(node, requireNonNull(method.getBareMethodName()), deadline, (channel, options) -> {
            try {
                return Optional.of(attempt.run(channel, options));
            } catch (StatusRuntimeException e) {
                if (e.getStatus().getCode() == Status.Code.UNIMPLEMENTED) {
                    unservedAt.put(node.address(), calls.now());
                } else if (!blameless.contains(e.getStatus().getCode())) {
                    throw e;
                }
                return Optional.empty();
            }
        });
    }

    private List<Long> lastHour(Optional<List<Long>> moments) {
        return moments.orElse(List.of()).stream()
                .filter(at -> isRecent(Optional.of(at), HOUR))
                .toList();
    }

    private boolean isRecent(Optional<Long> moment, Duration within) {
        return moment.filter(at -> calls.since(at).compareTo(within) < 0).isPresent();
    }
}
