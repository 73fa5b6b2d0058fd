package org.evo4j.testkit;

import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.evo4j.Evo4jException;
import org.evo4j.proto.BroadcastRequest;
import org.evo4j.proto.PlatformGrpc;

/** A node's gRPC service, behind a gateway that counts, limits and breaks calls. */
final class NodeService {
    private static final Duration GATEWAY_TIMEOUT = Duration.ofSeconds(125);
    private static final int USUAL_RATE_LIMIT = 150;
    private static final int MAX_OPEN_CALLS = 100;

    private final Cluster cluster;
    private final DevnetNode node;
    private final Writes writes;
    private final ServerServiceDefinition.Builder service =
            ServerServiceDefinition.builder(PlatformGrpc.getServiceDescriptor());

    private NodeService(Cluster cluster, DevnetNode node) {
        this.cluster = cluster;
        this.node = node;
        Prover prover = new Prover(cluster);
        this.writes = new Writes(cluster, node, prover);
        Reads reads = new Reads(node, prover);
        TokenReads tokens = new TokenReads(node, reads);
        VoteReads votes = new VoteReads(node, reads);
        BlockReads blocks = new BlockReads(cluster, node);
        StatusReads status = new StatusReads(cluster, node);
        bind(Rpc.BROADCAST, PlatformGrpc.getBroadcastStateTransitionMethod(), writes::broadcast);
        bind(Rpc.WAIT, PlatformGrpc.getWaitForStateTransitionResultMethod(), writes::await);
        read(Rpc.TRANSITION_STATUS, PlatformGrpc.getGetRecentStateTransitionStatusMethod(), writes::status);
        read(Rpc.OWNER_TRANSACTIONS, PlatformGrpc.getGetOwnerTransactionsInBlockMethod(), blocks::ofOwner);
        read(Rpc.BLOCKS, PlatformGrpc.getGetBlocksMethod(), blocks::blocks);
        read(Rpc.IDENTITY, PlatformGrpc.getGetIdentityMethod(), reads::identity);
        read(Rpc.IDENTITY_BY_KEY_HASH, PlatformGrpc.getGetIdentityByPublicKeyHashMethod(), reads::identityByKeyHash);
        read(
                Rpc.IDENTITY_BY_SHARED_KEY_HASH,
                PlatformGrpc.getGetIdentityByNonUniquePublicKeyHashMethod(),
                reads::identityBySharedKeyHash);
        read(Rpc.KEYS, PlatformGrpc.getGetIdentityKeysMethod(), reads::keys);
        read(Rpc.BALANCE, PlatformGrpc.getGetIdentityBalanceMethod(), reads::balance);
        read(
                Rpc.BALANCE_AND_REVISION,
                PlatformGrpc.getGetIdentityBalanceAndRevisionMethod(),
                reads::balanceAndRevision);
        read(Rpc.IDENTITY_NONCE, PlatformGrpc.getGetIdentityNonceMethod(), reads::identityNonce);
        read(Rpc.CONTRACT_NONCE, PlatformGrpc.getGetIdentityContractNonceMethod(), reads::contractNonce);
        read(Rpc.ADDRESS, PlatformGrpc.getGetAddressInfoMethod(), reads::address);
        read(Rpc.ADDRESSES, PlatformGrpc.getGetAddressesInfosMethod(), reads::addresses);
        read(Rpc.CONTRACT, PlatformGrpc.getGetDataContractMethod(), reads::contract);
        read(Rpc.CONTRACTS, PlatformGrpc.getGetDataContractsMethod(), reads::contracts);
        read(Rpc.CONTRACT_HISTORY, PlatformGrpc.getGetDataContractHistoryMethod(), reads::contractHistory);
        read(Rpc.DOCUMENTS, PlatformGrpc.getGetDocumentsMethod(), new DocumentReads(reads)::documents);
        read(Rpc.VOTE_STATE, PlatformGrpc.getGetContestedResourceVoteStateMethod(), votes::voteState);
        read(Rpc.IDENTITY_TOKEN_BALANCES, PlatformGrpc.getGetIdentityTokenBalancesMethod(), tokens::balancesOfIdentity);
        read(
                Rpc.IDENTITIES_TOKEN_BALANCES,
                PlatformGrpc.getGetIdentitiesTokenBalancesMethod(),
                tokens::balancesOfToken);
        read(Rpc.IDENTITY_TOKEN_INFOS, PlatformGrpc.getGetIdentityTokenInfosMethod(), tokens::infosOfIdentity);
        read(Rpc.IDENTITIES_TOKEN_INFOS, PlatformGrpc.getGetIdentitiesTokenInfosMethod(), tokens::infosOfToken);
        read(Rpc.TOKEN_STATUSES, PlatformGrpc.getGetTokenStatusesMethod(), tokens::statuses);
        read(Rpc.TOKEN_PRICES, PlatformGrpc.getGetTokenDirectPurchasePricesMethod(), tokens::prices);
        read(Rpc.TOKEN_SUPPLY, PlatformGrpc.getGetTokenTotalSupplyMethod(), tokens::supply);
        read(Rpc.TOKEN_CONTRACT_INFO, PlatformGrpc.getGetTokenContractInfoMethod(), tokens::contractInfo);
        read(Rpc.GROUP_ACTION_SIGNERS, PlatformGrpc.getGetGroupActionSignersMethod(), tokens::signers);
        read(Rpc.STATUS, PlatformGrpc.getGetStatusMethod(), (request, reply) -> status.status(reply));
        read(Rpc.QUORUMS, PlatformGrpc.getGetCurrentQuorumsInfoMethod(), (request, reply) -> status.quorums(reply));
    }

