package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.TimeSource;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Withdrawal;
import org.evo4j.name.Name;
import org.evo4j.proof.BlockInfo;
import org.evo4j.testkit.chain.Contest;
import org.evo4j.testkit.chain.ContractStore;
import org.evo4j.testkit.chain.DocumentStore;
import org.evo4j.testkit.chain.NameContract;
import org.evo4j.testkit.chain.NameRules;
import org.evo4j.testkit.chain.NextDocument;
import org.evo4j.testkit.chain.State;
import org.evo4j.testkit.chain.SystemContracts;
import org.evo4j.testkit.chain.TokenStore;
import org.evo4j.testkit.chain.Withdrawals;
import org.evo4j.token.TokenType;
import org.evo4j.value.Json;
import org.jspecify.annotations.Nullable;

/**
 * A simulated Dash Platform network: several nodes over one chain, with real proofs and any faults. Thread-safe.
 *
 * <pre>{@code
 * try (Devnet devnet = Devnet.builder().fault(Fault.LOSE_REPLY, 0.3).start()) {
 *     // Connect a client to devnet.network(), write as devnet.identity(0), then check:
 *     devnet.chain().documents(devnet.contract().documentType("note"));
 * }
 * }</pre>
 *
 * <p>Methods that set the state up make a block of their own. They check none of Platform's rules, cost no credits and
 * spend no nonce, and {@link Fault#LAG} never goes back before them.
 */
public final class Devnet implements AutoCloseable {
    /** What an identity starts with: 1,000 Dash. */
    public static final long STARTING_BALANCE = 100_000_000_000_000L;

    private final Cluster cluster;
    private final ClientClock clock;
    private final List<TestIdentity> identities = new CopyOnWriteArrayList<>();
    private final Identifier contractId;
    private final Identifier tokenContractId;
    private final InProcessServers inProcess;
    private final @Nullable LoopbackServers loopback;
    private final AtomicLong idsMade = new AtomicLong();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final long seed;

    Devnet(DevnetBuilder builder, Settings settings) {
        seed = settings.seed();
        identities.addAll(IntStream.range(0, builder.identities)
                .mapToObj(i -> new TestIdentity(nextId(), i))
                .toList());
        DataContract contract =
                withId(builder.contract).ownerId(identities.get(0).id()).build();
        contractId = contract.id();
        DataContract tokenContract =
                StarterToken.contract(seed, identities.get(0).id());
        tokenContractId = tokenContract.id();
        cluster = new Cluster(settings, block -> {
            State state = SystemContracts.firstState(block.protocol());
            for (TestIdentity identity : identities) {
                state = state.withIdentity(identity.withBalance(STARTING_BALANCE));
            }
            for (Map.Entry<PlatformAddress, Long> funded : builder.funded.entrySet()) {
                state = state.withBalance(funded.getKey(), funded.getValue());
            }
            return ContractStore.store(ContractStore.store(state, tokenContract, block), contract, block);
        });
        clock = new ClientClock(cluster.timeline);
        builder.faults.forEach(this::fault);
        inProcess = new InProcessServers(cluster);
        try {
            loopback = builder.port.isEmpty()
                    ? null
                    : new LoopbackServers(cluster, inProcess, builder.port.getAsInt(), builder.tls);
        } catch (RuntimeException e) {
            inProcess.close();
            throw e;
        }
        ContractNotices.log(State.EMPTY, cluster.ledger.tip().state);
        locked(cluster::plan);
    }

    /** Starts describing a network. The default is three nodes in process, two identities and a {@code note} type. */
    public static DevnetBuilder builder() {
        return new DevnetBuilder();
    }

    /** Returns what a client needs to connect and to verify proofs. */
    public Network network() {
        Network network = Network.of(cluster.settings.chainId(), Quorum.TYPE);
        return loopback == null
                ? network.withAddresses(inProcess.addresses()).withQuorumKeys(cluster.quorums)
                : network.withAddresses(loopback.addresses).withQuorumService(loopback.quorumUrl);
    }

    /** Returns the clocks to give a client. Under virtual time, their sleep makes the blocks that fall due. */
    public TimeSource time() {
        return clock;
    }

    /** Returns the latest version of the contract that the network started with. */
    public DataContract contract() {
        return chain().contract(contractId).orElseThrow();
    }

