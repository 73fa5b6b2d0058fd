package org.evo4j.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.system.Shop.hex;

import com.google.protobuf.ByteString;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.inprocess.InProcessChannelBuilder;
import java.net.URI;
import org.evo4j.Identifier;
import org.evo4j.proto.BroadcastRequest;
import org.evo4j.proto.NodeRequest;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.proto.Proof;
import org.evo4j.proto.WaitRequest;
import org.evo4j.proto.WaitResponse;
import org.evo4j.support.Peer;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.transition.SignedTransition;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A devnet of one node, whose proofs go to upstream's verifiers. */
final class JudgedNode implements AutoCloseable {
    final Devnet devnet;
    final PlatformGrpc.PlatformBlockingStub stub;
    private final ManagedChannel channel;
    private final Peer upstream;

    JudgedNode(DevnetBuilder builder, Peer upstream) {
        this.upstream = upstream;
        devnet = builder.nodes(1).start();
        URI address = devnet.network().addresses().get(0);
        channel = address.getScheme().equals("inprocess")
                ? InProcessChannelBuilder.forName(address.getHost())
                        .directExecutor()
                        .build()
                : Grpc.newChannelBuilder(address.getAuthority(), InsecureChannelCredentials.create())
                        .build();
        stub = PlatformGrpc.newBlockingStub(channel);
    }

    /** Broadcasts, and returns the node's report from the block. */
    WaitResponse.V0 run(SignedTransition signed) {
        stub.broadcastStateTransition(BroadcastRequest.newBuilder()
                .setTransition(ByteString.copyFrom(signed.toBytes()))
                .build());
        WaitRequest.Builder wait = WaitRequest.newBuilder();
        wait.getV0Builder()
                .setHash(ByteString.copyFrom(signed.hash().toArray()))
                .setProve(true);
        return stub.waitForStateTransitionResult(wait.build()).getV0();
    }

    /** Returns what a verifier of {@code native.mjs} finds in a proof of the latest block. */
    JsonNode verify(String kind, Proof proof, JsonNode arguments) {
        JsonNode verified = upstream.call(
                "verify",
                ((ObjectNode) arguments)
                        .put("kind", kind)
                        .put("protocol", devnet.chain().block().protocol().number())
                        .put("proof", hex(proof.getGrovedbProof().toByteArray())));
        ByteString root = stub.getStatus(NodeRequest.getDefaultInstance())
                .getV0()
                .getChain()
                .getLatestAppHash();
        assertThat(verified.get("rootHash").asString()).isEqualTo(hex(root.toByteArray()));
        return verified;
    }

    static ByteString wire(Identifier id) {
        return ByteString.copyFrom(id.toArray());
    }

    @Override
    public void close() {
        channel.shutdownNow();
        devnet.close();
    }
}
