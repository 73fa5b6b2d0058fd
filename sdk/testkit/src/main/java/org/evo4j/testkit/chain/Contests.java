package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.proof.BlockInfo;
import org.evo4j.testkit.merk.Stored;
import org.evo4j.transition.DocumentAction;

/** Documents that wait in contest storage for a vote on a contested index. */
public final class Contests {

    private static final Bytes CONTENDERS = State.key(1);
    private static final int CROWD = 250;
    private static final int CROWD_STEP = 50;

    private Contests() {}

    /** A create that joins a contest, at a price in credits. */
    record Entry(DocumentStore store, Index index, Document document, long price) {
        State join(State state) {
            DocumentType type = document.type();
            if (state.grove().get(path(type, document.id())) != null) {
                throw Refusal.late(ErrorKind.DOCUMENT_CONTEST_DOCUMENT_WITH_SAME_ID_ALREADY_PRESENT, document.id());
            }
            List<Bytes> seat = State.under(
                    contenders(store, index, document), document.ownerId().bytes());
            if (state.grove().get(seat) != null) {
                Map<String, Object> poll = Map.of(
                        "contractId", type.contract().id(),
                        "documentType", type.name(),
                        "index", index.name(),
                        "values",
                                index.properties().stream()
                                        .map(name -> document.get(name).orElse(null))
                                        .toList());
                throw Refusal.late(ErrorKind.DOCUMENT_CONTEST_IDENTITY_ALREADY_CONTESTANT, poll, document.ownerId());
            }
            return state.put(path(type, document.id()), State.item(document.toBytes()))
                    .put(seat, new Stored.Item(document.id().bytes()));
        }
    }

    /** Returns the contest that a new document must join, having checked what it offers. */
    static Optional<Entry> entry(State state, DocumentStore store, Document document, DocumentAction.Create create) {
        boolean isMaximum = store.protocol().contestFundIsMaximum();
        Optional<DocumentAction.ContestFund> fund = create.contestFund();
        Optional<Index> contested = DocumentRules.contestedIndex(document);
        if (contested.isEmpty()) {
            if (fund.isPresent()) {
                throw Refusal.early(
                        ErrorKind.DOCUMENT_CONTEST_NOT_REQUIRED,
                        document.id(),
                        fund.get().indexName());
            }
            return Optional.empty();
        }
        Index index = contested.get();
        int rivals = rivals(state, store, index, document).size();
        int doublings = isMaximum && rivals >= CROWD ? 1 + (rivals - CROWD) / CROWD_STEP : 0;
        long price = store.protocol().contestFund() << doublings;
        long offered = fund.map(DocumentAction.ContestFund::credits).orElse(0L);
        if (isMaximum ? Long.compareUnsigned(offered, price) < 0 : offered != price) {
            throw Refusal.early(ErrorKind.DOCUMENT_CONTEST_NOT_PAID_FOR, document.id(), price, Unsigned.of(offered));
        }
        String named = fund.orElseThrow().indexName();
        if (!named.equals(index.name())) {
            throw Refusal.early(ErrorKind.DOCUMENT_CONTEST_INDEX_MISMATCH, document.id(), index.name(), named);
        }
        return Optional.of(new Entry(store, index, document, price));
    }

    /** Returns the documents of a type that wait for a vote, by ascending id. */
    public static List<Document> waiting(State state, DocumentType type) {
        return state.grove().items(PathQuery.of(State.under(root(type), DrivePaths.MAIN), Query.all(true))).stream()
                .map(bytes -> Document.fromBytes(type, bytes.toArray()))
                .toList();
    }

    /** Ends a contest: the winner becomes an ordinary document, and its rivals vanish. */
    public static State award(State before, DocumentType type, Identifier winnerId, BlockInfo block) {
        Document winner = before.grove()
                .item(path(type, winnerId))
                .map(bytes -> Document.fromBytes(type, bytes.toArray()))
                .orElseThrow(() ->
                        new IllegalArgumentException("no " + type + " document " + winnerId + " is in a contest"));
        DocumentStore store = new DocumentStore(type, block.protocol());
        Index index = DocumentRules.contestedIndex(winner).orElseThrow();
        State state = before.remove(contenders(store, index, winner), 1);
        for (Bytes id : rivals(before, store, index, winner)) {
            state = state.remove(path(type, Identifier.of(id.toArray())), 1);
        }
        return store.put(state, winner, block.time());
    }

    private static List<Bytes> path(DocumentType type, Identifier id) {
        return DrivePaths.contestedDocument(type.contract().id(), type.name(), id);
    }

    private static List<Bytes> rivals(State state, DocumentStore store, Index index, Document document) {
        return state.grove().items(PathQuery.of(contenders(store, index, document), Query.all(true)));
    }

    /** No proof of ours visits this tree, so a contest's values are one key, not a tree each. */
    private static List<Bytes> contenders(DocumentStore store, Index index, Document document) {
        byte[] values = new ByteWriter()
                .list(store.values(index, document), ByteWriter::bytes)
                .toArray();
        return State.under(root(document.type()), CONTENDERS, Bytes.of(Hashes.sha256(values)));
    }

    private static List<Bytes> root(DocumentType type) {
        List<Bytes> path = path(type, DataContract.UNASSIGNED);
        return path.subList(0, path.size() - 2);
    }
}
