package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.ByteString;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.StatusRuntimeException;
import io.grpc.inprocess.InProcessChannelBuilder;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.proof.BlockInfo;
import org.evo4j.proto.BroadcastRequest;
import org.evo4j.proto.ContractNonceRequest;
import org.evo4j.proto.NumberResponse;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.proto.Proof;
import org.evo4j.proto.ReadResponse;
import org.evo4j.proto.ResponseMetadata;
import org.evo4j.proto.WaitRequest;
import org.evo4j.proto.WaitResponse;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.FeeAgreement;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TokenPayment;
import org.evo4j.transition.TransitionKind;
import org.evo4j.value.Value;
import org.evo4j.verify.BlockSignature;
import org.evo4j.verify.Claim;
import org.evo4j.verify.IdentityClaims;
import org.evo4j.verify.Verifier;
import org.evo4j.verify.WriteClaims;

/** A devnet and the barest client for it, so that these tests see exactly what a node sends. */
final class Wire implements AutoCloseable {
    final Devnet devnet;
    final ChainRecord chain;
    final TestIdentity alice;
    final TestIdentity bob;
    private final List<ManagedChannel> channels;
    private final Random random = new Random(1);

    Wire(DevnetBuilder builder) {
        devnet = builder.start();
        chain = devnet.chain();
        alice = devnet.identity(0);
        bob = devnet.identity(1);
        channels = devnet.network().addresses().stream().map(Wire::connect).toList();
    }

    static Wire virtual(int protocol) {
        return new Wire(Devnet.builder().protocol(protocol).virtualTime());
    }

    static Wire virtual(int protocol, String contract) {
        return new Wire(Devnet.builder().protocol(protocol).contract(contract).virtualTime());
    }

    private static ManagedChannel connect(URI address) {
        return address.getScheme().equals("inprocess")
                ? InProcessChannelBuilder.forName(address.getHost())
                        .directExecutor()
                        .build()
                : Grpc.newChannelBuilder(address.getAuthority(), InsecureChannelCredentials.create())
                        .build();
    }

    PlatformGrpc.PlatformBlockingStub node(int number) {
        return PlatformGrpc.newBlockingStub(channels.get(number));
    }

    DocumentType type(String name) {
        return devnet.contract().documentType(name);
    }

    long nextIdentityNonce(TestIdentity author) {
        return chain.identityNonce(author.id()).tip() + 1;
    }

    long lastFee() {
        return chain.executed().get(chain.executed().size() - 1).fee();
    }

    long nextNonce(TestIdentity author) {
        return chain.nonce(author.id(), devnet.contract().id()).tip() + 1;
    }

    SignedTransition note(long nonce) {
        return alice.sign(create(alice, "note", nonce, Map.of("message", "hello")));
    }

    SignedTransition create(TestIdentity author, String type, Map<String, ?> data) {
        return author.sign(create(author, type, nextNonce(author), data));
    }

    DocumentTransition create(TestIdentity author, String type, long nonce, Map<String, ?> data) {
        return create(author.id(), type, nonce, data, Optional.empty());
    }

    DocumentTransition create(
            Identifier owner, String type, long nonce, Map<String, ?> data, Optional<DocumentAction.ContestFund> fund) {
        return create(owner, type(type), nonce, data, fund);
    }

    DocumentTransition create(
            Identifier owner,
            DocumentType type,
            long nonce,
            Map<String, ?> data,
            Optional<DocumentAction.ContestFund> fund) {
        byte[] entropy = new byte[32];
        random.nextBytes(entropy);
        Identifier id = Document.deriveId(
                type, owner, Bytes.of(entropy), nonce, chain.block().protocol());
        return DocumentTransition.of(
                owner,
                type,
                id,
                nonce,
                new DocumentAction.Create(Bytes.of(entropy), Value.of(data).asMap(), fund));
    }

    SignedTransition act(TestIdentity author, String type, Identifier id, DocumentAction action) {
        return author.sign(DocumentTransition.of(author.id(), type(type), id, nextNonce(author), action));
    }

    static DocumentAction replace(long revision, Map<String, ?> data) {
        return new DocumentAction.Replace(revision, Value.of(data).asMap());
    }

    static DocumentTransition with(
            DocumentTransition write, TokenPayment payment, FeeAgreement agreement, int increase) {
        return new DocumentTransition(
                write.ownerId(),
                write.contractId(),
                write.documentType(),
                write.documentId(),
                write.nonce(),
                write.action(),
                Optional.ofNullable(payment),
                Optional.ofNullable(agreement),
                increase,
                DocumentTransition.Framing.current(agreement != null));
    }