    /**
     * Returns the token that the network started with, in the latest version of a contract of its own. It keeps history
     * and has no decimals. The first identity starts with all 10^12 units, and may mint, burn, freeze, unfreeze, destroy,
     * pause, price and configure it.
     *
     * @since 0.2.0
     */
    public TokenType token() {
        return new TokenType(chain().contract(tokenContractId).orElseThrow(), 0);
    }

    /**
     * Returns the system contract of names, DPNS, in the version of the current protocol.
     *
     * @since 0.2.0
     */
    public DataContract nameContract() {
        return chain().contract(NameContract.ID).orElseThrow();
    }

    /** Returns a funded identity, counting from 0. The first owns the contract. */
    public TestIdentity identity(int number) {
        return identities.get(checkNumber("identities", number, identities.size()));
    }

    /** Returns a node, counting from 0, to give it faults of its own. */
    public DevnetNode node(int number) {
        return cluster.nodes.get(checkNumber("nodes", number, cluster.nodes.size()));
    }

    /** Returns all nodes. */
    public List<DevnetNode> nodes() {
        return cluster.nodes;
    }

    /** Returns what really happened, to check a client against. */
    public ChainRecord chain() {
        return cluster.record;
    }

    /** Returns one line of JSON with the addresses, the ids of the contract and the token, and the identities' throwaway keys. */
    public String toJson() {
        Map<String, Object> line = new LinkedHashMap<>();
        line.put("addresses", network().addresses().stream().map(URI::toString).toList());
        if (loopback != null) {
            line.put(
                    "webAddresses",
                    loopback.webAddresses.stream().map(URI::toString).toList());
            line.put("quorumUrl", loopback.quorumUrl.toString());
        }
        line.put("chainId", cluster.settings.chainId());
        line.put("quorumType", Quorum.TYPE);
        line.put("protocol", chain().block().protocol().number());
        line.put("contractId", contractId);
        line.put("tokenId", token().id());
        line.put(
                "identities",
                identities.stream()
                        .map(each -> new TreeMap<>(Map.of(
                                "id",
                                each.id(),
                                "keyId",
                                each.keyId(),
                                "privateKeyWif",
                                each.privateKeyWif(),
                                "masterKeyWif",
                                each.masterKeyWif(),
                                "transferKeyWif",
                                each.transferKeyWif())))
                        .toList());
        return Json.write(line);
    }

    /** Adds an identity with the usual keys and this many credits. */
    public TestIdentity addIdentity(long balance) {
        synchronized (cluster.lock) {
            TestIdentity identity = new TestIdentity(nextId(), identities.size());
            setUp((state, block) -> state.withIdentity(identity.withBalance(amount(balance))));
            identities.add(identity);
            return identity;
        }
    }

    /** Adds an identity with exactly these keys, and returns its id. {@link TestKey} makes key pairs. */
    public Identifier addIdentity(long balance, List<IdentityKey> keys) {
        Identity identity = new Identity(nextId(), keys, amount(balance), 0);
        setUp((state, block) -> state.withIdentity(identity));
        return identity.id();
    }

    /** Gives an identity a key, in place of any with the same id. A disabled copy of a key disables it. */
    public void putKey(Identifier identity, IdentityKey key) {
        setUp((state, block) -> {
            Identity old = known(state, identity);
            return state.withIdentity(new Identity(identity, List.of(key), old.balance(), old.revision() + 1));
        });
    }

    /** Sets an identity's credits. */
    public void setBalance(Identifier identity, long credits) {
        setUp((state, block) -> state.withBalance(known(state, identity).id(), amount(credits)));
    }

    /**
     * Sets an address's credits. Its nonce stays, and it exists from now on, even with none.
     *
     * @since 0.2.0
     */
    public void setAddressBalance(PlatformAddress address, long credits) {
        setUp((state, block) -> state.withBalance(address, amount(credits)));
    }

    /**
     * Sets a withdrawal's status. There is no Core chain, so each stays queued until this is called.
     *
     * @since 0.2.0
     */
    public void setWithdrawalStatus(Identifier withdrawalId, Withdrawal.Status status) {
        setUp((state, block) -> Withdrawals.setStatus(state, withdrawalId, status, block));
    }

    /** Sets how many of a contract's token an identity holds. The supply follows. */
    public void setTokenBalance(Identifier identity, Identifier contract, int position, long tokens) {
        TokenStore token = new TokenStore(TokenType.deriveId(contract, position));
        setUp((state, block) -> token.withBalance(state, identity, amount(tokens)));
    }

