package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.grove.PathQuery;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.nonce.NonceState;
import org.evo4j.proto.BytesList;
import org.evo4j.proto.ContractNonceRequest;
import org.evo4j.proto.Empty;
import org.evo4j.proto.IdRequest;
import org.evo4j.proto.KeysRequest;
import org.evo4j.proto.SharedKeyHashRequest;
import org.evo4j.proto.TransitionError;
import org.evo4j.proto.WaitRequest;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.transition.SignedTransition;
import org.evo4j.verify.Claim;
import org.evo4j.verify.ContractClaims;
import org.evo4j.verify.IdentityClaims;
import org.evo4j.verify.Page;
import org.evo4j.verify.WriteClaims;
import org.evo4j.verify.WriteResult;
import org.jspecify.annotations.Nullable;

/** The reads of identities, contracts, documents and results. An empty result is absence. */
public final class Reads {
    private static final int KEY_HASH_SIZE = 20;

    private Reads() {}

    public static Read<Optional<Identity>> identity(Identifier id) {
        return byId(
                Method.IDENTITY,
                naming(id),
                id.bytes(),
                Optional.empty(),
                IdentityClaims.identity(id),
                Reads::plainIdentity);
    }

    public static Read<Optional<Identity>> identityByPublicKeyHash(Bytes hash) {
        Claim<Optional<Identity>> claim = IdentityClaims.byUniqueKeyHash(keyHash(hash));
        return byId(Method.IDENTITY_BY_KEY_HASH, naming(hash), hash, Optional.empty(), claim, Reads::plainIdentity);
    }

    /** The first identity that holds the key, in the order of ids. */
    public static Read<Optional<Identity>> identityByNonUniquePublicKeyHash(Bytes hash, @Nullable Identifier after) {
        Claim<Optional<Identity>> claim = IdentityClaims.bySharedKeyHash(keyHash(hash), after);
        return new Read<>(Method.IDENTITY_BY_SHARED_KEY_HASH, naming(hash), Optional.empty(), (protocol, prove) -> {
            var v0 = SharedKeyHashRequest.V0
                    .newBuilder()
                    .setPublicKeyHash(wire(hash))
                    .setProve(prove);
            if (after != null) {
                v0.setStartAfter(wire(after.bytes()));
            }
            return new Question<>(
                    SharedKeyHashRequest.newBuilder().setV0(v0).build(),
                    claim,
                    reply -> plainList(reply).findFirst().map(Identity::fromBytes));
        });
    }

    /** All its keys, of which an absent identity has none. */
    public static Read<List<IdentityKey>> identityKeys(Identifier id) {
        return new Read<>(
                Method.KEYS,
                naming(id),
                List.of(),
                (protocol, prove) -> new Question<>(
                        KeysRequest.newBuilder()
                                .setV0(KeysRequest.V0
                                        .newBuilder()
                                        .setIdentityId(wire(id.bytes()))
                                        .setSelection(KeysRequest.Selection.newBuilder()
                                                .setAll(Empty.getDefaultInstance()))
                                        .setProve(prove))
                                .build(),
                        IdentityClaims.keys(id, List.of(), PathQuery.UNLIMITED),
                        reply -> plainList(reply).map(IdentityKey::fromBytes).toList()));
    }

    /** An identity's credits, or those of the address that an author's id stands for, which are 0 if it is absent. */
    public static Read<OptionalLong> balance(Identifier id) {
        Optional<PlatformAddress> address = PlatformAddress.ofAuthor(id);
        if (address.isPresent()) {
            return AddressReads.address(
                    address.get(),
                    found -> OptionalLong.of(found.map(AddressInfo::balance).orElse(0L)));
        }
        return byId(
                Method.BALANCE,
                naming(id),
                id.bytes(),
                OptionalLong.empty(),
                IdentityClaims.balance(id),
                reply -> OptionalLong.of(reply.plain(Long.class)));
    }

    /** The nonce of an identity, or of the address that an author's id stands for. It is unused for an absent one too. */
    public static Read<NonceState> identityNonce(Identifier id) {
        Optional<PlatformAddress> address = PlatformAddress.ofAuthor(id);
        if (address.isPresent()) {
            return AddressReads.address(
                    address.get(),
                    found -> new NonceState(found.map(AddressInfo::nonce).orElse(0L)));
        }
        return byId(
                Method.IDENTITY_NONCE,
                naming(id),
                id.bytes(),
                NonceState.UNUSED,
                IdentityClaims.identityNonce(id).map(Reads::nonce),
                Reads::plainNonce);
    }

