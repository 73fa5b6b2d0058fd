package org.evo4j.client.state;

import static java.util.Objects.requireNonNull;

import io.grpc.CallOptions;
import io.grpc.Channel;
import java.net.URI;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.TimeSource;
import org.evo4j.block.ProvedTransition;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.RefusedException;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.node.Calls;
import org.evo4j.client.node.Node;
import org.evo4j.client.node.NodeFailure;
import org.evo4j.client.node.RefusedRequestException;
import org.evo4j.client.read.AddressReads;
import org.evo4j.client.read.Answer;
import org.evo4j.client.read.BlockAnswer;
import org.evo4j.client.read.IndexReads;
import org.evo4j.client.read.Read;
import org.evo4j.client.read.Reads;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.TotalQuery;
import org.evo4j.kind.Lane;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.nonce.NonceState;
import org.evo4j.proof.BlockInfo;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.verify.EntryClaims;
import org.evo4j.verify.Page;
import org.evo4j.verify.TotalClaims;
import org.evo4j.verify.Verified;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the network's state. Every answer is verified and fresh before it is returned or cached. */
public final class StateReader {
    static final int PAGE_SIZE = 100;

    private static final Logger LOG = LoggerFactory.getLogger(StateReader.class);

    private static final int MOST_IDENTITIES = 10_000;
    private static final Duration KEYS_FRESH_FOR = Duration.ofMinutes(5);

    private static final int NODES_TO_CATCH_UP = 3;

    /** Proving that an unused id has no nonce is the smallest answer that names a block. */
    private static final Read<NonceState> ANY_BLOCK = Reads.contractNonce(
                    DataContract.UNASSIGNED, DataContract.UNASSIGNED)
            .about("the latest block");

    private record Keys(List<IdentityKey> keys, long readAt) {}

    private final Calls calls;
    private final AtomicInteger warnedOf = new AtomicInteger();
    private volatile boolean caughtUp;
    private final @Nullable ProofChecker verifier;
    private final Freshness freshness;
    private final TimeSource time;
    private final ContractCache contracts;
    private final LruCache<Identifier, Keys> keys = new LruCache<>(MOST_IDENTITIES);
    private final LruCache<Identifier, Boolean> identities = new LruCache<>(MOST_IDENTITIES);

    /** Without a verifier, nodes are believed. */
    public StateReader(Calls calls, @Nullable ProofChecker verifier, Freshness freshness, TimeSource time) {
        this.calls = calls;
        this.verifier = verifier;
        this.freshness = freshness;
        this.time = time;
        this.contracts = new ContractCache(time);
    }

    public Freshness freshness() {
        return freshness;
    }

    public <T> Observed<T> read(Read<T> read, CallDeadline deadline) {
        return retrying(read, deadline, node -> readFrom(node, read, deadline));
    }

    private <T> Observed<T> retrying(Read<T> read, CallDeadline deadline, Function<Node, Observed<T>> attempt) {
        AtomicBoolean refused = new AtomicBoolean();
        try {
            return calls.retrying(read.toString(), deadline, new HashSet<>(), node -> {
                if (!refused.get()) {
                    try {
                        return attempt.apply(node);
                    } catch (NodeFailure failure) {
                        if (failure.kind() != NodeFailure.Kind.REFUSED) {
                            throw failure;
                        }
                        refused.set(true);
                    }
                }
                // A node that is behind may refuse what has since become valid, so a refusal counts only after a fresh
                // proof.
                requireFresh(node, deadline);
                return attempt.apply(node);
            });
        } catch (DecodeException e) {
            throw new DecodeException("in " + read + ": " + e.getMessage(), e);
        }
    }

    private <T> Observed<T> readFrom(Node node, Read<T> read, CallDeadline deadline) {
        return attempt(node, read, deadline, (channel, options) -> ask(read, channel, options, deadline));
    }