    /** Returns the node's objection, or null for OK. */
    StatusRuntimeException objection(int node, byte[] bytes) {
        return catchThrowableOfType(
                StatusRuntimeException.class,
                () -> node(node)
                        .broadcastStateTransition(BroadcastRequest.newBuilder()
                                .setTransition(ByteString.copyFrom(bytes))
                                .build()));
    }

    /** Broadcasts, and returns "OK", the relayed code, or else the status and its message. */
    String send(int node, SignedTransition signed) {
        return describe(objection(node, signed.toBytes()));
    }

    static String describe(StatusRuntimeException error) {
        if (error == null) {
            return "OK";
        }
        return Objects.requireNonNullElse(trailer(error, "code"), error.getMessage());
    }

    static String trailer(StatusRuntimeException error, String key) {
        return error.getTrailers().get(Metadata.Key.of(key, Metadata.ASCII_STRING_MARSHALLER));
    }

    static ConsensusError detail(StatusRuntimeException error) {
        return ConsensusError.fromBytes(error.getTrailers()
                .get(Metadata.Key.of("dash-serialized-consensus-error-bin", Metadata.BINARY_BYTE_MARSHALLER)));
    }

    static WaitRequest waitFor(Bytes hash) {
        return WaitRequest.newBuilder()
                .setV0(WaitRequest.V0.newBuilder().setHash(wire(hash)).setProve(true))
                .build();
    }

    WaitResponse.V0 await(int node, SignedTransition signed) {
        return node(node).waitForStateTransitionResult(waitFor(signed.hash())).getV0();
    }

    /** Sends and waits: "ok" once any document or contract is proved, "refused CODE", "paid CODE" or "dropped". */
    String run(SignedTransition signed) {
        String answer = send(0, signed);
        if (!answer.equals("OK")) {
            return "refused " + answer;
        }
        WaitResponse.V0 result = await(0, signed);
        if (result.hasError()) {
            return result.getError().getCode() < 10_000
                    ? "dropped"
                    : "paid " + result.getError().getCode();
        }
        if (signed.kind() == TransitionKind.OTHER && signed.indexOnlyDelete().isEmpty()) {
            return "ok";
        }
        DocumentType type = signed.documentWrite()
                .map(write -> chain.contract(write.contractId()).orElseThrow().documentType(write.documentType()))
                .orElse(null);
        assertThat(verify(WriteClaims.of(signed, type), result.getProof(), result.getMetadata())
                        .shows(signed))
                .isTrue();
        return "ok";
    }

    Identifier commit(SignedTransition signed) {
        assertThat(run(signed)).isEqualTo("ok");
        return signed.documentId();
    }

    NumberResponse.V0 askNonce(int node) {
        return node(node)
                .getIdentityContractNonce(ContractNonceRequest.newBuilder()
                        .setV0(ContractNonceRequest.V0
                                .newBuilder()
                                .setIdentityId(wire(alice.id().bytes()))
                                .setContractId(wire(devnet.contract().id().bytes()))
                                .setProve(true))
                        .build())
                .getV0();
    }

    /** Returns Alice's nonce as one node proves it. */
    long provedNonce(int node) {
        NumberResponse.V0 answer = askNonce(node);
        return verify(
                        IdentityClaims.contractNonce(
                                alice.id(), devnet.contract().id()),
                        answer.getProof(),
                        answer.getMetadata())
                .orElse(0);
    }

    <T> T verify(Claim<T> claim, ReadResponse response) {
        return verify(claim, response.getV0().getProof(), response.getV0().getMetadata());
    }

    <T> T verify(Claim<T> claim, Proof proof, ResponseMetadata block) {
        BlockInfo info = new BlockInfo(
                block.getHeight(),
                block.getCoreHeight(),
                Instant.ofEpochMilli(block.getTimeMs()),
                ProtocolVersion.of(block.getProtocolVersion()),
                block.getChainId());
        BlockSignature signature = new BlockSignature(
                info,
                proof.getQuorumType(),
                bytes(proof.getQuorumHash()),
                proof.getRound(),
                bytes(proof.getBlockIdHash()),
                bytes(proof.getSignature()));
        return verifier()
                .verify(claim, proof.getGrovedbProof().toByteArray(), null, signature)
                .value();
    }

    Verifier verifier() {
        Network network = devnet.network();
        return new Verifier(
                network.chainId(), network.quorumType(), network.quorumKeys().orElseThrow());
    }

    static ByteString wire(Bytes bytes) {
        return ByteString.copyFrom(bytes.toArray());
    }

    private static Bytes bytes(ByteString wire) {
        return Bytes.of(wire.toByteArray());
    }

    @Override
    public void close() {
        channels.forEach(ManagedChannel::shutdownNow);
        devnet.close();
    }
}
