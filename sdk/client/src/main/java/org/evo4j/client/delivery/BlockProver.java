package org.evo4j.client.delivery;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.Evo4jException;
import org.evo4j.block.ProvedTransition;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.node.Node;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.client.node.NodePool;
import org.evo4j.client.nonce.LaneNonce;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.client.settle.Next;
import org.evo4j.client.settle.ProofReply;
import org.evo4j.client.settle.Settlement;
import org.evo4j.client.state.LruCache;
import org.evo4j.client.state.StateReader;
import org.evo4j.kind.Lane;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.proto.TransitionStatusResponse;
import org.evo4j.transition.SignedTransition;
import org.jspecify.annotations.Nullable;

/** Finds the block in which a nonce was spent. One block's proof serves all of an owner's writes in it. Thread-safe. */
public final class BlockProver {
    /** Several windows. Each keeps its block's answer, which is about 20 KB for a window of payments. */
    private static final int MOST_REMEMBERED = 200;

    private static final Duration SERVED_FOR = Duration.ofMinutes(1);
    private static final int LEAST_PROBES = 4;

    private final Calls calls;
    private final BlockRpc rpc;
    private final Settlement.BlockProofs policy;
    private final LruCache<LaneNonce, Spender> spenders = new LruCache<>(MOST_REMEMBERED);
    private final LruCache<Looked, Boolean> looked = new LruCache<>(MOST_REMEMBERED);

    /** It outlasts one look for an obstacle, so that each goes on to other nodes. */
    private final Set<URI> probed = ConcurrentHashMap.newKeySet();

    private volatile @Nullable Served lastServed;

    private record Spender(SignedTransition transition, int code, BlockRpc.Block block) {}

    private record Looked(URI node, Lane lane, long height) {}

    private record Served(URI node, long at) {}

    public BlockProver(Calls calls, StateReader state, boolean always) {
        this.calls = calls;
        this.rpc = new BlockRpc(calls, state);
        this.policy = !state.verifies()
                ? Settlement.BlockProofs.NEVER
                : always ? Settlement.BlockProofs.ALWAYS : Settlement.BlockProofs.AS_NEEDED;
    }

    public Settlement.BlockProofs policy() {
        return policy;
    }

    /** Picks the node to ask. Once another has failed, that is the one that last served a proof. */
    Optional<Node> pick(Set<URI> passOver, CallDeadline deadline) {
        return lastServer()
                .filter(node -> !passOver.isEmpty() && !passOver.contains(node))
                .flatMap(calls.pool()::named)
                .or(() -> calls.pool().pick(passOver, deadline));
    }

    private Optional<URI> lastServer() {
        return Optional.ofNullable(lastServed).map(Served::node);
    }

    /** The proof of a nonce that an earlier answer has brought. */
    private Optional<ProofReply> known(List<SignedTransition> versions) {
        return spenders.get(LaneNonce.of(versions.get(0)))
                .map(spender -> new ProofReply.InBlock(
                        spender.transition(),
                        versions.contains(spender.transition()),
                        spender.code(),
                        spender.block().proved().block().height(),
                        Receipt.of(spender.block().answer(), spender.block().proved(), spender.transition())));
    }

    /** Asks one node, unless an earlier answer holds the write. {@code versions} are all that are known of it. */
    ProofReply prove(Node node, Next.Prove request, List<SignedTransition> versions, Supplier<CallDeadline> deadline) {
        return known(versions).orElseGet(() -> ask(node, request, versions, deadline));
    }

    private ProofReply ask(
            Node node, Next.Prove request, List<SignedTransition> versions, Supplier<CallDeadline> deadline) {
        Lane lane = Kinds.lane(versions.get(0));
        try {
            Optional<ProofReply> reply =
                    rpc.mayAsk(node.address(), lane) ? search(node, request, versions, deadline) : Optional.empty();
            return reply.orElseGet(
                    () -> rpc.mayAsk(node.address(), lane) ? new ProofReply.Unanswered() : new ProofReply.None());
        } catch (NodeFailure failure) {
            return new ProofReply.Unanswered();
        }
    }