    static ServerServiceDefinition of(Cluster cluster, DevnetNode node) {
        return new NodeService(cluster, node).service.build();
    }

    private <Q, R> void read(Rpc rpc, MethodDescriptor<Q, R> method, BiFunction<Q, Reply, R> handler) {
        bind(rpc, method, (request, call) -> call.answer(handler.apply(request, call.reply)));
    }

    private <Q, R> void bind(Rpc rpc, MethodDescriptor<Q, R> method, BiConsumer<Q, Call<R>> handler) {
        service.addMethod(method, ServerCalls.asyncUnaryCall((request, caller) -> {
            synchronized (cluster.lock) {
                Call<R> call = new Call<>(cluster, node, node.receive(rpc), (ServerCallStreamObserver<R>) caller);
                try {
                    if (request instanceof BroadcastRequest broadcast) {
                        writes.receive(broadcast, call.reply);
                    }
                    if (passesGateway(rpc, call)) {
                        handler.accept(request, call);
                    }
                } catch (StatusRuntimeException e) {
                    call.fail(e);
                } catch (IllegalArgumentException | Evo4jException e) {
                    call.fail(NodeErrors.of(Status.INVALID_ARGUMENT, String.valueOf(e.getMessage())));
                }
                cluster.timeline.runUntil(call::isDone);
            }
        }));
    }

    private boolean passesGateway(Rpc rpc, Call<?> call) {
        Reply reply = call.reply;
        reply.throwIfStatus();
        if (reply.has(Fault.UNREACHABLE)) {
            throw NodeErrors.of(Status.UNAVAILABLE, "connection refused");
        }
        if (reply.has(Fault.SILENT)) {
            call.hold(
                    GATEWAY_TIMEOUT,
                    () -> call.fail(NodeErrors.of(Status.UNAVAILABLE, "upstream request timeout")),
                    () -> {});
            return false;
        }
        if (reply.has(Fault.THROTTLE)) {
            throw NodeErrors.throttled(USUAL_RATE_LIMIT, 1);
        }
        node.enforceRateLimits(rpc);
        if (cluster.settings.gatewayLimits() && node.held.size() >= MAX_OPEN_CALLS) {
            throw NodeErrors.of(
                    Status.UNAVAILABLE, "upstream connect error or disconnect/reset before headers: overflow");
        }
        return true;
    }
}
