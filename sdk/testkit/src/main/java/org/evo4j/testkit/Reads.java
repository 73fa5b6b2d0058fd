package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.identity.Identity;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.proto.AddressEntry;
import org.evo4j.proto.AddressList;
import org.evo4j.proto.BalanceAndRevision;
import org.evo4j.proto.BytesList;
import org.evo4j.proto.ContractHistory;
import org.evo4j.proto.ContractHistoryRequest;
import org.evo4j.proto.ContractList;
import org.evo4j.proto.ContractNonceRequest;
import org.evo4j.proto.IdRequest;
import org.evo4j.proto.IdsRequest;
import org.evo4j.proto.KeysRequest;
import org.evo4j.proto.NumberResponse;
import org.evo4j.proto.ReadResponse;
import org.evo4j.proto.SharedKeyHashRequest;
import org.evo4j.proto.SharedKeyHashResponse;
import org.evo4j.testkit.chain.State;

/** One node's answers about the state, proved on request. */
record Reads(DevnetNode node, Prover prover) {
    private static final int MAX_CONTRACTS = 100;
    private static final int MAX_ADDRESSES = 100;
    private static final int MAX_HISTORY = 10;

    ReadResponse identity(IdRequest request, Reply reply) {
        Block view = node.view(reply);
        Identifier id = id(request.getV0().getId());
        return v0(answer(
                view, reply, request.getV0().getProve(), identityQueries(id), () -> serialized(view, Optional.of(id))));
    }

    ReadResponse identityByKeyHash(IdRequest request, Reply reply) {
        Block view = node.view(reply);
        List<Bytes> path = DrivePaths.uniqueKeyHash(keyHash(request.getV0().getId()));
        Optional<Identifier> holder = view.state.grove().item(path).map(id -> Identifier.of(id.toArray()));
        List<PathQuery> queries = new ArrayList<>(List.of(PathQuery.element(path)));
        holder.ifPresent(id -> queries.addAll(identityQueries(id)));
        return v0(answer(view, reply, request.getV0().getProve(), queries, () -> serialized(view, holder)));
    }

    SharedKeyHashResponse identityBySharedKeyHash(SharedKeyHashRequest request, Reply reply) {
        Block view = node.view(reply);
        SharedKeyHashRequest.V0 v0 = request.getV0();
        QueryItem ids =
                v0.hasStartAfter() ? QueryItem.above(id(v0.getStartAfter()).bytes()) : QueryItem.ALL;
        PathQuery lookup = PathQuery.of(
                        DrivePaths.sharedKeyHash(keyHash(v0.getPublicKeyHash())), Query.of(List.of(ids), true))
                .withLimit(1);
        Optional<Identifier> holder = view.state.grove().entries(lookup).stream()
                .map(entry -> Identifier.of(entry.getKey().toArray()))
                .findFirst();
        SharedKeyHashResponse.V0.Builder answer = SharedKeyHashResponse.V0.newBuilder();
        if (v0.getProve()) {
            Prover.Proved proved = prover.prove(view, List.of(lookup), reply);
            answer.setMetadata(proved.metadata()).getProofsBuilder().setKeyHash(proved.proof());
            holder.ifPresent(id -> answer.getProofsBuilder().setIdentity(view.treeProof(identityQueries(id))));
        } else {
            BytesList.Builder plain = answer.setMetadata(view.metadata()).getPlainBuilder();
            holder.ifPresent(id -> plain.addItems(serialized(view, holder)));
        }
        return SharedKeyHashResponse.newBuilder().setV0(answer).build();
    }

    ReadResponse keys(KeysRequest request, Reply reply) {
        Block view = node.view(reply);
        KeysRequest.V0 v0 = request.getV0();
        if (v0.getSelection().hasSearch() || v0.getOffset().getValue() != 0) {
            throw new IllegalArgumentException(
                    "the simulated network serves keys by id or all at once, without an offset");
        }
        List<QueryItem> ids = v0.getSelection().hasSpecific()
                ? v0.getSelection().getSpecific().getIdsList().stream()
                        .map(keyId -> QueryItem.key(DrivePaths.keyId(Integer.toUnsignedLong(keyId))))
                        .toList()
                : List.of(QueryItem.ALL);
        PathQuery query = PathQuery.of(DrivePaths.keys(id(v0.getIdentityId())), Query.of(ids, true))
                .withLimit(v0.getLimit().getValue() > 0 ? v0.getLimit().getValue() : PathQuery.UNLIMITED);
        return v0(answer(
                view,
                reply,
                v0.getProve(),
                List.of(query),
                () -> list(view.state.grove().items(query)).toByteString()));
    }

