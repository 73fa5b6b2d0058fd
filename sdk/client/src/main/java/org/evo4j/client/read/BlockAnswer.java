package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.block.BlockProof;
import org.evo4j.block.BlockResponses;
import org.evo4j.block.ProvedTransition;
import org.evo4j.client.node.Unary;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proto.BlocksRequest;
import org.evo4j.proto.OwnerTransactionsRequest;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.jspecify.annotations.Nullable;

/** What one node said about one block. Nothing in it is believed until {@link #verify} returns. Immutable. */
public final class BlockAnswer {
    private final Method method;
    private final Bytes request;
    private final Bytes response;

    /** Read once, since the receipts of all our writes in a block share one answer. */
    private volatile @Nullable BlockProof read;

    /** Takes a recorded call of a method that {@linkplain Method#provesBlock() proves a block}. */
    public BlockAnswer(Method method, Bytes request, Bytes response) {
        this.method = method;
        this.request = request;
        this.response = response;
    }

    /**
     * Asks for an identity's transitions in a block, blocking the calling thread. The node may leave some out.
     *
     * @throws StatusRuntimeException as the transport or the node raised it
     */
    public static BlockAnswer ofOwner(Channel channel, CallOptions options, long height, Identifier ownerId) {
        OwnerTransactionsRequest.Builder request = OwnerTransactionsRequest.newBuilder();
        request.getV0Builder()
                .setHeight(height)
                .setOwnerId(ByteString.copyFrom(ownerId.toArray()))
                .setProve(true);
        return call(channel, options, Method.OWNER_TRANSACTIONS, request.build());
    }

    /**
     * Asks for all the transitions in a block, blocking the calling thread. A node allows 30 such calls an hour.
     *
     * @throws StatusRuntimeException as the transport or the node raised it, and NOT_FOUND if the node sends no block
     */
    public static BlockAnswer ofWholeBlock(Channel channel, CallOptions options, long height) {
        BlocksRequest.Builder request = BlocksRequest.newBuilder();
        request.getV0Builder().setStartHeight(height).setCount(1).setProve(true);
        BlockAnswer answer = call(channel, options, Method.BLOCKS, request.build());
        if (BlockResponses.isEmptyPage(answer.response)) {
            throw Status.NOT_FOUND
                    .withDescription("the node does not have block " + height)
                    .asRuntimeException();
        }
        return answer;
    }

    private static BlockAnswer call(Channel channel, CallOptions options, Method method, MessageLite request) {
        byte[] sent = request.toByteArray();
        byte[] response =
                Unary.start(channel, method.descriptor(), options, sent).get();
        return new BlockAnswer(method, Bytes.of(sent), Bytes.of(response));
    }

    /** Returns what the block is proved to hold, or throws as {@link BlockProof#verify} does. It can be tried again. */
    public Verified<List<ProvedTransition>> verify(Verifier verifier) {
        return unverified().verify(verifier);
    }

    /** Reads the response, and checks only that it is about the height in the request. */
    public BlockProof unverified() {
        BlockProof proof = read;
        if (proof == null) {
            proof = parse();
            read = proof;
        }
        return proof;
    }

    public Method method() {
        return method;
    }

    public Bytes request() {
        return request;
    }

    public Bytes response() {
        return response;
    }

    private BlockProof parse() {
        try {
            if (method == Method.OWNER_TRANSACTIONS) {
                return BlockResponses.ofOwner(
                        response,
                        OwnerTransactionsRequest.parseFrom(request.toArray())
                                .getV0()
                                .getHeight());
            }
            BlocksRequest.V0 asked = BlocksRequest.parseFrom(request.toArray()).getV0();
            if (asked.getCount() != 1) {
                throw new DecodeException("a receipt is of one block, but the request asks for " + asked.getCount());
            }
            return BlockResponses.ofBlocks(response, asked.getStartHeight(), 1).stream()
                    .findFirst()
                    .orElseThrow(() -> new InvalidProofException("the answer holds no block"));
        } catch (InvalidProtocolBufferException e) {
            throw method.notItsRequest(e);
        }
    }
}