    /** Why the writes of a lane cannot be proved by their blocks now, if they cannot. {@code height} is a recent one. */
    public Optional<String> obstacle(Lane lane, long height, Supplier<CallDeadline> deadline) {
        if (policy == Settlement.BlockProofs.NEVER) {
            return Optional.of("this client checks no proofs");
        }
        Served served = lastServed;
        if (served != null
                && rpc.mayAsk(served.node(), lane)
                && !rpc.forges(served.node())
                && calls.since(served.at()).compareTo(SERVED_FOR) < 0) {
            return Optional.empty();
        }
        boolean overLimit = false;
        int probes = Math.max(
                LEAST_PROBES, Math.min(NodePool.WORKING_SET, calls.pool().size()));
        for (int i = 0; i < probes; i++) {
            Optional<Node> node = (i == 0 ? lastServer().flatMap(calls.pool()::named) : Optional.<Node>empty())
                    .or(() -> calls.next(probed, deadline.get()))
                    .filter(each -> !rpc.forges(each.address()));
            if (node.isPresent()
                    && lane.isOfAddress()
                    && !rpc.hasRoomForWholeBlock(node.get().address())) {
                overLimit = true;
            } else if (node.isPresent() && provesHeader(node.get(), height, deadline.get())) {
                return Optional.empty();
            }
        }
        return Optional.of(
                overLimit
                        ? "nodes have served as many whole blocks as they allow in an hour"
                        : "no node that was asked serves block proofs that hold");
    }

    /** Whether some node may hold a lane's proof, but has served all the whole blocks that it allows for now. */
    boolean isOverLimit(Lane lane) {
        return lane.isOfAddress()
                && calls.pool().health().stream().anyMatch(node -> !rpc.hasRoomForWholeBlock(node.address()));
    }

    private boolean provesHeader(Node node, long height, CallDeadline deadline) {
        try {
            boolean proves = rpc.provesHeader(node, height, deadline);
            lastServed = proves ? new Served(node.address(), calls.now()) : lastServed;
            return proves;
        } catch (NodeFailure failure) {
            return false;
        }
    }

    /** Gives nothing if the node may have more to say later. */
    private Optional<ProofReply> search(
            Node node, Next.Prove request, List<SignedTransition> versions, Supplier<CallDeadline> deadline) {
        boolean behind = false;
        for (int i = versions.size() - 1; i >= 0; i--) {
            Optional<TransitionStatusResponse.V0> status = rpc.status(node, versions.get(i), deadline.get());
            if (status.isEmpty()) {
                return Optional.empty();
            }
            if (status.get().hasCommitted()) {
                long height = status.get().getCommitted().getHeight();
                return height > 0 && read(node, Kinds.lane(versions.get(i)), height, deadline.get())
                        ? known(versions)
                        : Optional.empty();
            }
            behind |= status.get().hasMetadata() && status.get().getMetadata().getHeight() < request.closedAt();
        }
        return behind ? Optional.empty() : lookThrough(node, request, versions, deadline);
    }

    /** The nonce may have gone to another write, or the node may keep no index. */
    private Optional<ProofReply> lookThrough(
            Node node, Next.Prove request, List<SignedTransition> versions, Supplier<CallDeadline> deadline) {
        Lane lane = Kinds.lane(versions.get(0));
        for (int back = 0; back < request.blocks() && known(versions).isEmpty(); back++) {
            long height = request.closedAt() - back;
            if (looked.get(new Looked(node.address(), lane, height)).isEmpty()
                    && !read(node, lane, height, deadline.get())) {
                break;
            }
        }
        return known(versions).or(() -> Optional.of(new ProofReply.None()));
    }

    /** Remembers which nonces of the lane's owner a block has spent. Returns whether the node proved it. */
    private boolean read(Node node, Lane lane, long height, CallDeadline deadline) {
        Optional<BlockRpc.Block> found = rpc.block(node, lane, height, deadline);
        found.ifPresent(block -> {
            lastServed = new Served(node.address(), calls.now());
            looked.put(new Looked(node.address(), lane, height), true);
            for (ProvedTransition each : block.proved().value()) {
                decode(each.bytes())
                        .filter(signed -> signed.ownerId().equals(lane.ownerId()))
                        .filter(signed -> each.code() == 0
                                || !Kinds.of(signed)
                                        .failureKeepsNonce(
                                                block.proved().block().protocol()))
                        .ifPresent(
                                signed -> spenders.put(LaneNonce.of(signed), new Spender(signed, each.code(), block)));
            }
        });
        return found.isPresent();
    }

    private static Optional<SignedTransition> decode(Bytes bytes) {
        try {
            return Optional.of(SignedTransition.fromBytes(bytes.toArray()))
                    .filter(signed -> Kinds.find(signed).isPresent());
        } catch (Evo4jException anothersOrNewer) {
            return Optional.empty();
        }
    }
}