    /**
     * Sets how many units of a token an identity holds. The supply follows.
     *
     * @since 0.2.0
     */
    public void setTokenBalance(Identifier identity, Identifier tokenId, long units) {
        setUp((state, block) -> knownToken(state, tokenId)
                .withBalance(state, known(state, identity).id(), amount(units)));
    }

    /**
     * Freezes an identity's balance of a token, or ends that.
     *
     * @since 0.2.0
     */
    public void setTokenFrozen(Identifier identity, Identifier tokenId, boolean frozen) {
        setUp((state, block) -> knownToken(state, tokenId)
                .withFrozen(state, known(state, identity).id(), frozen));
    }

    /**
     * Pauses a token, or resumes it.
     *
     * @since 0.2.0
     */
    public void setTokenPaused(Identifier tokenId, boolean paused) {
        setUp((state, block) -> knownToken(state, tokenId).withPaused(state, paused));
    }

    /** Sets the multiplier of action fees, in thousandths. It starts at 1000. */
    public void setFeeMultiplier(long permille) {
        setUp((state, block) -> state.withFeeMultiplier(amount(permille)));
    }

    /**
     * Stores a contract, or a new version of one, and returns it as stored. One without an id gets one, and one whose
     * owner is not on this network goes to the first identity.
     */
    public DataContract publish(DataContract contract) {
        boolean ownerKnown = chain().identity(contract.ownerId()).isPresent();
        DataContract owned = withId(contract)
                .ownerId(ownerKnown ? contract.ownerId() : identity(0).id())
                .build();
        setUp((state, block) -> ContractStore.store(state, owned, block));
        return chain().contract(owned.id()).orElseThrow();
    }

    /** Stores new documents, all in one block, and returns them as stored, with their ids. */
    public List<Document> insert(List<Document> documents) {
        List<Document> stored = new ArrayList<>();
        setUp((before, block) -> {
            State state = before;
            for (Document document : documents) {
                DocumentStore store = new DocumentStore(ChainRecord.current(before, document.type()), block.protocol());
                Document created = store.asStored(
                        NextDocument.created(document, document.hasId() ? document.id() : nextId(), block));
                if (store.type().indexOnly() && store.conflict(state, created).isPresent()) {
                    throw new IllegalArgumentException("another indexOnly document has a place of " + created);
                }
                state = store.put(state, created, block.time());
                stored.add(created);
            }
            return state;
        });
        return List.copyOf(stored);
    }

    /** Ends the contest that a document is in. It becomes an ordinary document, and its rivals vanish. */
    public void awardContest(DocumentType type, Identifier winner) {
        setUp((state, block) -> contest(state, type, winner, block).award(state, block));
    }

    /**
     * Ends the contest that a document is in, so that nobody gets its value, now or later.
     *
     * @since 0.2.0
     */
    public void lockContest(DocumentType type, Identifier contender) {
        setUp((state, block) -> contest(state, type, contender, block).lock(state, block));
    }

    /**
     * Makes it too late to join the contest that a document is in, as 45 minutes would. The vote stays open.
     *
     * @since 0.2.0
     */
    public void closeContestToNewcomers(DocumentType type, Identifier contender) {
        setUp((state, block) -> contest(state, type, contender, block).closeToNewcomers(state, block));
    }

    /**
     * Gives an identity a name such as {@code alice.dash}, without a vote even if it is contested, and returns its
     * {@code domain} document.
     *
     * @throws IllegalArgumentException if it is not a name, or is taken or in a contest
     *
     * @since 0.2.0
     */
    public Document giveName(Identifier identity, String name) {
        return addDomain(identity, name, false);
    }

    /**
     * Makes an identity a contender for a contested name, and returns the {@code domain} document that waits.
     *
     * @throws IllegalArgumentException if the name is not contested, or its contest does not take this identity
     *
     * @since 0.2.0
     */
    public Document contendForName(Identifier identity, String name) {
        return addDomain(identity, name, true);
    }

    /** Makes the next block now, also while blocks are paused. */
    public void produceBlock() {
        locked(cluster::produceBlock);
    }

    /** Stops blocks from being made on time. Nodes still take transitions and pass them on. */
    public void pauseBlocks() {
        locked(() -> cluster.setPaused(true));
    }

    /** Lets blocks be made on time again. */
    public void resumeBlocks() {
        locked(() -> cluster.setPaused(false));
    }

