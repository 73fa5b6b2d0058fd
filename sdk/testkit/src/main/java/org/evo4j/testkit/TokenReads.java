package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import io.grpc.Status;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.proto.HoldingsRequest;
import org.evo4j.proto.IdRequest;
import org.evo4j.proto.IdsRequest;
import org.evo4j.proto.ReadResponse;
import org.evo4j.proto.SignerList;
import org.evo4j.proto.SignersRequest;
import org.evo4j.proto.TokenBalanceList;
import org.evo4j.proto.TokenContractInfo;
import org.evo4j.proto.TokenInfoList;
import org.evo4j.proto.TokenPriceList;
import org.evo4j.proto.TokenStatusList;
import org.evo4j.proto.TokenSupply;
import org.evo4j.testkit.chain.GroupAction;
import org.evo4j.testkit.chain.TokenStore;
import org.evo4j.token.TokenPrice;

/** One node's answers about tokens, and about the groups that act on them. */
record TokenReads(DevnetNode node, Reads reads) {
    private static final int MAX_IDS = 100;
    private static final int MAX_POSITION = 65_535;

    /** What one identity has of one token, and the id under which a plain answer lists it. */
    private record Holding(TokenStore token, Identifier holder, Identifier listedAs) {}

    ReadResponse balancesOfIdentity(HoldingsRequest request, Reply reply) {
        return balances(ofIdentity(request.getV0()), request.getV0().getProve(), reply);
    }

    ReadResponse balancesOfToken(HoldingsRequest request, Reply reply) {
        return balances(ofToken(request.getV0()), request.getV0().getProve(), reply);
    }

    ReadResponse infosOfIdentity(HoldingsRequest request, Reply reply) {
        return infos(ofIdentity(request.getV0()), request.getV0().getProve(), reply);
    }

    ReadResponse infosOfToken(HoldingsRequest request, Reply reply) {
        return infos(ofToken(request.getV0()), request.getV0().getProve(), reply);
    }

    ReadResponse statuses(IdsRequest request, Reply reply) {
        Block view = node.view(reply);
        List<Identifier> tokens = ids(request.getV0().getIdsList());
        return answer(view, reply, request.getV0().getProve(), elements(tokens, DrivePaths::tokenStatus), () -> {
            TokenStatusList.Builder list = TokenStatusList.newBuilder();
            for (Identifier token : tokens) {
                TokenStatusList.Entry.Builder entry = list.addEntriesBuilder().setId(wire(token));
                new TokenStore(token).paused(view.state).ifPresent(entry::setPaused);
            }
            return list.build();
        });
    }

    ReadResponse prices(IdsRequest request, Reply reply) {
        Block view = node.view(reply);
        List<Identifier> tokens = ids(request.getV0().getIdsList());
        return answer(view, reply, request.getV0().getProve(), elements(tokens, DrivePaths::tokenPrice), () -> {
            TokenPriceList.Builder list = TokenPriceList.newBuilder();
            for (Identifier token : tokens) {
                TokenPriceList.Entry.Builder entry = list.addEntriesBuilder().setId(wire(token));
                new TokenStore(token).price(view.state).ifPresent(price -> describe(price, entry));
            }
            return list.build();
        });
    }

    ReadResponse supply(IdRequest request, Reply reply) {
        Block view = node.view(reply);
        TokenStore token = new TokenStore(Reads.id(request.getV0().getId()));
        List<PathQuery> queries = List.of(
                PathQuery.element(DrivePaths.tokenSupply(token.id())),
                PathQuery.element(DrivePaths.tokenBalances(token.id())));
        return answer(view, reply, request.getV0().getProve(), queries, () -> {
            if (token.origin(view.state).isEmpty()) {
                throw NodeErrors.of(Status.NOT_FOUND, "token " + token.id() + " not found");
            }
            return TokenSupply.newBuilder()
                    .setId(wire(token.id()))
                    .setSumOfBalances(token.supply(view.state))
                    .setSupply(token.supply(view.state))
                    .build();
        });
    }

