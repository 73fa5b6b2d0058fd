package org.evo4j.client.delivery;

import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.evo4j.client.settle.BroadcastReply;
import org.evo4j.codec.ByteWriter;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.nonce.NonceState;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.dataformat.cbor.CBORFactory;

/** Finds what a failed broadcast call says about the transition. */
final class NodeErrors {
    private static final Metadata.Key<String> CODE = Metadata.Key.of("code", Metadata.ASCII_STRING_MARSHALLER);
    private static final Metadata.Key<byte[]> SERIALIZED =
            Metadata.Key.of("dash-serialized-consensus-error-bin", Metadata.BINARY_BYTE_MARSHALLER);
    private static final Metadata.Key<byte[]> DRIVE_DATA =
            Metadata.Key.of("drive-error-data-bin", Metadata.BINARY_BYTE_MARSHALLER);

    private NodeErrors() {}

    static boolean isConsensusCode(int code) {
        return code >= 10_000 && code < 50_000;
    }

    /** Gives nothing if the failure is about the node or the way to it. */
    static Optional<BroadcastReply> reply(StatusRuntimeException failure) {
        Metadata metadata = failure.getTrailers() == null ? new Metadata() : failure.getTrailers();
        String message = Objects.requireNonNullElse(failure.getStatus().getDescription(), "");
        String codeText = metadata.get(CODE);
        int code = codeText != null && codeText.matches("-?[0-9]{1,9}") ? Integer.parseInt(codeText) : 0;
        if (isConsensusCode(code)) {
            ConsensusError error = ConsensusError.reported(code, detail(metadata, message), message);
            return Optional.of(
                    isClosedNonce(error) ? new BroadcastReply.NonceClosed() : new BroadcastReply.Refused(error));
        }
        Status.Code status = failure.getStatus().getCode();
        // The gateway refuses some bytes before consensus rules see them, and then gives no code of theirs.
        if (status == Status.Code.INVALID_ARGUMENT) {
            return Optional.of(
                    new BroadcastReply.Refused(ConsensusError.reported(status.value(), new byte[0], message)));
        }
        // Nodes tell their kinds of duplicate apart by words alone. None of them settles anything.
        if (status == Status.Code.ALREADY_EXISTS) {
            if (message.contains("in mempool")) {
                return Optional.of(new BroadcastReply.InMempool());
            }
            return Optional.of(
                    message.contains("in chain") ? new BroadcastReply.InBlock() : new BroadcastReply.Cached());
        }
        boolean cached = status == Status.Code.INTERNAL
                && (message.contains("State Transition processing error")
                        || message.contains("already exists in cache"));
        return cached ? Optional.of(new BroadcastReply.Cached()) : Optional.empty();
    }

    /** A write's own success looks like this once the node has forgotten its hash. */
    private static boolean isClosedNonce(ConsensusError error) {
        return error.kind() == ErrorKind.INVALID_IDENTITY_NONCE
                && !(error instanceof ConsensusError.InvalidNonce nonce
                        && nonce.storedNonce().status(nonce.sentNonce()) == NonceState.Status.OPEN);
    }

    /** The serialized error comes in a header of its own, in a CBOR header, or in a message that is CBOR in base64. */
    private static byte[] detail(Metadata metadata, String message) {
        try {
            byte[] serialized = metadata.get(SERIALIZED);
            byte[] cbor = metadata.get(DRIVE_DATA);
            return serialized != null
                    ? serialized
                    : fromCbor(cbor != null ? cbor : Base64.getDecoder().decode(message));
        } catch (IllegalArgumentException | JacksonException garbled) {
            return new byte[0];
        }
    }

    private static byte[] fromCbor(byte[] cbor) {
        try (JsonParser in = new CBORFactory().createParser(ObjectReadContext.empty(), cbor)) {
            for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
                if (token == JsonToken.PROPERTY_NAME
                        && Set.of("serializedError", "consensus_error").contains(in.currentName())) {
                    if (in.nextToken() != JsonToken.START_ARRAY) {
                        return in.getBinaryValue();
                    }
                    ByteWriter bytes = new ByteWriter();
                    while (in.nextToken() == JsonToken.VALUE_NUMBER_INT) {
                        bytes.u8(in.getIntValue());
                    }
                    return bytes.toArray();
                }
            }
            return new byte[0];
        }
    }
}
