package org.evo4j.client.read;

import static org.evo4j.client.read.QueryMessages.id;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.Unsigned;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.grove.PathQuery;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.proto.ContractHistoryRequest;
import org.evo4j.proto.ContractNonceRequest;
import org.evo4j.proto.DocumentsRequest;
import org.evo4j.proto.IdRequest;
import org.evo4j.proto.IdsRequest;
import org.evo4j.proto.KeysRequest;
import org.evo4j.proto.SharedKeyHashRequest;
import org.evo4j.proto.WaitRequest;
import org.evo4j.query.DocumentQuery;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;
import org.evo4j.verify.AddressClaims;
import org.evo4j.verify.Claim;
import org.evo4j.verify.ContractClaims;
import org.evo4j.verify.DocumentClaims;
import org.evo4j.verify.IdentityClaims;
import org.evo4j.verify.Page;
import org.evo4j.verify.Verified;
import org.evo4j.verify.Verifier;
import org.evo4j.verify.WriteClaims;
import org.evo4j.verify.WriteResult;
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
            Claim<?> claim = transition == null ? claim(request.toArray()) : effect(request.toArray(), transition);
            return ParsedResponse.parse(method, response.toArray()).verify(claim.map(Recording::printable), verifier);
        } catch (InvalidProtocolBufferException e) {
            throw new DecodeException("the request is not one of " + method.rpcName(), e);
        }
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
            case DOCUMENTS -> documents(query(bytes));
            case WAIT -> throw new DecodeException("the answer to a wait needs transitionHex");
        };
    }

    /** A claim that holds only if the state at the transition's target is what the transition leaves there. */
    private Claim<?> effect(byte[] bytes, SignedTransition signed) throws InvalidProtocolBufferException {
        StateKey key = Kinds.find(signed)
                .map(kind -> kind.key(signed))
                .filter(StateKey::isInAContract)
                .orElseThrow(() -> new DecodeException(signed + " is neither a document nor a contract write"));
        boolean isDocument = key.documentId().isPresent();
        Claim<WriteResult> observed;
        if (method == Method.WAIT
                && ParsedResponse.bytes(WaitRequest.parseFrom(bytes).getV0().getHash())
                        .equals(signed.hash())) {
            observed = WriteClaims.of(signed, isDocument ? typeOf(key) : null);
        } else if (method == Method.CONTRACT && subject(bytes).equals(signed.contractId())) {
            observed = ContractClaims.contract(signed.contractId())
                    .map(found -> new WriteResult.OfContract(found, OptionalLong.empty()));
        } else if (method == Method.DOCUMENTS && isDocument && asksFor(query(bytes), key)) {
            observed = DocumentClaims.page(query(bytes)).map(page -> observe(page, key.id()));
        } else {
            throw new Evo4jException("the request does not ask about " + signed);
        }
        return observed.map(result -> {
            if (!result.shows(signed)) {
                throw new Evo4jException("the proof holds, but its state is not what " + signed + " leaves");
            }
            return result instanceof WriteResult.OfDocument stored
                    ? stored.document()
                    : ((WriteResult.OfContract) result).contract();
        });
    }

    private boolean asksFor(DocumentQuery query, StateKey key) {
        return query.type().equals(typeOf(key))
                && query.cursor().isEmpty()
                && query.conditions().stream()
                        .anyMatch(clause -> clause.field().equals(DocumentQuery.ID)
                                && clause.values().contains(new Value.Id(key.id())));
    }

    private static WriteResult observe(Page page, Identifier id) {
        Optional<Document> stored = page.documents().stream()
                .filter(document -> document.id().equals(id))
                .findFirst();
        if (stored.isEmpty() && page.more()) {
            throw new Evo4jException("the answer ends at its limit, so it does not show that " + id + " is absent");
        }
        return new WriteResult.OfDocument(stored, OptionalLong.empty());
    }

    private DocumentType typeOf(StateKey key) {
        if (!requireContract().id().equals(key.contractId())) {
            throw new DecodeException("the transition is for contract " + key.contractId() + ", not "
                    + requireContract().id());
        }
        return QueryMessages.type(requireContract(), key.typeName());
    }

    private DocumentQuery query(byte[] bytes) throws InvalidProtocolBufferException {
        return QueryMessages.read(DocumentsRequest.parseFrom(bytes), requireContract());
    }

    private DataContract requireContract() {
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

    private static Identifier subject(byte[] bytes) throws InvalidProtocolBufferException {
        return id(IdRequest.parseFrom(bytes).getV0().getId());
    }

    private static OptionalLong tip(OptionalLong stored) {
        return stored.isEmpty() ? stored : OptionalLong.of(new NonceState(stored.getAsLong()).tip());
    }

    private static Value printable(@Nullable Object result) {
        if (result instanceof Optional<?> maybe) {
            return printable(maybe.orElse(null));
        } else if (result instanceof OptionalLong number) {
            return Value.of(number.isPresent() ? Unsigned.of(number.getAsLong()) : null);
        } else if (result instanceof List<?> list) {
            return new Value.Array(list.stream().map(Recording::printable).toList());
        } else if (result instanceof Map<?, ?> map) {
            return new Value.Struct(map.entrySet().stream()
                    .map(entry ->
                            new Value.Member(Value.of(String.valueOf(entry.getKey())), printable(entry.getValue())))
                    .toList());
        } else if (result instanceof IdentityClaims.BalanceAndRevision totals) {
            return Value.of(new TreeMap<>(Map.of("balance", totals.balance(), "revision", totals.revision())));
        } else if (result instanceof AddressInfo info) {
            return Value.of(new TreeMap<>(Map.of("balance", info.balance(), "nonce", info.nonce())));
        } else if (result instanceof Identity identity) {
            return Value.of(identity.toMap());
        } else if (result instanceof IdentityKey key) {
            return Value.of(key.toMap());
        } else if (result instanceof DataContract found) {
            return Value.of(found.toMap());
        } else if (result instanceof Document document) {
            Map<String, Object> fields = new LinkedHashMap<>(document.toMap());
            fields.put("$dataContractId", document.type().contract().id());
            fields.put("$type", document.type().name());
            return Value.of(fields);
        }
        return Value.of(result);
    }
}
