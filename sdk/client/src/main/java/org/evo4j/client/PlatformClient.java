package org.evo4j.client;

import java.math.BigInteger;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.client.engine.ClientEngine;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.read.Read;
import org.evo4j.client.read.Reads;
import org.evo4j.client.spi.Engine;
import org.evo4j.client.state.DocumentStreams;
import org.evo4j.client.state.StateReader;
import org.evo4j.client.state.StateSnapshot;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.WithdrawalDocuments;
import org.evo4j.grove.Total;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Withdrawal;
import org.evo4j.index.FlippedRanges;
import org.evo4j.index.TotalQuery;
import org.evo4j.index.TotalQuery.Measure;
import org.evo4j.kind.Lane;
import org.evo4j.kind.contract.ContractUpdateKind;
import org.evo4j.nonce.NonceState;
import org.evo4j.plan.ContractDelta;
import org.evo4j.proof.BlockInfo;
import org.evo4j.query.Average;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.ContractRequest;
import org.evo4j.write.DocumentRequest;
import org.evo4j.write.WriteRequest;

/**
 * A connection to Dash Platform: verified reads, and {@linkplain Writes writes in two phases}.
 *
 * <pre>{@code
 * try (var client = PlatformClient.connect(Network.testnet())) {
 *     var note = client.contract(contractId).documentType("note").newDocument(author.id(), Map.of("message", "hello"));
 *     SignedTransition signed = client.prepareDocumentCreate(note, author);
 *     Files.write(path, signed.toBytes());
 *     Outcome outcome = client.broadcastAndWait(signed);
 * }
 * }</pre>
 *
 * <p>It is thread-safe; share one. Calls block and honour interrupts. An empty result is a proved absence. A read that no
 * node answers in time throws {@link NodesUnavailableException}.
 */
public final class PlatformClient implements DocumentWrites, ContractWrites, AutoCloseable {
    private final Network network;
    private final ClientEngine engine;
    private final StateReader state;
    private final Broadcaster broadcaster;
    private final Names names;

    PlatformClient(Network network, ClientEngine engine) {
        this.network = network;
        this.engine = engine;
        this.state = engine.state();
        this.broadcaster = new Broadcaster(engine, engine.policy());
        this.names = new Names(this, state, this::deadline);
    }

    /** Returns a client with the default settings. No node is contacted before a call needs one. */
    public static PlatformClient connect(Network network) {
        return builder(network).build();
    }

    /** Starts a client with other settings. */
    public static ClientBuilder builder(Network network) {
        return new ClientBuilder(network);
    }

    /** Returns the network. */
    public Network network() {
        return network;
    }

    /** Returns the health of each node, as this client has seen it. It is empty before the first call. */
    public List<NodeHealth> nodes() {
        return engine.calls().pool().health();
    }

    /** Makes a verified read and returns the block that it was signed in, with the protocol version. */
    public BlockInfo latestBlock() {
        return state.latestBlock(deadline());
    }

    /**
     * Returns a contract, from the cache if that has read it in the last five minutes. While no node answers, it gives an older copy.
     *
     * @throws RefusedException if it is proved not to exist
     */
    public DataContract contract(Identifier id) {
        return state.requireContract(id, deadline());
    }

    /**
     * Returns a document type. If the cached contract lacks it, the contract is read again, since an update may have added it.
     *
     * @throws RefusedException if the contract is proved not to exist
     * @throws IllegalArgumentException if it has no such type
     * @since 0.2.0
     */
    public DocumentType documentType(Identifier contractId, String name) {
        CallDeadline deadline = deadline();
        return new StateSnapshot(state, () -> deadline)
                .type(contractId, name)
                .orElseGet(() -> state.requireContract(contractId, deadline).documentType(name));
    }

    /** Reads a contract from the network, and renews the cache. */
    public Optional<DataContract> fetchContract(Identifier id) {
        return state.fetchContract(id, deadline()).value();
    }

    /** Reads one document. */
    public Optional<Document> document(DocumentType type, Identifier id) {
        return Optional.ofNullable(documents(type, List.of(id)).get(id));
    }

    /** Reads any number of documents, a hundred a request. Those that exist are returned, in the order asked for. */
    public Map<Identifier, Document> documents(DocumentType type, Collection<Identifier> ids) {

        return inPages(ids, page -> state.documents(type, page, deadline()).value());
    }

    /**
     * Returns every match, up to the query's limit. Pages are read as the stream is consumed, so later pages may be
     * from later blocks. A document that nobody changes meanwhile is met exactly once, and you may delete or edit
     * documents as they stream. Those of an {@code indexOnly} type have only the values that the index holds.
     *
     * @throws InvalidQueryException on first use of the stream, if no index can serve the query; later, if it cannot
     *     go on without skipping documents
     */
    public Stream<Document> query(DocumentQuery query) {
        return DocumentStreams.of(query, state, this::deadline);
    }