    NumberResponse balance(IdRequest request, Reply reply) {
        Block view = node.view(reply);
        Identifier id = id(request.getV0().getId());
        return number(
                view,
                reply,
                request.getV0().getProve(),
                DrivePaths.balance(id),
                () -> known(view, id).balance());
    }

    ReadResponse balanceAndRevision(IdRequest request, Reply reply) {
        Block view = node.view(reply);
        Identifier id = id(request.getV0().getId());
        return v0(answer(
                view,
                reply,
                request.getV0().getProve(),
                identityQueries(id).subList(0, 2),
                () -> BalanceAndRevision.newBuilder()
                        .setBalance(known(view, id).balance())
                        .setRevision(known(view, id).revision())
                        .build()
                        .toByteString()));
    }

    NumberResponse identityNonce(IdRequest request, Reply reply) {
        Block view = node.view(reply);
        List<Bytes> path = DrivePaths.identityNonce(id(request.getV0().getId()));
        return number(view, reply, request.getV0().getProve(), path, () -> view.state.number(path));
    }

    NumberResponse contractNonce(ContractNonceRequest request, Reply reply) {
        Block view = node.view(reply);
        List<Bytes> path = DrivePaths.contractNonce(
                id(request.getV0().getIdentityId()), id(request.getV0().getContractId()));
        return number(view, reply, request.getV0().getProve(), path, () -> view.state.number(path));
    }

    ReadResponse address(IdRequest request, Reply reply) {
        Block view = node.view(reply);
        PlatformAddress address = PlatformAddress.of(request.getV0().getId().toByteArray());
        return v0(answer(
                view,
                reply,
                request.getV0().getProve(),
                List.of(addressQuery(List.of(address))),
                () -> entry(view, address).toByteString()));
    }

    ReadResponse addresses(IdsRequest request, Reply reply) {
        Block view = node.view(reply);
        List<PlatformAddress> addresses = request.getV0().getIdsList().stream()
                .map(bytes -> PlatformAddress.of(bytes.toByteArray()))
                .toList();
        if (addresses.size() > MAX_ADDRESSES) {
            throw new IllegalArgumentException(
                    "ask for at most " + MAX_ADDRESSES + " addresses, not " + addresses.size());
        }
        return v0(answer(
                view,
                reply,
                request.getV0().getProve(),
                List.of(addressQuery(addresses)),
                () -> AddressList.newBuilder()
                        .addAllEntries(addresses.stream()
                                .distinct()
                                .sorted()
                                .map(address -> entry(view, address))
                                .toList())
                        .build()
                        .toByteString()));
    }

    ReadResponse contract(IdRequest request, Reply reply) {
        Block view = node.view(reply);
        Identifier id = id(request.getV0().getId());
        return v0(answer(
                view,
                reply,
                request.getV0().getProve(),
                List.of(contractQuery(id)),
                () -> view.state
                        .contract(id)
                        .map(contract -> ByteString.copyFrom(contract.toBytes()))
                        .orElseThrow(() -> NodeErrors.of(Status.NOT_FOUND, "data contract " + id + " not found"))));
    }

    ReadResponse contracts(IdsRequest request, Reply reply) {
        Block view = node.view(reply);
        List<Identifier> ids =
                request.getV0().getIdsList().stream().map(Reads::id).toList();
        if (ids.isEmpty() || ids.size() > MAX_CONTRACTS) {
            throw new IllegalArgumentException("ask for 1 to " + MAX_CONTRACTS + " contracts, not " + ids.size());
        }
        return v0(answer(
                view,
                reply,
                request.getV0().getProve(),
                ids.stream().map(Reads::contractQuery).toList(),
                () -> {
                    ContractList.Builder list = ContractList.newBuilder();
                    for (Identifier id : ids) {
                        ContractList.Entry.Builder entry =
                                list.addEntriesBuilder().setId(wire(id.bytes()));
                        view.state
                                .contract(id)
                                .ifPresent(found ->
                                        entry.getContractBuilder().setValue(ByteString.copyFrom(found.toBytes())));
                    }
                    return list.build().toByteString();
                }));
    }