    private <T> Observed<T> attempt(
            Node node, Read<T> read, CallDeadline deadline, Calls.Attempt<Observed<T>> requests) {
        return calls.once(node, read.method().rpcName(), deadline, (channel, options) -> {
            Observed<T> seen = requests.run(channel, options);
            node.provedFresh();
            return seen;
        });
    }

    private <T> Observed<T> ask(Read<T> read, Channel channel, CallOptions options, CallDeadline deadline) {
        long floor = freshness.floor();
        return accept(read.call(channel, options, knownProtocol(), verifies()), floor, deadline);
    }

    /** The version of the newest verified block, or before the first one, the newest that evo4j knows. */
    public ProtocolVersion knownProtocol() {
        return freshness.newest().map(BlockInfo::protocol).orElse(ProtocolVersion.LATEST);
    }

    /** Throws {@link NodeFailure} unless a node proves the newest verified block, or a newer one. */
    public void requireFresh(Node node, CallDeadline deadline) {
        readFrom(node, ANY_BLOCK, deadline);
    }

    /** Reads the latest block from several nodes, as far as they answer soon, so that what follows does not rest on one that is behind. */
    public void catchUp(CallDeadline deadline) {
        Set<URI> tried = new HashSet<>();
        readAnyBlock(deadline, tried);
        CallDeadline brief = deadline.forOptionalStep();
        try {
            for (int i = 1; i < Math.min(NODES_TO_CATCH_UP, calls.pool().size()); i++) {
                readAnyBlock(brief, tried);
            }
        } catch (NodesUnavailableException e) {
            LOG.debug("Going on with fewer nodes heard: {}", e.getMessage());
        }
        caughtUp = true;
    }

    private void readAnyBlock(CallDeadline deadline, Set<URI> tried) {
        calls.retrying(ANY_BLOCK.toString(), deadline, tried, node -> readFrom(node, ANY_BLOCK, deadline));
    }

    /** Verifies an answer and checks it against the floor from before its request. */
    public <T> Observed<T> accept(Answer<T> answer, long floor, CallDeadline deadline) {
        if (verifier == null) {
            // A node reports some absences as a bare status, without naming a block.
            BlockInfo block = answer.unprovedBlock()
                    .or(freshness::newest)
                    .orElseGet(() -> new BlockInfo(0, 0, time.now(), ProtocolVersion.LATEST, ""));
            if (answer.unprovedBlock().isPresent()) {
                accept(block, floor);
            }
            return new Observed<>(answer.unproved(), block, signed -> Optional.empty());
        }
        Verified<T> verified = verifier.verify(answer, deadline);
        accept(verified.block(), floor);
        // The receipts of all writes that one answer proves share its bytes.
        AtomicReference<Receipt> shared = new AtomicReference<>();
        return new Observed<>(
                verified.value(),
                verified.block(),
                signed -> Kinds.of(signed).isUnreleased(signed)
                        ? Optional.empty()
                        : Optional.of(
                                shared.updateAndGet(made -> made == null ? Receipt.of(answer, verified, null) : made)
                                        .withTransition(signed)));
    }

    private void accept(BlockInfo block, long floor) {
        freshness.accept(block, floor);
        ProtocolVersion protocol = block.protocol();
        if (protocol.isUnknown() && warnedOf.getAndAccumulate(protocol.number(), Math::max) < protocol.number()) {
            LOG.warn(
                    "The network runs protocol {}, and this release knows the rules up to {}; upgrade evo4j",
                    protocol,
                    ProtocolVersion.LATEST);
            calls.observe(observer -> observer.onUnknownProtocol(protocol));
        }
    }

    /** Verifies the proof of a block. It may be of any age, so it does not count as the newest block. */
    public Verified<List<ProvedTransition>> verify(BlockAnswer answer, CallDeadline deadline) {
        return answer.verify(requireNonNull(verifier).within(deadline));
    }

    /** Whether writes can be proved by their blocks on this network. */
    public boolean provesBlocks(CallDeadline deadline) {
        return verifies() && protocol(deadline).hasBlockProofs();
    }

