package org.evo4j.testkit.chain;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeSet;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.document.Document;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Element;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.index.IndexEntries;
import org.evo4j.index.IndexKeys;
import org.evo4j.index.TypeTotals;
import org.evo4j.proof.BlockInfo;
import org.evo4j.testkit.merk.Merk;
import org.evo4j.testkit.merk.Stored;

/**
 * The documents of one type, laid out as one protocol version does. Platform keeps no whole document of an {@code indexOnly}
 * type, so the simulator keeps those among its notes, by the id of their position.
 */
public record DocumentStore(DocumentType type, ProtocolVersion protocol) {

    /** Lays every document out again for another protocol, as an upgrade does. */
    static State migrate(State before, ProtocolVersion from, BlockInfo block) {
        List<DocumentStore> stores = new TreeSet<>(before.contracts().keySet())
                .stream()
                        .flatMap(id -> before.contract(id).orElseThrow().documentTypes().stream())
                        .map(type -> new DocumentStore(type, block.protocol()))
                        .toList();
        State state = before;
        for (DocumentStore store : stores) {
            state = store.makeTrees(store.clear(state));
        }
        for (DocumentStore store : stores) {
            for (Document document : new DocumentStore(store.type, from).all(before)) {
                state = store.put(state, document, block.time());
            }
        }
        return state;
    }

    /** Removes all documents, and all trees below the type's own. */
    State clear(State state) {
        return state.remove(byId(), 1).put(DocumentTrees.root(type), Merk.EMPTY);
    }

    /** Makes the empty trees of the documents and the indexes. */
    State makeTrees(State state) {
        return indexes()
                .makeTrees(
                        type.indexOnly()
                                ? state
                                : state.putIfAbsent(byId(), new DocumentTrees(type, protocol).primary()));
    }

    public Optional<Document> get(State state, Identifier id) {
        return state.grove().item(path(id)).map(this::decode);
    }

    /** Returns every document, by ascending id. */
    public List<Document> all(State state) {
        Query all = hasHistoryTree() ? Query.all(true).withSubquery(Query.key(DrivePaths.MAIN)) : Query.all(true);
        return state.grove().items(PathQuery.of(byId(), all)).stream()
                .map(this::decode)
                .toList();
    }

    /** Returns the documents with these keys for the properties, which must be all those of an index. */
    List<Document> indexedBy(State state, List<String> properties, List<Bytes> keys) {
        return indexes().find(state, properties, keys).stream()
                .map(this::decode)
                .toList();
    }

    /** Returns an index in which another document has this one's place. */
    public Optional<Index> conflict(State state, Document document) {
        return indexes().holders(state, document).stream()
                .filter(place -> place.getValue()
                        .filter(holder ->
                                type.indexOnly() || !decode(holder).id().equals(document.id()))
                        .isPresent())
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Whether every entry that an {@code indexOnly} document would have is there, and is that document's. */
    boolean holds(State state, Document document) {
        Optional<Bytes> item = Optional.of(IndexEntries.of(type).item(document));
        return indexes().holders(state, document).stream()
                .allMatch(place -> place.getValue().equals(item));
    }

    /** Returns a new document as it will be stored, which for an {@code indexOnly} type is with the id of its position. */
    public Document asStored(Document document) {
        return type.indexOnly()
                ? document.toBuilder().id(IndexEntries.of(type).id(document)).build()
                : document;
    }

    /** Stores a document, in place of any with its id. */
    public State put(State before, Document given, Instant time) {
        Document document = asStored(given);
        Optional<Document> old = get(before, document.id());
        State state = old.map(earlier -> indexes().remove(before, earlier))
                .orElseGet(() -> Preallocation.after(Expiry.schedule(before, document), document, protocol));
        List<Bytes> path = path(document.id());
        OptionalLong amount = IndexStore.amount(document, TypeTotals.of(type).summed());
        Stored stored = item(Bytes.of(document.toBytes()), amount);
        if (type.indexOnly()) {
            Bytes entry = IndexEntries.of(type).item(document);
            return indexes().add(state.put(path, stored), document, sum -> item(entry, sum));
        }
        // No method of ours reads an old revision, so only the current one is kept.
        Stored current = type.documentsKeepHistory()
                ? new Stored.Link(
                        Element.reference(path.size() - 1, List.of(State.sortable(time.toEpochMilli()))),
                        stored,
                        amount.orElse(0))
                : stored;
        Element.Reference reference =
                Element.reference(DocumentTrees.DEPTH, path.subList(DocumentTrees.DEPTH, path.size()));
        return indexes()
                .add(
                        state.put(path, current, position -> new DocumentTrees(type, protocol).history()),
                        document,
                        sum -> new Stored.Link(reference, stored, sum.orElse(0)));
    }

    State remove(State state, Identifier id) {
        return get(state, id)
                .map(old -> Expiry.cancel(indexes().remove(state, old), old).remove(path(id), DocumentTrees.DEPTH + 1))
                .orElse(state);
    }

    List<Bytes> values(Index index, Document document) {
        return index.properties().stream()
                .map(property -> IndexKeys.of(document, property, protocol))
                .toList();
    }

    private static Stored item(Bytes bytes, OptionalLong sum) {
        return sum.isPresent() ? new Stored.SummedItem(bytes, sum.getAsLong()) : new Stored.Item(bytes);
    }

    private List<Bytes> byId() {
        return type.indexOnly()
                ? State.under(State.notes("indexOnly"), type.contract().id().bytes(), DrivePaths.name(type.name()))
                : State.under(DocumentTrees.root(type), DrivePaths.MAIN);
    }

    private List<Bytes> path(Identifier id) {
        List<Bytes> path = State.under(byId(), id.bytes());
        return hasHistoryTree() ? State.under(path, DrivePaths.MAIN) : path;
    }

    private boolean hasHistoryTree() {
        return type.documentsKeepHistory() && protocol.nestsDocumentHistory();
    }

    private IndexStore indexes() {
        return new IndexStore(type, protocol);
    }

    private Document decode(Bytes stored) {
        return Document.fromBytes(type, stored.toArray());
    }
}
