package org.evo4j.testkit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.grove.DrivePaths;
import org.evo4j.identity.Identity;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Withdrawal;
import org.evo4j.nonce.NonceState;
import org.evo4j.proof.BlockInfo;
import org.evo4j.testkit.chain.Contest;
import org.evo4j.testkit.chain.DocumentStore;
import org.evo4j.testkit.chain.HistoryContract;
import org.evo4j.testkit.chain.State;
import org.evo4j.testkit.chain.TokenStore;
import org.evo4j.testkit.chain.Unsimulated;
import org.evo4j.testkit.chain.Withdrawals;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;
import org.evo4j.transition.SignedTransition;

/** What really happened on a {@link Devnet}, read past every node and fault. A live view, and thread-safe. */
public final class ChainRecord {
    private final Object lock;
    private final Ledger ledger;
    private final int limit;
    private final Deque<Executed> executed = new ArrayDeque<>();
    private final Deque<Broadcast> broadcasts = new ArrayDeque<>();
    private final Map<Rpc, Long> requests = new EnumMap<>(Rpc.class);
    private long executedCount;

    /**
     * A transition that entered a block and was paid for.
     *
     * @param hash the hash of the bytes that ran. It differs from the transition's own if a relay added to them
     * @param transition what ran
     * @param height its block
     * @param fee the credits that the network charged, without prices, contest funds and action fees
     * @param error why it had no effect, if it failed
     */
    public record Executed(
            Bytes hash, SignedTransition transition, long height, long fee, Optional<ConsensusError> error) {
        /** Whether it took effect. */
        public boolean succeeded() {
            return error.isEmpty();
        }
    }

    /**
     * Bytes that were sent to a node, whatever it then did with them.
     *
     * @param node the node's number
     * @param bytes exactly what arrived
     */
    public record Broadcast(int node, Bytes bytes) {}

    ChainRecord(Object lock, Ledger ledger, int limit) {
        this.lock = lock;
        this.ledger = ledger;
        this.limit = limit;
    }

    /** Returns the transitions that entered a block, in order, up to {@link DevnetBuilder#historyLimit}. */
    public List<Executed> executed() {
        synchronized (lock) {
            return List.copyOf(executed);
        }
    }

    /** Returns how many transitions have entered a block, whatever the history limit. */
    public long executedCount() {
        synchronized (lock) {
            return executedCount;
        }
    }

    /** Returns the broadcasts that arrived, in order, up to {@link DevnetBuilder#historyLimit}. */
    public List<Broadcast> broadcasts() {
        synchronized (lock) {
            return List.copyOf(broadcasts);
        }
    }

    /** Returns how many calls of a method all nodes have received. */
    public long requests(Rpc rpc) {
        synchronized (lock) {
            return requests.getOrDefault(rpc, 0L);
        }
    }

    /** Returns how many calls all nodes have received. */
    public long requests() {
        synchronized (lock) {
            return requests.values().stream().mapToLong(Long::longValue).sum();
        }
    }

    /** Returns the latest block. */
    public BlockInfo block() {
        return tip().info;
    }

    /** Returns the height of the latest block. */
    public long height() {
        return block().height();
    }

    /**
     * Returns what a contract declares and the simulator does not do, a sentence each. The same is logged as warnings when the
     * contract is published.
     *
     * @since 0.2.0
     */
    public List<String> notSimulated(DataContract contract) {
        return Unsimulated.in(contract, tip().state);
    }

    /** Returns the documents of a type, by ascending id. Those of an {@code indexOnly} type are whole, with the id of their position. */
    public List<Document> documents(DocumentType type) {
        Block tip = tip();
        return new DocumentStore(current(tip.state, type), tip.info.protocol()).all(tip.state);
    }

    /** Returns one document. */
    public Optional<Document> document(DocumentType type, Identifier id) {
        Block tip = tip();
        return new DocumentStore(current(tip.state, type), tip.info.protocol()).get(tip.state, id);
    }

    /** Returns the documents of a type that wait for a contest's end. They are not among {@link #documents}. */
    public List<Document> contenders(DocumentType type) {
        Block tip = tip();
        return Contest.waiting(tip.state, current(tip.state, type));
    }

    /** Returns the latest version of a contract. */
    public Optional<DataContract> contract(Identifier id) {
        return tip().state.contract(id);
    }

    /** Returns an identity with its keys and balance. */
    public Optional<Identity> identity(Identifier id) {
        return tip().state.identity(id);
    }

    /** Returns an identity's credits, or 0 if there is no such identity. */
    public long balance(Identifier identity) {
        return tip().state.balance(identity);
    }

    /**
     * Returns an address's credits, or 0 if it was never funded.
     *
     * @since 0.2.0
     */
    public long balance(PlatformAddress address) {
        return tip().state.addressOrEmpty(address).balance();
    }

    /**
     * Returns the nonce of an address's latest spend, or 0 before the first.
     *
     * @since 0.2.0
     */
    public long nonce(PlatformAddress address) {
        return tip().state.addressOrEmpty(address).nonce();
    }

    /**
     * Returns the records of all withdrawals, by ascending id.
     *
     * @since 0.2.0
     */
    public List<Withdrawal> withdrawals() {
        Block tip = tip();
        return Withdrawals.all(tip.state, tip.info);
    }

    /** Returns how many of a contract's token an identity holds. */
    public long tokenBalance(Identifier identity, Identifier contract, int position) {
        return tokenBalance(identity, TokenType.deriveId(contract, position));
    }

    /**
     * Returns how many units of a token an identity holds.
     *
     * @since 0.2.0
     */
    public long tokenBalance(Identifier identity, Identifier tokenId) {
        return new TokenStore(tokenId).balance(tip().state, identity);
    }

    /**
     * Returns how many units of a token exist.
     *
     * @since 0.2.0
     */
    public long tokenSupply(Identifier tokenId) {
        return new TokenStore(tokenId).supply(tip().state);
    }

    /**
     * Returns the history documents of one operation on a token, by ascending id.
     *
     * @since 0.2.0
     */
    public List<Document> tokenHistory(Identifier tokenId, TokenOperation operation) {
        Block tip = tip();
        return HistoryContract.store(operation, tip.info.protocol()).all(tip.state).stream()
                .filter(document -> tokenId.equals(document.properties().get("tokenId")))
                .toList();
    }

    /** Returns an identity's nonces for a contract. */
    public NonceState nonce(Identifier identity, Identifier contract) {
        return new NonceState(tip().state.number(DrivePaths.contractNonce(identity, contract)));
    }

    /** Returns an identity's own nonces, which contract creates, key updates and payments spend. */
    public NonceState identityNonce(Identifier identity) {
        return new NonceState(tip().state.number(DrivePaths.identityNonce(identity)));
    }

    void add(Executed transition) {
        executedCount++;
        keep(executed, transition);
    }

    void add(Broadcast broadcast) {
        keep(broadcasts, broadcast);
    }

    void count(Rpc rpc) {
        requests.merge(rpc, 1L, Long::sum);
    }

    private <T> void keep(Deque<T> history, T item) {
        history.addLast(item);
        if (history.size() > limit) {
            history.removeFirst();
        }
    }

    private Block tip() {
        synchronized (lock) {
            return ledger.tip();
        }
    }

    static DocumentType current(State state, DocumentType type) {
        return state.contract(type.contract().id())
                .orElseThrow(() -> new IllegalArgumentException(type.contract() + " is not on this devnet"))
                .documentType(type.name());
    }
}