    public boolean verifies() {
        return verifier != null;
    }

    public BlockInfo latestBlock(CallDeadline deadline) {
        return read(ANY_BLOCK, deadline).block();
    }

    /** The version of the newest verified block, which is read first if there is none yet. */
    public ProtocolVersion protocol(CallDeadline deadline) {
        return freshness.newest().orElseGet(() -> latestBlock(deadline)).protocol();
    }

    /** A new client first hears several nodes, since a nonce that is already spent would cost a write its verdict. */
    public Observed<NonceState> nonce(Lane lane, CallDeadline deadline) {
        if (!caughtUp) {
            catchUp(deadline);
        }
        return read(
                lane.contractId()
                        .map(contract -> Reads.contractNonce(lane.ownerId(), contract))
                        .orElseGet(() -> Reads.identityNonce(lane.ownerId())),
                deadline);
    }

    /** The credits of an identity, or of the address that an author's id stands for. An absent one has 0. */
    public long balance(Identifier id, CallDeadline deadline) {
        return read(Reads.balance(id), deadline).value().orElse(0L);
    }

    public Observed<Optional<AddressInfo>> address(PlatformAddress address, CallDeadline deadline) {
        return read(AddressReads.address(address), deadline);
    }

    /** Reads one of the {@link #pages} of addresses in one answer, so all as of one block. Absent ones are left out. */
    public Observed<Map<PlatformAddress, AddressInfo>> addresses(
            Collection<PlatformAddress> addresses, CallDeadline deadline) {
        return read(AddressReads.addresses(addresses), deadline);
    }

    /** An identity's keys, or the one key that spends from the address that an author's id stands for. */
    public List<IdentityKey> keys(Identifier id, CallDeadline deadline) {
        return PlatformAddress.ofAuthor(id)
                .map(address -> List.of(keyOf(address)))
                .orElseGet(() -> identityKeys(id, deadline));
    }

    private static IdentityKey keyOf(PlatformAddress address) {

        return IdentityKey.of(0, Purpose.TRANSFER, SecurityLevel.CRITICAL, KeyType.ECDSA_HASH160, address.hash());
    }

    private List<IdentityKey> identityKeys(Identifier id, CallDeadline deadline) {
        return keys.get(id)
                .filter(known -> calls.since(known.readAt()).compareTo(KEYS_FRESH_FOR) < 0)
                .map(Keys::keys)
                .orElseGet(() -> {
                    List<IdentityKey> read =
                            read(Reads.identityKeys(id), deadline).value();
                    if (read.isEmpty()) {
                        throw new RefusedException(ConsensusError.of(ErrorKind.IDENTITY_NOT_FOUND, id));
                    }
                    keys.put(id, new Keys(read, time.nanoTime()));
                    return read;
                });
    }

    public void forgetKeys(Identifier id) {
        keys.remove(id);
    }

    /** Identities are never removed, so one that was seen is not read again. An address is no identity. */
    public boolean identityExists(Identifier id, CallDeadline deadline) {
        if (PlatformAddress.ofAuthor(id).isPresent()) {
            return false;
        }
        boolean exists = identities.get(id).isPresent()
                || read(Reads.balance(id), deadline).value().isPresent();
        if (exists) {
            identities.put(id, true);
        }
        return exists;
    }

    public Optional<DataContract> contract(Identifier id, CallDeadline deadline) {
        return cachedContract(id, deadline).or(() -> fetchContract(id, deadline).value());
    }

    public DataContract requireContract(Identifier id, CallDeadline deadline) {
        return contract(id, deadline)
                .orElseThrow(() -> new RefusedException(ConsensusError.of(ErrorKind.DATA_CONTRACT_NOT_FOUND, id)));
    }