    public static Read<NonceState> contractNonce(Identifier id, Identifier contractId) {
        return new Read<>(
                Method.CONTRACT_NONCE,
                () -> "identity " + id + " and contract " + contractId,
                NonceState.UNUSED,
                (protocol, prove) -> new Question<>(
                        ContractNonceRequest.newBuilder()
                                .setV0(ContractNonceRequest.V0
                                        .newBuilder()
                                        .setIdentityId(wire(id.bytes()))
                                        .setContractId(wire(contractId.bytes()))
                                        .setProve(prove))
                                .build(),
                        IdentityClaims.contractNonce(id, contractId).map(Reads::nonce),
                        Reads::plainNonce));
    }

    public static Read<Optional<DataContract>> contract(Identifier id) {
        return byId(
                Method.CONTRACT,
                () -> "contract " + id,
                id.bytes(),
                Optional.empty(),
                ContractClaims.contract(id),
                reply -> Optional.of(
                        DataContract.fromBytes(reply.plain(ByteString.class).toByteArray())));
    }

    /**
     * One page of at most 100 documents. While {@link Page#more()}, a start after its last document gives the next,
     * under every protocol version, or else an {@link InvalidQueryException}: no document is skipped in silence.
     */
    public static Read<Page> documents(DocumentQuery query) {
        return documents(query, true);
    }

    /** The page as a node sends it, which up to protocol 13 may start with the cursor's earlier ties. */
    public static Read<Page> untrimmedDocuments(DocumentQuery query) {
        return documents(query, false);
    }

    private static Read<Page> documents(DocumentQuery query, boolean trimmed) {
        return new Read<>(
                Method.DOCUMENTS,
                naming(query.type()),
                null,
                (protocol, prove) -> PageQuestion.of(query, protocol, prove, trimmed));
    }

    /** The wait for a transition. A write of a document needs its type. */
    public static Read<WriteResult> writeResult(SignedTransition signed, @Nullable DocumentType type) {
        return await(signed, WriteClaims.of(signed, type), type == null ? null : type.contract());
    }

    /** The wait for a transition whose target cannot be proved. It is asked without a proof. */
    public static Read<WriteResult> unprovedWriteResult(SignedTransition signed) {
        return await(signed, evidence -> new WriteResult.Unproved(), null);
    }

    private static Read<WriteResult> await(
            SignedTransition signed, Claim<WriteResult> claim, @Nullable DataContract contract) {
        return new Read<>(
                Method.WAIT,
                signed::toString,
                null,
                (protocol, prove) -> new Question<>(
                        WaitRequest.newBuilder()
                                .setV0(WaitRequest.V0
                                        .newBuilder()
                                        .setHash(wire(signed.hash()))
                                        .setProve(prove))
                                .build(),
                        claim,
                        reply -> reply.plain() instanceof TransitionError error
                                ? new WriteResult.Reported(
                                        error.getCode(), ParsedResponse.bytes(error.getData()), error.getMessage())
                                : new WriteResult.Unproved(),
                        contract));
    }

    static Supplier<String> naming(DocumentType type) {
        return () -> "type " + type.name() + " of contract " + type.contract().id();
    }

    private static Supplier<String> naming(Identifier identityId) {
        return () -> "identity " + identityId;
    }

    private static Supplier<String> naming(Bytes keyHash) {
        return () -> "key hash " + keyHash;
    }

    static <T> Read<T> byId(
            Method method,
            Supplier<String> subject,
            Bytes id,
            @Nullable T absent,
            Claim<T> claim,
            Question.Plain<T> plain) {
        return new Read<>(
                method,
                subject,
                absent,
                (protocol, prove) -> new Question<>(
                        IdRequest.newBuilder()
                                .setV0(IdRequest.V0.newBuilder().setId(wire(id)).setProve(prove))
                                .build(),
                        claim,
                        plain));
    }

    private static Bytes keyHash(Bytes hash) {
        if (hash.size() != KEY_HASH_SIZE) {
            throw new IllegalArgumentException("the hash of a public key has 20 bytes, not " + hash.size());
        }
        return hash;
    }

    private static NonceState nonce(OptionalLong stored) {
        return new NonceState(stored.orElse(0));
    }

    private static NonceState plainNonce(ParsedResponse reply) {
        return new NonceState(reply.plain(Long.class));
    }

    private static Optional<Identity> plainIdentity(ParsedResponse reply) {
        return Optional.of(Identity.fromBytes(reply.plain(ByteString.class).toByteArray()));
    }

    static Stream<byte[]> plainList(ParsedResponse reply) throws InvalidProtocolBufferException {
        return BytesList.parseFrom(reply.plain(ByteString.class)).getItemsList().stream()
                .map(ByteString::toByteArray);
    }

    static ByteString wire(Bytes bytes) {
        return ByteString.copyFrom(bytes.toArray());
    }
}
