package org.evo4j.testkit.chain;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
import org.evo4j.index.IndexKeys;
import org.evo4j.proof.BlockInfo;
import org.evo4j.testkit.merk.Merk;
import org.evo4j.testkit.merk.Stored;

/** The documents of one type and their index entries, laid out as one protocol version does. */
public record DocumentStore(DocumentType type, ProtocolVersion protocol) {
    /** The keys down to a type's own tree. The trees right below it stay when they empty. */
    private static final int DEPTH = 4;

    static List<Bytes> root(DocumentType type) {
        return DrivePaths.documentType(type.contract().id(), type.name());
    }

    /** Lays every document out again for another protocol, as an upgrade does. */
    static State migrate(State before, ProtocolVersion from, BlockInfo block) {
        State state = before;
        for (Identifier id : new TreeSet<>(before.contracts().keySet())) {
            for (DocumentType type : before.contract(id).orElseThrow().documentTypes()) {
                state = ContractStore.makeTrees(state.put(root(type), Merk.EMPTY), type);
                for (Document document : new DocumentStore(type, from).all(before)) {
                    state = new DocumentStore(type, block.protocol()).put(state, document, block.time());
                }
            }
        }
        return state;
    }

    public Optional<Document> get(State state, Identifier id) {
        return state.grove().item(path(id)).map(this::decode);
    }

    /** Returns every document, by ascending id. */
    public List<Document> all(State state) {
        Query all = hasHistoryTree() ? Query.all(true).withSubquery(Query.key(DrivePaths.MAIN)) : Query.all(true);
        return state.grove().items(PathQuery.of(State.under(root(type), DrivePaths.MAIN), all)).stream()
                .map(this::decode)
                .toList();
    }

    /** Returns the documents with these keys for the properties, which must be all those of an index. */
    List<Document> indexedBy(State state, List<String> properties, List<Bytes> keys) {
        List<Bytes> path = indexPath(properties, keys);
        List<Bytes> stored = state.grove()
                .item(path)
                .map(List::of)
                .orElseGet(() -> state.grove().items(PathQuery.of(path, Query.all(true))));
        return stored.stream().map(this::decode).toList();
    }

    /** Returns a unique index in which another document has this one's values. */
    Optional<Index> conflict(State state, Document document) {
        return type.indexes().stream()
                .filter(index -> entry(index, document)
                        .flatMap(state.grove()::item)
                        .filter(holder -> !decode(holder).id().equals(document.id()))
                        .isPresent())
                .findFirst();
    }

    /** Stores a document, in place of any with its id. */
    public State put(State before, Document document, Instant time) {
        State state = unindex(before, document.id());
        Stored.Item stored = State.item(document.toBytes());
        List<Bytes> path = path(document.id());
        Stored.Link link = new Stored.Link(Element.reference(DEPTH, path.subList(DEPTH, path.size())), stored);
        if (type.documentsKeepHistory()) {
            // No method of ours reads an old revision, so only the current one is kept.
            Bytes revision = State.sortable(time.toEpochMilli());
            state = state.put(path, new Stored.Link(Element.reference(path.size() - 1, List.of(revision)), stored));
        } else {
            state = state.put(path, stored);
        }
        for (List<Bytes> entry : entries(document)) {
            state = state.put(entry, link);
        }
        return state;
    }

    State remove(State state, Identifier id) {
        return unindex(state, id).remove(path(id), DEPTH + 1);
    }

    private State unindex(State before, Identifier id) {
        State state = before;
        if (!type.indexes().isEmpty()) {
            for (List<Bytes> entry : get(before, id).map(this::entries).orElse(List.of())) {
                state = state.remove(entry, DEPTH + 1);
            }
        }
        return state;
    }

    private List<Bytes> path(Identifier id) {
        List<Bytes> path = State.under(root(type), DrivePaths.MAIN, id.bytes());
        return hasHistoryTree() ? State.under(path, DrivePaths.MAIN) : path;
    }

    private boolean hasHistoryTree() {
        return type.documentsKeepHistory() && protocol.nestsDocumentHistory();
    }

    private List<List<Bytes>> entries(Document document) {
        return type.indexes().stream()
                .flatMap(index -> entry(index, document).stream())
                .toList();
    }

    private Optional<List<Bytes>> entry(Index index, Document document) {
        List<Bytes> values = values(index, document);
        if (!index.nullSearchable() && values.stream().allMatch(Bytes.EMPTY::equals)) {
            return Optional.empty();
        }
        List<Bytes> path = indexPath(index.properties(), values);
        // Documents that lack a value never collide, even in a unique index.
        if (!index.unique() || values.contains(Bytes.EMPTY)) {
            path.add(document.id().bytes());
        }
        return Optional.of(path);
    }

    private List<Bytes> indexPath(List<String> properties, List<Bytes> keys) {
        List<Bytes> path = new ArrayList<>(root(type));
        for (int i = 0; i < keys.size(); i++) {
            path.add(DrivePaths.name(properties.get(i)));
            path.add(keys.get(i));
        }
        path.add(DrivePaths.MAIN);
        return path;
    }

    List<Bytes> values(Index index, Document document) {
        return index.properties().stream()
                .map(property -> IndexKeys.of(document, property, protocol))
                .toList();
    }

    private Document decode(Bytes stored) {
        return Document.fromBytes(type, stored.toArray());
    }
}