    /**
     * Reads how many documents match, in one request however many they are.
     *
     * @throws InvalidQueryException if the contract keeps no such count; the message names the keyword that it would need
     * @since 0.2.0
     */
    public long count(DocumentQuery query) {
        return total(query, Measure.COUNT, "").count();
    }

    /**
     * Reads what an integer property adds up to in the documents that match, as {@link #count} does.
     *
     * @since 0.2.0
     */
    public BigInteger sum(DocumentQuery query, String property) {
        return total(query, Measure.SUM, property).sum();
    }

    /**
     * Reads the average of an integer property in the documents that match, as {@link #count} does.
     *
     * @since 0.2.0
     */
    public Average average(DocumentQuery query, String property) {
        Total total = total(query, Measure.AVERAGE, property);
        return new Average(total.count(), total.sum());
    }

    /**
     * Returns the counts, sums and averages for each value of a field, on which the query has a range, {@code in} or {@code containsAny}.
     *
     * @since 0.2.0
     */
    public Groups groupBy(DocumentQuery query, String field) {
        return new Groups(query, field, total -> state.total(total, deadline()));
    }

    /** Reads an identity with its keys and balance. */
    public Optional<Identity> identity(Identifier id) {
        return read(Reads.identity(id));
    }

    /** Reads the identity that holds a unique key, such as an {@code ECDSA_SECP256K1} one, by the key's 20-byte hash. */
    public Optional<Identity> identityByPublicKeyHash(Bytes hash) {
        return read(Reads.identityByPublicKeyHash(hash));
    }

    /** Returns the identities that hold a key that may be shared, such as an {@code ECDSA_HASH160} one, one a request. */
    public Stream<Identity> identitiesByNonUniquePublicKeyHash(Bytes hash) {
        return Stream.iterate(
                        read(Reads.identityByNonUniquePublicKeyHash(hash, null)),
                        Optional::isPresent,
                        last -> read(Reads.identityByNonUniquePublicKeyHash(
                                hash, last.orElseThrow().id())))
                .map(Optional::orElseThrow);
    }

    /** Reads an identity's keys. An absent identity has none. */
    public List<IdentityKey> identityKeys(Identifier id) {
        return read(Reads.identityKeys(id));
    }

    /** Reads an identity's balance in credits. */
    public OptionalLong balance(Identifier id) {
        return read(Reads.balance(id));
    }

    /**
     * Reads an address's balance and nonce. An address exists once it has been funded.
     *
     * @since 0.2.0
     */
    public Optional<AddressInfo> address(PlatformAddress address) {
        return state.address(address, deadline()).value();
    }

    /**
     * Reads any number of addresses, a hundred a request. Those that exist are returned, in the order asked for.
     *
     * @since 0.2.0
     */
    public Map<PlatformAddress, AddressInfo> addresses(Collection<PlatformAddress> addresses) {
        return inPages(addresses, page -> state.addresses(page, deadline()).value());
    }

    /**
     * Reads how far a withdrawal has come, by {@link SignedTransition#withdrawalId()}. An empty result does not show that
     * it never ran, since the owner may delete the record of a finished one.
     *
     * @since 0.2.0
     */
    public Optional<Withdrawal> withdrawal(Identifier withdrawalId) {
        return document(documentType(FundsTransition.WITHDRAWALS, FundsTransition.WITHDRAWAL_TYPE), withdrawalId)
                .map(WithdrawalDocuments::read);
    }

    /**
     * Returns the reads of tokens.
     *
     * @since 0.2.0
     */
    public Tokens tokens() {
        return new Tokens(this);
    }

    /**
     * Returns the reads of names.
     *
     * @since 0.2.0
     */
    public Names names() {
        return names;
    }

    /** Reads the identity's own nonce, which contract creates, key updates and payments use. */
    public NonceState identityNonce(Identifier id) {
        return engine.nonces().read(Lane.of(id), deadline()).value();
    }

    /** Reads an identity's nonce for a contract. */
    public NonceState identityContractNonce(Identifier id, Identifier contractId) {
        return engine.nonces().read(Lane.of(id, contractId), deadline()).value();
    }

    /**
     * Signs any request. It reserves a nonce and sends nothing; {@link Writes} says what it throws.
     *
     * @since 0.2.0
     */
    public SignedTransition prepare(WriteRequest request, Author author, WriteOptions options) {
        return engine.preparer().prepare(proved -> request, author, options, deadline(options));
    }

    /**
     * Calls {@link #prepare(WriteRequest, Author, WriteOptions)} with no options.
     *
     * @since 0.2.0
     */
    public SignedTransition prepare(WriteRequest request, Author author) {
        return prepare(request, author, WriteOptions.defaults());
    }

