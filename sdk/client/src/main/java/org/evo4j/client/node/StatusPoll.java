package org.evo4j.client.node;

import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.evo4j.proto.Empty;
import org.evo4j.proto.NodeRequest;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.proto.StatusResponse;

/** Asks nodes when their chain began and how high it is. Nothing proves that, and no node is blamed for its answer. */
public final class StatusPoll {
    private static final int ASKED = 3;
    private static final NodeRequest REQUEST =
            NodeRequest.newBuilder().setV0(Empty.getDefaultInstance()).build();

    /** A chain's genesis time, and the greatest height that one of its nodes knows of. */
    public record Chain(long genesisMillis, long height) {}

    private StatusPoll() {}

    /** Gives nothing unless most of the nodes that are asked agree. */
    public static Optional<Chain> run(Calls calls, CallDeadline deadline) {
        List<Supplier<StatusResponse>> replies = new ArrayList<>();
        for (Node node : calls.pool().pickSeveral(ASKED, deadline)) {
            try {
                replies.add(Unary.start(
                        node.connection.channel(calls.now()),
                        PlatformGrpc.getGetStatusMethod(),
                        calls.optionsFor(deadline.forAttempt()),
                        REQUEST));
            } catch (NodeFailure noChannel) {
                // It counts as a node that does not answer.
            }
        }
        Map<Long, List<Long>> heightsByGenesis = new HashMap<>();
        for (StatusResponse.V0 status :
                replies.stream().flatMap(reply -> answerOf(reply).stream()).toList()) {
            heightsByGenesis
                    .computeIfAbsent(status.getTime().getGenesisMs(), any -> new ArrayList<>())
                    .add(Math.max(
                            status.getChain().getLatestHeight(),
                            status.getChain().getHighestPeerHeight()));
        }
        int majority = Math.min(ASKED, calls.pool().size()) / 2 + 1;
        return heightsByGenesis.entrySet().stream()
                .filter(each -> each.getKey() > 0 && each.getValue().size() >= majority)
                .map(each -> new Chain(each.getKey(), Collections.max(each.getValue())))
                .findFirst();
    }

    private static Optional<StatusResponse.V0> answerOf(Supplier<StatusResponse> reply) {
        try {
            return Optional.of(reply.get().getV0());
        } catch (StatusRuntimeException e) {
            return Optional.empty();
        }
    }
}
