package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.codec.Cbor;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.proto.TransitionError;
import org.evo4j.value.Value;

/** Errors in the forms that nodes and their gateways send. */
final class NodeErrors {
    private static final int LAST_GRPC_CODE = 16;

    private NodeErrors() {}

    static StatusRuntimeException of(Status status, String message) {
        return status.withDescription(message).asRuntimeException();
    }

    static StatusRuntimeException throttled(int limit, long resetSeconds) {
        Metadata metadata = new Metadata();
        put(metadata, "x-envoy-ratelimited", "true");
        put(metadata, "ratelimit-limit", limit);
        put(metadata, "ratelimit-remaining", 0);
        put(metadata, "ratelimit-reset", resetSeconds);
        return Status.RESOURCE_EXHAUSTED.withDescription("rate limited").asRuntimeException(metadata);
    }

    static TransitionError describe(ConsensusError error) {
        return TransitionError.newBuilder()
                .setCode(error.code())
                .setMessage(error.message())
                .setData(ByteString.copyFrom(error.toBytes()))
                .build();
    }

    static TransitionError describe(Status.Code code, String message) {
        return TransitionError.newBuilder()
                .setCode(code.value())
                .setMessage(message)
                .build();
    }

    static StatusRuntimeException relayed(int code, String message) {
        return relayed(
                TransitionError.newBuilder().setCode(code).setMessage(message).build());
    }

    /** An error of the chain's software, as a gRPC status with its code and detail in the trailers. */
    static StatusRuntimeException relayed(TransitionError error) {
        Metadata metadata = new Metadata();
        put(metadata, "code", error.getCode());
        Map<String, Object> summary = new LinkedHashMap<>();
        summary.put("code", error.getCode());
        summary.put("message", error.getMessage());
        byte[] detail = error.getData().toByteArray();
        if (detail.length > 0) {
            metadata.put(binary("dash-serialized-consensus-error-bin"), detail);
            summary.put(
                    "consensus_error",
                    IntStream.range(0, detail.length)
                            .mapToObj(i -> detail[i] & 0xff)
                            .toList());
        }
        metadata.put(binary("drive-error-data-bin"), Cbor.write(Value.of(summary)));
        return status(error.getCode()).withDescription(error.getMessage()).asRuntimeException(metadata);
    }

    /** What a lying node might claim about a transition. */
    static TransitionError madeUp(RandomGenerator random) {
        byte[] bytes = new byte[Identifier.SIZE];
        random.nextBytes(bytes);
        Identifier id = Identifier.of(bytes);
        return describe(
                switch (random.nextInt(6)) {
                    case 0 -> ConsensusError.of(ErrorKind.IDENTITY_INSUFFICIENT_BALANCE, id, 0, 1_000_000);
                    case 1 -> ConsensusError.of(ErrorKind.DUPLICATE_UNIQUE_INDEX, id, List.of("$ownerId"));
                    case 2 -> ConsensusError.of(ErrorKind.INVALID_IDENTITY_NONCE, id, 1, 1, "alreadyPresentAtTip");
                    case 3 -> ConsensusError.of(ErrorKind.INVALID_STATE_TRANSITION_SIGNATURE, "invalid signature");
                    case 4 -> ConsensusError.of(ErrorKind.INVALID_DOCUMENT_REVISION, id, 1, 1);
                    default -> ConsensusError.of(ErrorKind.DOCUMENT_NOT_FOUND, id);
                });
    }

    private static Status status(int code) {
        if (code > 0 && code < 10_000) {
            return code <= LAST_GRPC_CODE ? Status.fromCodeValue(code) : Status.UNKNOWN;
        }
        return switch (code / 10_000) {
            case 1, 4 -> Status.INVALID_ARGUMENT;
            case 2 -> Status.UNAUTHENTICATED;
            case 3 -> Status.FAILED_PRECONDITION;
            default -> Status.INTERNAL;
        };
    }

    private static void put(Metadata metadata, String key, Object value) {
        metadata.put(Metadata.Key.of(key, Metadata.ASCII_STRING_MARSHALLER), value.toString());
    }

    private static Metadata.Key<byte[]> binary(String key) {
        return Metadata.Key.of(key, Metadata.BINARY_BYTE_MARSHALLER);
    }
}
