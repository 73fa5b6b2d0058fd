package org.evo4j.client.read;

import static org.evo4j.client.read.QueryMessages.id;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.client.Stage;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.grove.PathQuery;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.index.TotalQuery;
import org.evo4j.nonce.NonceState;
import org.evo4j.proto.ContractHistoryRequest;
import org.evo4j.proto.ContractNonceRequest;
import org.evo4j.proto.DocumentsRequest;
import org.evo4j.proto.IdRequest;
import org.evo4j.proto.IdsRequest;
import org.evo4j.proto.KeysRequest;
import org.evo4j.proto.SharedKeyHashRequest;
import org.evo4j.proto.VoteStateRequest;
import org.evo4j.query.DocumentQuery;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;
import org.evo4j.verify.AddressClaims;
import org.evo4j.verify.Claim;
import org.evo4j.verify.ContractClaims;
import org.evo4j.verify.DocumentClaims;
import org.evo4j.verify.IdentityClaims;
import org.evo4j.verify.TokenClaims;
import org.evo4j.verify.TotalClaims;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.evo4j.verify.VoteClaims;
import org.jspecify.annotations.Nullable;

/**
 * A request and its response, by any SDK. The claim comes from the request alone.
 *
 * @param contract needed for documents
 * @param transition a write whose effect the proved state must show
 */
