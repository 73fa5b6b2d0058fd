package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Instant;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proto.NumberResponse;
import org.evo4j.proto.Proof;
import org.evo4j.proto.ReadResponse;
import org.evo4j.proto.ResponseMetadata;
import org.evo4j.proto.SharedKeyHashResponse;
import org.evo4j.proto.TransitionError;
import org.evo4j.proto.WaitResponse;
import org.evo4j.verify.BlockSignature;
import org.evo4j.verify.Claim;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * The parts of any response, none of them believed yet.
 *
 * @param plain the unproved result: a {@code ByteString}, a {@code Long} or a {@link TransitionError}, if there is one
 */
record ParsedResponse(
        ResponseMetadata metadata,
        @Nullable Proof proof,
        @Nullable ByteString companion,
        @Nullable Object plain) {
    static ParsedResponse parse(Method method, byte[] bytes) {
        try {
            return switch (method) {
                case BALANCE, IDENTITY_NONCE, CONTRACT_NONCE ->
                    of(NumberResponse.parseFrom(bytes).getV0());
                case IDENTITY_BY_SHARED_KEY_HASH ->
                    of(SharedKeyHashResponse.parseFrom(bytes).getV0());
                case WAIT -> of(WaitResponse.parseFrom(bytes).getV0());
                default -> of(ReadResponse.parseFrom(bytes));
            };
        } catch (InvalidProtocolBufferException e) {
            throw new InvalidProofException("the answer to " + method.rpcName() + " is not valid protobuf", e);
        }
    }

    private static ParsedResponse of(NumberResponse.V0 v0) {
        return new ParsedResponse(
                v0.getMetadata(), v0.hasProof() ? v0.getProof() : null, null, v0.hasPlain() ? v0.getPlain() : null);
    }

    private static ParsedResponse of(SharedKeyHashResponse.V0 v0) {
        SharedKeyHashResponse.Proofs proofs = v0.getProofs();
        return new ParsedResponse(
                v0.getMetadata(),
                proofs.hasKeyHash() ? proofs.getKeyHash() : null,
                proofs.hasIdentity() ? proofs.getIdentity() : null,
                v0.hasPlain() ? v0.getPlain().toByteString() : null);
    }

    private static ParsedResponse of(WaitResponse.V0 v0) {
        return new ParsedResponse(
                v0.getMetadata(), v0.hasProof() ? v0.getProof() : null, null, v0.hasError() ? v0.getError() : null);
    }

    private static ParsedResponse of(ReadResponse response) {
        ReadResponse.Answer answer = response.hasV1() ? response.getV1() : response.getV0();
        return new ParsedResponse(
                answer.getMetadata(),
                answer.hasProof() ? answer.getProof() : null,
                null,
                answer.hasPlain() ? answer.getPlain() : null);
    }

    <T> Verified<T> verify(Claim<T> claim, Verifier verifier) {
        Proof proof = requireProof();
        BlockSignature signature = new BlockSignature(
                requireBlock(),
                proof.getQuorumType(),
                bytes(proof.getQuorumHash()),
                proof.getRound(),
                bytes(proof.getBlockIdHash()),
                bytes(proof.getSignature()));
        return verifier.verify(
                claim,
                proof.getGrovedbProof().toByteArray(),
                companion == null ? null : companion.toByteArray(),
                signature);
    }

    /** Reads the proof as the node's word. */
    <T> T unchecked(Claim<T> claim) {
        return Verifier.unchecked(
                claim,
                requireProof().getGrovedbProof().toByteArray(),
                requireBlock().protocol());
    }

    private Proof requireProof() {
        if (proof == null) {
            throw new InvalidProofException("the answer holds no proof");
        }
        return proof;
    }

    private BlockInfo requireBlock() {
        return block().orElseThrow(() -> new InvalidProofException("the answer names no valid block"));
    }

    Optional<BlockInfo> block() {
        if (metadata.getProtocolVersion() < 1 || metadata.getHeight() < 0 || metadata.getTimeMs() < 0) {
            return Optional.empty();
        }
        return Optional.of(new BlockInfo(
                metadata.getHeight(),
                Integer.toUnsignedLong(metadata.getCoreHeight()),
                Instant.ofEpochMilli(metadata.getTimeMs()),
                ProtocolVersion.of(metadata.getProtocolVersion()),
                metadata.getChainId()));
    }

    <T> T plain(Class<T> type) {
        if (!type.isInstance(plain)) {
            throw new InvalidProofException("the answer holds no plain result");
        }
        return type.cast(plain);
    }

    static Bytes bytes(ByteString bytes) {
        return Bytes.of(bytes.toByteArray());
    }
}