    ReadResponse contractHistory(ContractHistoryRequest request, Reply reply) {
        Block view = node.view(reply);
        ContractHistoryRequest.V0 v0 = request.getV0();
        int limit = v0.hasLimit() ? v0.getLimit().getValue() : MAX_HISTORY;
        if (limit < 1 || limit > MAX_HISTORY || v0.getOffset().getValue() != 0) {
            throw new IllegalArgumentException("ask for 1 to " + MAX_HISTORY + " versions, without an offset");
        }
        Query times = Query.of(List.of(QueryItem.above(State.sortable(v0.getStartAtMs()))), false);
        PathQuery query =
                PathQuery.of(DrivePaths.contract(id(v0.getId())), times).withLimit(limit);
        return v0(answer(view, reply, v0.getProve(), List.of(query), () -> {
            ContractHistory.Builder history = ContractHistory.newBuilder();
            view.state.grove().entries(query).stream()
                    .filter(entry -> entry.getKey().size() == Long.BYTES)
                    .forEach(entry -> history.addEntriesBuilder()
                            .setTimeMs(ByteBuffer.wrap(entry.getKey().toArray()).getLong() ^ Long.MIN_VALUE)
                            .setContract(ByteString.copyFrom(
                                    DataContract.fromBytes(entry.getValue().toArray())
                                            .toBytes())));
            return history.build().toByteString();
        }));
    }

    /** Finds a contract whether or not it keeps history: without one, the search ends at the contract itself. */
    static PathQuery contractQuery(Identifier id) {
        return PathQuery.of(DrivePaths.contract(id), Query.key(DrivePaths.MAIN));
    }

    static PathQuery addressQuery(List<PlatformAddress> addresses) {
        List<QueryItem> keys = addresses.stream()
                .map(address -> QueryItem.key(address.bytes()))
                .toList();
        return PathQuery.of(DrivePaths.addresses(), Query.of(keys, true));
    }

    private static AddressEntry entry(Block view, PlatformAddress address) {
        AddressEntry.Builder entry = AddressEntry.newBuilder().setAddress(wire(address.bytes()));
        view.state
                .address(address)
                .ifPresent(info ->
                        entry.getInfoBuilder().setBalance(info.balance()).setNonce((int) info.nonce()));
        return entry.build();
    }

    static Identifier id(ByteString bytes) {
        return Identifier.of(bytes.toByteArray());
    }

    private static List<PathQuery> identityQueries(Identifier id) {
        return List.of(
                PathQuery.element(DrivePaths.balance(id)),
                PathQuery.element(DrivePaths.revision(id)),
                PathQuery.of(DrivePaths.keys(id), Query.all(true)));
    }

    ReadResponse.Answer answer(
            Block view, Reply reply, boolean prove, List<PathQuery> queries, Supplier<ByteString> plain) {
        if (!prove) {
            return ReadResponse.Answer.newBuilder()
                    .setPlain(plain.get())
                    .setMetadata(view.metadata())
                    .build();
        }
        Prover.Proved proved = prover.prove(view, queries, reply);
        return ReadResponse.Answer.newBuilder()
                .setProof(proved.proof())
                .setMetadata(proved.metadata())
                .build();
    }

    private NumberResponse number(Block view, Reply reply, boolean prove, List<Bytes> path, LongSupplier plain) {
        NumberResponse.V0.Builder answer = NumberResponse.V0.newBuilder();
        if (prove) {
            Prover.Proved proved = prover.prove(view, List.of(PathQuery.element(path)), reply);
            answer.setProof(proved.proof()).setMetadata(proved.metadata());
        } else {
            answer.setPlain(plain.getAsLong()).setMetadata(view.metadata());
        }
        return NumberResponse.newBuilder().setV0(answer).build();
    }

    static ReadResponse v0(ReadResponse.Answer answer) {
        return ReadResponse.newBuilder().setV0(answer).build();
    }

    private static ByteString serialized(Block view, Optional<Identifier> id) {
        return ByteString.copyFrom(known(
                        view, id.orElseThrow(() -> NodeErrors.of(Status.NOT_FOUND, "no identity has this key")))
                .toBytes());
    }

    private static Identity known(Block view, Identifier id) {
        return view.state
                .identity(id)
                .orElseThrow(() -> NodeErrors.of(Status.NOT_FOUND, "identity " + id + " not found"));
    }

    private static Bytes keyHash(ByteString hash) {
        if (hash.size() != 20) {
            throw new IllegalArgumentException("the hash of a public key has 20 bytes, not " + hash.size());
        }
        return Bytes.of(hash.toByteArray());
    }

    static BytesList list(Collection<Bytes> items) {
        return BytesList.newBuilder()
                .addAllItems(items.stream().map(Reads::wire).toList())
                .build();
    }

    static ByteString wire(Bytes bytes) {
        return ByteString.copyFrom(bytes.toArray());
    }
}