    /** An old copy is renewed first. If that fails it still serves, since an update only adds to a contract. */
    Optional<DataContract> cachedContract(Identifier id, CallDeadline deadline) {
        if (contracts.claimRenewal(id)) {
            try {
                fetchContract(id, deadline.forOptionalStep());
            } catch (NodesUnavailableException e) {
                LOG.debug("Keeping the cached contract {}: {}", id, e.getMessage());
            }
        }
        return contracts.get(id);
    }

    public Observed<Optional<DataContract>> fetchContract(Identifier id, CallDeadline deadline) {
        Observed<Optional<DataContract>> seen = read(Reads.contract(id), deadline);
        seen.value().ifPresent(contracts::put);
        return seen;
    }

    /** Drops what is cached of a target that a committed write has changed. */
    public void forget(StateKey key) {
        if (key.documentId().isEmpty()) {
            contracts.remove(key.contractId());
        }
    }

    /** Reads one page of a caller's query, which is invalid if nodes refuse it. */
    public Observed<Page> page(DocumentQuery query, CallDeadline deadline) {
        return asQuery(() -> currentPage(query, deadline));
    }

    /** The same for an {@code indexOnly} type. */
    public EntryClaims.Entries entries(EntryPlan plan, CallDeadline deadline) {
        return asQuery(() -> read(IndexReads.entries(plan), deadline).value());
    }

    /** The same for a total. */
    public TotalClaims.Groups total(TotalQuery query, CallDeadline deadline) {
        return asQuery(() -> read(IndexReads.total(query), deadline).value());
    }

    private static <T> T asQuery(Supplier<T> read) {
        try {
            return read.get();
        } catch (RefusedRequestException e) {
            throw new InvalidQueryException(String.valueOf(e.getMessage()));
        }
    }

    /** If the page's documents show that the contract is stale, that is fetched again, once. */
    private Observed<Page> currentPage(DocumentQuery query, CallDeadline deadline) {
        protocol(deadline);
        DocumentType type =
                newer(query.type(), contracts.get(query.type().contract().id())).orElse(query.type());
        Supplier<Optional<Observed<Page>>> again =
                () -> newer(type, fetchContract(type.contract().id(), deadline).value())
                        .map(current -> readPage(query.withType(current), deadline));
        Observed<Page> page;
        try {
            page = readPage(query.withType(type), deadline);
        } catch (DecodeException e) {
            return again.get().orElseThrow(() -> e);
        }
        return page.value().documents().stream().anyMatch(Document::suggestsNewerContract)
                ? again.get().orElse(page)
                : page;
    }

    private Observed<Page> readPage(DocumentQuery query, CallDeadline deadline) {
        Read<Page> read = Reads.documents(query);
        if (verifies() || query.cursor().isEmpty()) {
            return read(read, deadline);
        }
        return retrying(
                read,
                deadline,
                node -> attempt(
                        node,
                        read,
                        deadline,
                        (channel, options) -> UnprovedPage.read(query, each -> ask(each, channel, options, deadline))));
    }

    /** Splits what is to be read into the most that one answer holds. */
    public static <T> List<List<T>> pages(List<T> items) {
        return IntStream.iterate(0, from -> from < items.size(), from -> from + PAGE_SIZE)
                .mapToObj(from -> items.subList(from, Math.min(items.size(), from + PAGE_SIZE)))
                .toList();
    }

    /** Reads one of the {@link #pages} of ids in one answer, so all as of one block. */
    public Observed<Map<Identifier, Document>> documents(
            DocumentType type, Collection<Identifier> ids, CallDeadline deadline) {
        return currentPage(DocumentQuery.byIds(type, ids), deadline)
                .map(page -> page.documents().stream().collect(Collectors.toMap(Document::id, document -> document)));
    }

    private static Optional<DocumentType> newer(DocumentType type, Optional<DataContract> contract) {
        return contract.filter(other -> other.version() > type.contract().version()
                        && other.documentSchemas().containsKey(type.name()))
                .map(other -> other.documentType(type.name()));
    }
}