    ReadResponse contractInfo(IdRequest request, Reply reply) {
        Block view = node.view(reply);
        Identifier token = Reads.id(request.getV0().getId());
        Optional<TokenStore.Origin> origin = new TokenStore(token).origin(view.state);
        if (origin.isEmpty() && !request.getV0().getProve()) {
            return Reads.v0(ReadResponse.Answer.newBuilder()
                    .setMetadata(view.metadata())
                    .build());
        }
        List<PathQuery> query = List.of(PathQuery.element(DrivePaths.tokenContractInfo(token)));
        return answer(
                view,
                reply,
                request.getV0().getProve(),
                query,
                () -> TokenContractInfo.newBuilder()
                        .setContractId(wire(origin.orElseThrow().contractId()))
                        .setPosition(origin.orElseThrow().position())
                        .build());
    }

    ReadResponse signers(SignersRequest request, Reply reply) {
        Block view = node.view(reply);
        SignersRequest.V0 v0 = request.getV0();
        if (Integer.compareUnsigned(v0.getGroupPosition(), MAX_POSITION) > 0) {
            throw new IllegalArgumentException("a group's position is at most " + MAX_POSITION);
        }
        List<Bytes> path = DrivePaths.groupActionSigners(
                Reads.id(v0.getContractId()), v0.getGroupPosition(), v0.getClosed(), Reads.id(v0.getActionId()));
        return answer(view, reply, v0.getProve(), List.of(PathQuery.of(path, Query.all(true))), () -> {
            SignerList.Builder list = SignerList.newBuilder();
            GroupAction.signers(view.state, path)
                    .forEach((id, power) ->
                            list.addEntriesBuilder().setId(wire(id)).setPower(power.intValue()));
            return list.build();
        });
    }

    private ReadResponse balances(List<Holding> holdings, boolean prove, Reply reply) {
        Block view = node.view(reply);
        return answer(view, reply, prove, elements(holdings, each -> each.token.balancePath(each.holder)), () -> {
            TokenBalanceList.Builder list = TokenBalanceList.newBuilder();
            for (Holding each : holdings) {
                TokenBalanceList.Entry.Builder entry = list.addEntriesBuilder().setId(wire(each.listedAs));
                each.token.storedBalance(view.state, each.holder).ifPresent(entry::setBalance);
            }
            return list.build();
        });
    }

    private ReadResponse infos(List<Holding> holdings, boolean prove, Reply reply) {
        Block view = node.view(reply);
        return answer(view, reply, prove, elements(holdings, each -> each.token.infoPath(each.holder)), () -> {
            TokenInfoList.Builder list = TokenInfoList.newBuilder();
            for (Holding each : holdings) {
                TokenInfoList.Entry.Builder entry = list.addEntriesBuilder().setId(wire(each.listedAs));
                each.token
                        .frozen(view.state, each.holder)
                        .ifPresent(frozen -> entry.getInfoBuilder().setFrozen(frozen));
            }
            return list.build();
        });
    }

    private ReadResponse answer(
            Block view, Reply reply, boolean prove, List<PathQuery> queries, Supplier<MessageLite> plain) {
        return Reads.v0(
                reads.answer(view, reply, prove, queries, () -> plain.get().toByteString()));
    }

    private static void describe(TokenPrice price, TokenPriceList.Entry.Builder entry) {
        if (price.flat()) {
            entry.setFixed(price.tiers().firstEntry().getValue());
        } else {
            TokenPriceList.Tiers.Builder tiers = entry.getTieredBuilder();
            price.tiers()
                    .forEach((least, credits) ->
                            tiers.addTiersBuilder().setLeastAmount(least).setCredits(credits));
        }
    }

    private static List<Holding> ofIdentity(HoldingsRequest.V0 request) {
        Identifier holder = Reads.id(request.getId());
        return ids(request.getIdsList()).stream()
                .map(token -> new Holding(new TokenStore(token), holder, token))
                .toList();
    }

    private static List<Holding> ofToken(HoldingsRequest.V0 request) {
        TokenStore token = new TokenStore(Reads.id(request.getId()));
        return ids(request.getIdsList()).stream()
                .map(holder -> new Holding(token, holder, holder))
                .toList();
    }

    private static <T> List<PathQuery> elements(List<T> things, Function<T, List<Bytes>> path) {
        return things.stream().map(path).map(PathQuery::element).toList();
    }

    private static List<Identifier> ids(List<ByteString> sent) {
        if (sent.isEmpty() || sent.size() > MAX_IDS) {
            throw new IllegalArgumentException("ask for 1 to " + MAX_IDS + " ids, not " + sent.size());
        }
        return sent.stream().map(Reads::id).distinct().sorted().toList();
    }

    private static ByteString wire(Identifier id) {
        return Reads.wire(id.bytes());
    }
}