    /**
     * Moves to a newer protocol in an empty block. Transitions in flight are checked again under it. A version above 15
     * follows the rules of 15, and shows how a client takes a network that is too new.
     */
    public void upgradeTo(int protocol) {
        locked(() -> {
            ProtocolVersion old = chain().block().protocol();
            if (protocol < old.number()) {
                throw new IllegalArgumentException(
                        "the network runs protocol " + old + " and cannot go back to " + protocol);
            }
            cluster.decree(ProtocolVersion.of(protocol), (state, block) -> SystemContracts.upgrade(state, old, block));
        });
    }

    /** Hands the chain to a new quorum, which signs an empty block at once. */
    public void rotateQuorum() {
        locked(() -> {
            cluster.quorums.rotate();
            cluster.decree(chain().block().protocol(), (state, block) -> state);
        });
    }

    /**
     * Rotates the quorum, and makes the source of keys forget all earlier ones, as it does within a day. Their blocks can
     * then be verified only with a key that was kept. {@link Fault#LAG} never goes back before this.
     *
     * @since 0.2.0
     */
    public void retireQuorums() {
        locked(() -> {
            rotateQuorum();
            cluster.quorums.retireEarlier();
            cluster.ledger.forgetEarlierStates();
        });
    }

    /** Makes the source of quorum keys fall behind, fail, or recover. */
    public void keySource(KeySource health) {
        cluster.quorums.setSource(health);
    }

    /** Moves the wall clock of {@link #time()} forward or back. The chain's own time is unaffected. */
    public void jumpClock(Duration by) {
        clock.jump(by);
    }

    /** Gives this share of calls, from 0 to 1, a fault at every node. */
    public void fault(Fault fault, double rate) {
        cluster.nodes.forEach(node -> node.fault(fault, rate));
    }

    /** Removes every node's faults and scripts, and restores the source of quorum keys. */
    public void clearFaults() {
        cluster.nodes.forEach(DevnetNode::clearFaults);
        keySource(KeySource.CURRENT);
    }

    /** Stops the nodes and ends their threads. The {@link #chain()} can still be read. */
    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            inProcess.close();
            if (loopback != null) {
                loopback.close();
            }
            cluster.timeline.close();
        }
    }

    private void setUp(BiFunction<State, BlockInfo, State> change) {
        locked(() -> {
            cluster.decree(chain().block().protocol(), change);
            cluster.ledger.forgetEarlierStates();
        });
    }

    private Document addDomain(Identifier identity, String name, boolean asContender) {
        List<Document> added = new ArrayList<>();
        setUp((state, block) -> {
            Document domain = NameRules.domain(state, known(state, identity).id(), Name.parse(name), nextId(), block);
            added.add(domain);
            return asContender ? NameRules.contend(state, domain, block) : NameRules.give(state, domain, block);
        });
        return added.get(0);
    }

    private static Contest contest(State state, DocumentType type, Identifier contender, BlockInfo block) {
        return Contest.around(state, ChainRecord.current(state, type), contender, block.protocol());
    }

    private void locked(Runnable action) {
        synchronized (cluster.lock) {
            action.run();
        }
    }

    private DataContract.Builder withId(DataContract contract) {
        return contract.toBuilder().id(contract.id().equals(DataContract.UNASSIGNED) ? nextId() : contract.id());
    }

    private Identifier nextId() {
        return Identifier.of(Hashes.sha256(("evo4j devnet " + seed + " " + idsMade.getAndIncrement()).getBytes(UTF_8)));
    }

    private static Identity known(State state, Identifier identity) {
        return state.identity(identity)
                .orElseThrow(() -> new IllegalArgumentException("identity " + identity + " is not on this devnet"));
    }

    private static TokenStore knownToken(State state, Identifier tokenId) {
        TokenStore token = new TokenStore(tokenId);
        if (token.origin(state).isEmpty()) {
            throw new IllegalArgumentException("token " + tokenId + " is not on this devnet");
        }
        return token;
    }

    static long amount(long amount) {
        if (amount < 0) {
            throw new IllegalArgumentException("an amount cannot be negative, as " + amount + " is");
        }
        return amount;
    }

    private static int checkNumber(String what, int number, int count) {
        if (number < 0 || number >= count) {
            throw new IllegalArgumentException(
                    "this devnet's " + what + " are 0 to " + (count - 1) + ", not " + number);
        }
        return number;
    }
}