public record Recording(
        Method method,
        Bytes request,
        Bytes response,
        @Nullable DataContract contract,
        @Nullable SignedTransition transition) {
    private static final int DEFAULT_HISTORY_LIMIT = 10;

    /** Returns the result as {@code evo4j decode} prints it. Absence is null, or an empty list. */
    public Verified<Value> verify(Verifier verifier) {
        try {
            Claim<?> claim =
                    transition == null ? claim(request.toArray()) : new RecordedWrite(this, transition).claim();
            return verify(claim.map(Printable::of), verifier);
        } catch (InvalidProtocolBufferException e) {
            throw method.notItsRequest(e);
        }
    }

    /** Returns what remained after the transition ran, if this verifies. Only a vote's state needs verifying to tell. */
    public Stage stage(Verifier verifier) {
        try {
            return transition == null ? Stage.UNKNOWN : new RecordedWrite(this, transition).stage(verifier);
        } catch (InvalidProtocolBufferException e) {
            throw method.notItsRequest(e);
        }
    }

    <T> Verified<T> verify(Claim<T> claim, Verifier verifier) {
        return ParsedResponse.parse(method, response.toArray()).verify(claim, verifier);
    }

    private Claim<?> claim(byte[] bytes) throws InvalidProtocolBufferException {
        return switch (method) {
            case IDENTITY -> IdentityClaims.identity(subject(bytes));
            case IDENTITY_BY_KEY_HASH ->
                IdentityClaims.byUniqueKeyHash(
                        ParsedResponse.bytes(IdRequest.parseFrom(bytes).getV0().getId()));
            case IDENTITY_BY_SHARED_KEY_HASH ->
                holders(SharedKeyHashRequest.parseFrom(bytes).getV0());
            case KEYS -> keys(KeysRequest.parseFrom(bytes).getV0());
            case BALANCE -> IdentityClaims.balance(subject(bytes));
            case BALANCE_AND_REVISION -> IdentityClaims.balanceAndRevision(subject(bytes));
            case IDENTITY_NONCE -> IdentityClaims.identityNonce(subject(bytes)).map(Recording::tip);
            case CONTRACT_NONCE -> {
                ContractNonceRequest.V0 v0 =
                        ContractNonceRequest.parseFrom(bytes).getV0();
                yield IdentityClaims.contractNonce(id(v0.getIdentityId()), id(v0.getContractId()))
                        .map(Recording::tip);
            }
            case ADDRESS ->
                AddressClaims.address(address(IdRequest.parseFrom(bytes).getV0().getId()));
            case ADDRESSES -> addresses(IdsRequest.parseFrom(bytes).getV0());
            case CONTRACT -> ContractClaims.contract(subject(bytes));
            case CONTRACTS ->
                ContractClaims.contracts(IdsRequest.parseFrom(bytes).getV0().getIdsList().stream()
                        .map(QueryMessages::id)
                        .toList());
            case CONTRACT_HISTORY ->
                history(ContractHistoryRequest.parseFrom(bytes).getV0());
            case DOCUMENTS -> {
                Optional<TotalQuery> total =
                        QueryMessages.readTotal(DocumentsRequest.parseFrom(bytes), requireContract());
                yield total.isPresent() ? TotalClaims.of(total.get()) : documents(query(bytes));
            }
            case TOKEN_BALANCES -> RecordedTokens.holdings(bytes, TokenClaims::balances);
            case TOKEN_BALANCES_OF_IDENTITY -> RecordedTokens.holdings(bytes, TokenClaims::balancesOf);
            case TOKEN_INFOS -> RecordedTokens.frozen(bytes, TokenClaims::frozen);
            case TOKEN_INFOS_OF_IDENTITY -> RecordedTokens.frozen(bytes, TokenClaims::frozenOf);
            case TOKEN_STATUSES -> RecordedTokens.paused(bytes);
            case TOKEN_PRICES -> RecordedTokens.prices(bytes);
            case TOKEN_SUPPLY -> TokenClaims.supply(subject(bytes));
            case TOKEN_CONTRACT_INFO -> TokenClaims.contractInfo(subject(bytes));
            case GROUP_ACTION_SIGNERS -> TokenClaims.signers(RecordedTokens.signersQuery(bytes));
            case VOTE_STATE -> VoteClaims.state(VoteMessages.read(VoteStateRequest.parseFrom(bytes)));
            case WAIT -> throw new DecodeException("the answer to a wait needs transitionHex");
            case OWNER_TRANSACTIONS, BLOCKS -> throw new DecodeException(method.rpcName() + " proves no state");
        };
    }

    DocumentQuery query(byte[] bytes) throws InvalidProtocolBufferException {
        return QueryMessages.read(DocumentsRequest.parseFrom(bytes), requireContract());
    }

    DataContract requireContract() {
        if (contract == null) {
            throw new DecodeException("an answer with documents needs contractHex");
        }
        return contract;
    }

    /** Stored bytes that the contract cannot decode are proved all the same, and are shown as they are. */
    private static Claim<List<?>> documents(DocumentQuery query) {
        return evidence -> {
            try {
                return DocumentClaims.page(query).read(evidence).documents();
            } catch (DecodeException | UpgradeRequiredException undecodable) {
                if (query.type().indexOnly()) {
                    throw undecodable;
                }
                return DocumentClaims.storedRows(query).read(evidence).stream()
                        .map(bytes -> decodeOrDescribe(query.type(), bytes))
                        .toList();
            }
        };
    }

    private static Object decodeOrDescribe(DocumentType type, Bytes stored) {
        try {
            return Document.fromBytes(type, stored.toArray());
        } catch (DecodeException | UpgradeRequiredException e) {
            return new TreeMap<>(
                    Map.of("error", "the document can't be decoded: " + e.getMessage(), "hex", stored.toHex()));
        }
    }

    private static Claim<List<Identity>> holders(SharedKeyHashRequest.V0 v0) {
        return IdentityClaims.bySharedKeyHash(
                        ParsedResponse.bytes(v0.getPublicKeyHash()), v0.hasStartAfter() ? id(v0.getStartAfter()) : null)
                .map(holder -> holder.stream().toList());
    }

    /** Every address that was asked about, so that an absent one shows. */
    private static Claim<Map<PlatformAddress, Optional<AddressInfo>>> addresses(IdsRequest.V0 v0) {
        List<PlatformAddress> asked =
                v0.getIdsList().stream().map(Recording::address).toList();
        return AddressClaims.addresses(asked).map(found -> {
            Map<PlatformAddress, Optional<AddressInfo>> all = new TreeMap<>();
            asked.forEach(address -> all.put(address, Optional.ofNullable(found.get(address))));
            return all;
        });
    }

    private static PlatformAddress address(ByteString bytes) {
        return PlatformAddress.of(bytes.toByteArray());
    }

    private static Claim<List<IdentityKey>> keys(KeysRequest.V0 v0) {
        List<Long> ids = v0.getSelection().getSpecific().getIdsList().stream()
                .map(Integer::toUnsignedLong)
                .toList();
        if (v0.getOffset().getValue() != 0
                || (ids.isEmpty() && !v0.getSelection().hasAll())) {
            throw new UpgradeRequiredException("a search for keys by purpose or offset");
        }
        int limit = v0.getLimit().getValue();
        return IdentityClaims.keys(id(v0.getIdentityId()), ids, limit > 0 ? limit : PathQuery.UNLIMITED);
    }

    private static Claim<Map<Long, DataContract>> history(ContractHistoryRequest.V0 v0) {
        if (v0.getOffset().getValue() != 0) {
            throw new DecodeException("a history with an offset cannot be proved");
        }
        int limit = v0.getLimit().getValue();
        return ContractClaims.history(id(v0.getId()), v0.getStartAtMs(), limit > 0 ? limit : DEFAULT_HISTORY_LIMIT);
    }

    static Identifier subject(byte[] bytes) throws InvalidProtocolBufferException {
        return id(IdRequest.parseFrom(bytes).getV0().getId());
    }

    private static OptionalLong tip(OptionalLong stored) {
        return stored.isEmpty() ? stored : OptionalLong.of(new NonceState(stored.getAsLong()).tip());
    }
}
