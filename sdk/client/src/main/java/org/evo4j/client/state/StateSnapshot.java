package org.evo4j.client.state;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.client.read.Read;
import org.evo4j.client.read.Reads;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Reference;
import org.evo4j.document.Document;
import org.evo4j.document.ReferencedEntity;
import org.evo4j.identity.Identity;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.kind.ProvedNames;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.ProvedTokens;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.registry.Kinds;
import org.evo4j.proof.BlockInfo;
import org.evo4j.query.DocumentQuery;
import org.evo4j.transition.SignedTransition;

/** The state as one check or judgement sees it. It reads each target once, and expected ones together. */
public final class StateSnapshot implements ProvedState {

    private final StateReader reader;
    private final Supplier<CallDeadline> deadline;
    private final Set<StateKey> expected = new LinkedHashSet<>();
    private final Map<StateKey, Observed<Optional<Document>>> documents = new HashMap<>();
    private final Map<Identifier, Observed<Optional<DataContract>>> contracts = new HashMap<>();
    private final Map<Identifier, Optional<Identity>> identities = new HashMap<>();

    private TokenSnapshot tokens = new TokenSnapshot(this);
    private EntrySnapshot entries = new EntrySnapshot(this);
    private final NameSnapshot names = new NameSnapshot(this);
    private long height;

    public StateSnapshot(StateReader reader, Supplier<CallDeadline> deadline) {
        this.reader = reader;
        this.deadline = deadline;
    }

    /** Names a document that is likely to be asked for, so that it is read with others of its type. */
    public void expect(StateKey key) {
        expected.add(key);
    }

    /** The height of the newest answer so far. */
    public long height() {
        return height;
    }

    /** Forgets all answers, after hearing enough nodes that no single one that is behind sets the height. */
    public void catchUp() {
        reader.catchUp(deadline.get());
        documents.clear();
        contracts.clear();
        identities.clear();
        entries = new EntrySnapshot(this);
        tokens = new TokenSnapshot(this);
    }

    @Override
    public Optional<DataContract> contract(Identifier id) {
        return contracts
                .computeIfAbsent(id, any -> noted(reader.fetchContract(id, deadline.get())))
                .value();
    }

    @Override
    public Optional<DocumentType> type(Identifier contractId, String name) {
        return contractWith(contractId, contract -> contract.documentSchemas().containsKey(name))
                .map(contract -> contract.documentType(name));
    }

    /** The cached contract if it has some part, or else the current one if that has. */
    Optional<DataContract> contractWith(Identifier id, Predicate<DataContract> hasPart) {
        return reader.cachedContract(id, deadline.get())
                .filter(hasPart)
                .or(() -> contract(id).filter(hasPart));
    }

    @Override
    public ProvedTokens tokens() {
        return tokens;
    }

    @Override
    public ProvedNames names() {
        return names;
    }

    @Override
    public Optional<Document> document(DocumentType type, Identifier id) {
        StateKey wanted = new StateKey(type.contract().id(), type.name(), id);
        if (!documents.containsKey(wanted)) {
            List<StateKey> keys = Stream.concat(Stream.of(wanted), expected.stream())
                    .filter(key -> key.contractId().equals(wanted.contractId())
                            && key.typeName().equals(type.name()))
                    .filter(key -> !documents.containsKey(key))
                    .distinct()
                    .limit(StateReader.PAGE_SIZE)
                    .toList();
            try {
                load(type, keys);
            } catch (DecodeException | UpgradeRequiredException e) {
                keys.forEach(expected::remove); // one document that cannot be read must not hide the others
                load(type, List.of(wanted));
            }
        }
        return requireNonNull(documents.get(wanted)).value();
    }

    @Override
    public Optional<Bytes> entry(Document document) {
        return entries.item(document);
    }

    @Override
    public Optional<Bytes> entry(DocumentQuery query) {
        return entries.item(query);
    }

    @Override
    public Optional<Identity> identity(Identifier id) {
        return identities.computeIfAbsent(id, any -> read(Reads.identity(id)).value());
    }

    @Override
    public Map<PlatformAddress, Long> nonces(List<PlatformAddress> addresses) {
        return noted(reader.addresses(addresses, deadline.get())).value().entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, address -> address.getValue().nonce()));
    }

    @Override
    public boolean exists(ReferencedEntity entity) {
        return entity.target() == Reference.Target.IDENTITY
                ? reader.identityExists(entity.id(), deadline.get())
                : reader.contract(entity.id(), deadline.get()).isPresent();
    }

    /** The receipt for a write, if something that was read shows it. */
    public Optional<Receipt> receipt(SignedTransition signed) {
        return receiptOfTarget(signed)
                .or(() -> entries.receipt(signed))
                .or(() -> tokens.receipt(signed))
                .or(() -> names.receipt(signed));
    }

    <T> Observed<T> read(Read<T> read) {
        return noted(reader.read(read, deadline.get()));
    }

    BlockInfo newestBlock() {
        return reader.freshness().newest().orElseGet(() -> reader.latestBlock(deadline.get()));
    }

    private Optional<Receipt> receiptOfTarget(SignedTransition signed) {
        StateKey key = Kinds.of(signed).evidence(signed);
        if (!key.isInAContract()) {
            return Optional.empty();
        }
        Optional<Observed<?>> answer = key.documentId().isPresent()
                ? Optional.ofNullable(documents.get(key))
                        .filter(seen -> signed.isShownBy(seen.value()))
                        .map(seen -> seen)
                : Optional.ofNullable(contracts.get(key.id()))
                        .filter(seen -> seen.value().filter(signed::isShownBy).isPresent())
                        .map(seen -> seen);
        return answer.flatMap(seen -> seen.receipt().apply(signed));
    }

    private void load(DocumentType type, List<StateKey> keys) {
        Observed<Map<Identifier, Document>> found =
                noted(reader.documents(type, keys.stream().map(StateKey::id).toList(), deadline.get()));
        keys.forEach(key -> documents.put(key, found.map(all -> Optional.ofNullable(all.get(key.id())))));
    }

    private <T> Observed<T> noted(Observed<T> answer) {
        height = Math.max(height, answer.height());
        return answer;
    }
}
