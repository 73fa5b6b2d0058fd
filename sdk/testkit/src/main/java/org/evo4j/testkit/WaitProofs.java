package org.evo4j.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.index.EntryWrite;
import org.evo4j.index.QueryPlan;
import org.evo4j.testkit.chain.DocumentStore;
import org.evo4j.testkit.chain.HistoryContract;
import org.evo4j.testkit.chain.TokenSettings;
import org.evo4j.testkit.chain.TokenStore;
import org.evo4j.token.TokenAction;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;

/** What the proof of a successful transition covers. */
final class WaitProofs {
    private WaitProofs() {}

    static List<PathQuery> of(SignedTransition signed, Block view) {
        if (signed.funds().isPresent()) {
            return ofFunds(signed.funds().get().transition(), view.info.protocol());
        }
        List<PathQuery> queries = new ArrayList<>(signed.token()
                .map(token -> ofToken(token.transition(), view))
                .orElseGet(() -> List.of(ofContent(signed, view))));
        if (view.info.protocol().writeProofHasBalance()) {
            queries.add(PathQuery.element(DrivePaths.balance(signed.ownerId())));
        }
        return queries;
    }

    private static List<PathQuery> ofToken(TokenTransition write, Block view) {
        TokenSettings token =
                new TokenSettings(view.state.contract(write.contractId()).orElseThrow(), write.position());
        List<PathQuery> queries = new ArrayList<>();
        if (token.keepsHistory(write.operation())) {
            DocumentStore history = HistoryContract.store(write.operation(), view.info.protocol());
            queries.add(QueryPlan.document(history.type(), write.historyId(), history.protocol()));
        } else {
            changedBy(write, token).forEach(path -> queries.add(PathQuery.element(path)));
        }
        write.group().ifPresent(group -> {
            for (boolean closed : List.of(false, true)) {
                queries.add(PathQuery.of(
                        DrivePaths.groupActionSigners(write.contractId(), group.position(), closed, group.actionId()),
                        Query.key(write.ownerId().bytes())));
            }
        });
        return queries;
    }

    /** What stands in for the history of a token that keeps none. */
    private static List<List<Bytes>> changedBy(TokenTransition write, TokenSettings token) {
        TokenStore store = token.store();
        TokenAction action = write.action();
        if (action instanceof TokenAction.Transfer transfer) {
            return List.of(store.balancePath(write.ownerId()), store.balancePath(transfer.recipientId()));
        } else if (action instanceof TokenAction.Mint mint) {
            return List.of(
                    store.balancePath(mint.recipientId().or(token::destination).orElse(write.ownerId())));
        } else if (action instanceof TokenAction.OnIdentity named) {
            return List.of(store.infoPath(named.identityId()));
        } else if (action instanceof TokenAction.SetPrice) {
            return List.of(DrivePaths.tokenPrice(store.id()));
        }
        return List.of(store.balancePath(write.ownerId()));
    }

    private static PathQuery ofContent(SignedTransition signed, Block view) {
        ProtocolVersion protocol = view.info.protocol();
        PathQuery target = Reads.contractQuery(signed.contractId());
        DocumentTransition write = signed.documentWrite().orElse(null);
        if (write != null) {
            DocumentType type =
                    view.state.contract(write.contractId()).orElseThrow().documentType(write.documentType());
            Optional<EntryWrite> entry = EntryWrite.of(signed, type);
            if (entry.isPresent()) {
                return PathQuery.element(entry.get().position());
            }
            target = write.action() instanceof DocumentAction.Create create
                            && create.contestFund().isPresent()
                    ? PathQuery.element(
                            DrivePaths.contestedDocument(write.contractId(), type.name(), write.documentId()))
                    : QueryPlan.document(type, write.documentId(), protocol);
        }
        return target;
    }

    private static List<PathQuery> ofFunds(FundsTransition transition, ProtocolVersion protocol) {
        List<PathQuery> queries = new ArrayList<>();
        if (transition instanceof FundsTransition.OfIdentity named) {
            queries.addAll(ofIdentity(named, protocol));
        }
        List<PlatformAddress> addresses = Stream.concat(
                        transition.inputs().stream().map(Input::address),
                        transition.outputs().stream().map(Output::address))
                .toList();
        if (!addresses.isEmpty()) {
            queries.add(Reads.addressQuery(addresses));
        }
        return queries;
    }

    private static List<PathQuery> ofIdentity(FundsTransition.OfIdentity transition, ProtocolVersion protocol) {
        Identifier id = transition.identityId();
        PathQuery balance = PathQuery.element(DrivePaths.balance(id));
        PathQuery revision = PathQuery.element(DrivePaths.revision(id));
        PathQuery keys = PathQuery.of(DrivePaths.keys(id), Query.all(true));
        if (transition instanceof CreditWithdrawal) {
            return List.of(balance);
        }
        if (transition instanceof CreditTransfer transfer) {
            return List.of(balance, PathQuery.element(DrivePaths.balance(transfer.recipientId())));
        }
        if (transition instanceof IdentityUpdate) {
            return protocol.writeProofHasBalance() ? List.of(balance, revision, keys) : List.of(revision, keys);
        }
        return transition instanceof IdentityCreateFromAddresses
                ? List.of(balance, revision, keys)
                : List.of(balance, revision);
    }
}