    /**
     * Signs a write again after {@link Outcome.Rejected}, or when it stays pending because nodes have dropped it. It needs
     * only the stored bytes, so it works after a restart. The new version does the same under the same nonce, so at most
     * one of the two runs. Its bytes are new, since nodes ignore those that they have refused, and its processing fee is one percent higher.
     *
     * <p>Store it beside the earlier versions, and settle them together with {@link Broadcaster#broadcastAndWait(List)}.
     *
     * @param earlier the latest version so far
     * @param options may choose the key, a higher fee and the retry policy; the maxima for costs stay as first signed
     * @throws IllegalArgumentException for another author, or options with a nonce or entropy
     * @since 0.2.0
     */
    public SignedTransition prepareRetry(SignedTransition earlier, Author author, WriteOptions options) {
        return engine.preparer().prepareRetry(earlier, author, options, deadline(options));
    }

    /**
     * Calls {@link #prepareRetry(SignedTransition, Author, WriteOptions)} with no options.
     *
     * @since 0.2.0
     */
    public SignedTransition prepareRetry(SignedTransition earlier, Author author) {
        return prepareRetry(earlier, author, WriteOptions.defaults());
    }

    @Override
    public SignedTransition prepareDocumentCreate(Document document, Author author, WriteOptions options) {
        return prepare(new DocumentRequest.Create(document), author, options);
    }

    @Override
    public SignedTransition prepareDocumentReplace(Document document, Author author, WriteOptions options) {
        return prepare(new DocumentRequest.Replace(document), author, options);
    }

    @Override
    public SignedTransition prepareDocumentDelete(Document document, Author author, WriteOptions options) {
        return prepare(new DocumentRequest.Delete(document), author, options);
    }

    @Override
    public SignedTransition prepareDocumentDelete(
            DocumentType type, Identifier documentId, Author author, WriteOptions options) {
        return prepareDocumentDelete(
                Document.builder(type, author.id()).id(documentId).build(), author, options);
    }

    @Override
    public SignedTransition prepareDocumentTransfer(
            Document document, Identifier recipientId, Author author, WriteOptions options) {
        return prepare(new DocumentRequest.Transfer(document, recipientId), author, options);
    }

    @Override
    public SignedTransition prepareDocumentSetPrice(
            Document document, long price, Author author, WriteOptions options) {
        return prepare(new DocumentRequest.SetPrice(document, price), author, options);
    }

    @Override
    public SignedTransition prepareDocumentPurchase(
            Document document, long maxPrice, Author author, WriteOptions options) {
        return prepare(new DocumentRequest.Purchase(document, maxPrice), author, options);
    }

    @Override
    public SignedTransition prepareContractCreate(DataContract contract, Author author, WriteOptions options) {
        return prepare(new ContractRequest.Create(contract), author, options);
    }

    @Override
    public SignedTransition prepareContractUpdate(DataContract next, Author author, WriteOptions options) {
        return prepare(new ContractRequest.Update(next), author, options);
    }

    @Override
    public SignedTransition prepareContractUpdate(ContractDelta delta, Author author, WriteOptions options) {
        return engine.preparer()
                .prepare(
                        proved -> new ContractRequest.Update(
                                delta.applyTo(ContractUpdateKind.current(delta.contractId(), proved))),
                        author,
                        options,
                        deadline(options));
    }

    @Override
    public boolean release(SignedTransition transition) {
        return engine.delivery().release(transition);
    }

    /** Returns what an outbox delivers through. Not public API. */
    public Engine engine() {
        return engine;
    }

    @Override
    public Broadcaster broadcaster() {
        return broadcaster;
    }

    /** Closes the connections. A wait in progress ends as {@link Outcome.Pending}.  */
    @Override
    public void close() {
        engine.calls().pool().close();
    }

    static <K, V> Map<K, V> inPages(Collection<K> keys, Function<List<K>, Map<K, V>> read) {
        Map<K, V> found = new LinkedHashMap<>();
        for (List<K> page : StateReader.pages(keys.stream().distinct().toList())) {
            Map<K, V> answer = read.apply(page);
            page.forEach(key -> found.compute(key, (same, none) -> answer.get(key)));
        }
        return Collections.unmodifiableMap(found);
    }

    private Total total(DocumentQuery query, Measure measure, String property) {
        FlippedRanges.refuse(query);
        return state.total(new TotalQuery(query, measure, property, Optional.empty()), deadline())
                .whole();
    }

    <T> T read(Read<T> read) {
        return state.read(read, deadline()).value();
    }

    private CallDeadline deadline() {
        return engine.deadline(engine.policy());
    }

    private CallDeadline deadline(WriteOptions options) {
        return engine.deadline(options.retryPolicy().orElse(engine.policy()));
    }
}
