package org.evo4j.testkit.chain;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.ByteWriter;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Element;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.proof.BlockInfo;
import org.evo4j.testkit.merk.Merk;
import org.evo4j.testkit.merk.Stored;

/** The vote on the value that a document has in a contested index, as that document's owner takes part in it. */
public record Contest(Document document, Index index, DocumentStore store) {
    /** As on every network but mainnet. */
    private static final Duration JOIN_WINDOW = Duration.ofMinutes(45);

    private static final long UNLOCK_COST = 400_000_000_000L;

    /** The keys down to a type's own tree among the contests. */
    private static final int DEPTH = 5;

    /** Returns the contest that a document needs, if its value is contested. */
    public static Optional<Contest> of(Document document, ProtocolVersion protocol) {
        return DocumentRules.contestedIndex(document)
                .map(index -> new Contest(document, index, new DocumentStore(document.type(), protocol)));
    }

    /** Returns the contest in which a document waits. */
    public static Contest around(State state, DocumentType type, Identifier documentId, ProtocolVersion protocol) {
        return state.grove()
                .item(documentPath(type, documentId))
                .flatMap(bytes -> of(Document.fromBytes(type, bytes.toArray()), protocol))
                .orElseThrow(() ->
                        new IllegalArgumentException("no " + type + " document " + documentId + " is in a contest"));
    }

    /** Returns the documents of a type that wait for a vote, by ascending id. */
    public static List<Document> waiting(State state, DocumentType type) {
        List<Bytes> all = documentPath(type, DataContract.UNASSIGNED).subList(0, DEPTH + 1);
        return decode(type, state.grove().items(PathQuery.of(all, Query.all(true))));
    }

    public static Optional<Poll> poll(State state, List<Bytes> contest) {
        return state.grove().item(State.under(contest, DrivePaths.POLL)).map(Poll::fromBytes);
    }

    /** Refuses the document if the contest cannot take it. */
    void checkOpen(State state, BlockInfo block) {
        if (state.grove().get(documentPath(store.type(), document.id())) != null) {
            throw Refusal.late(ErrorKind.DOCUMENT_CONTEST_DOCUMENT_WITH_SAME_ID_ALREADY_PRESENT, document.id());
        }
        Poll poll = poll(state, path()).orElse(null);
        if (poll == null) {
            return;
        }
        if (poll.end().isPresent()) {
            throw poll.end().get().winner().isPresent()
                    ? Refusal.late(ErrorKind.DOCUMENT_ALREADY_PRESENT, document.id())
                    : refusal(ErrorKind.DOCUMENT_CONTEST_CURRENTLY_LOCKED, poll, UNLOCK_COST);
        }
        long start = poll.start().timeMs();
        long now = block.time().toEpochMilli();
        if (now - start > JOIN_WINDOW.toMillis()) {
            throw refusal(ErrorKind.DOCUMENT_CONTEST_NOT_JOINABLE, poll, start, now, JOIN_WINDOW.toMillis());
        }
        if (state.grove().get(State.under(path(), document.ownerId().bytes())) != null) {
            throw Refusal.late(ErrorKind.DOCUMENT_CONTEST_IDENTITY_ALREADY_CONTESTANT, subject(), document.ownerId());
        }
    }

    /** Makes the document a contender. The first starts the vote. */
    State join(State before, BlockInfo block) {
        State state = before;
        List<Bytes> contest = path();
        if (poll(state, contest).isEmpty()) {
            state = withPoll(state, new Poll(Poll.Moment.of(block), Optional.empty()))
                    .put(State.under(contest, DrivePaths.ABSTAIN, DrivePaths.TALLY), Merk.EMPTY_SUMMED)
                    .put(State.under(contest, DrivePaths.LOCK, DrivePaths.TALLY), Merk.EMPTY_SUMMED);
        }
        Stored.Item stored = State.item(document.toBytes());
        List<Bytes> at = documentPath(store.type(), document.id());
        List<Bytes> seat = State.under(contest, document.ownerId().bytes());
        return state.put(at, stored)
                .put(
                        State.under(seat, DrivePaths.MAIN),
                        new Stored.Link(Element.reference(DEPTH, at.subList(DEPTH, at.size())), stored))
                .put(State.under(seat, DrivePaths.TALLY), Merk.EMPTY_SUMMED);
    }

    /** Ends the vote: the document becomes an ordinary one, and its rivals vanish. */
    public State award(State state, BlockInfo block) {
        return store.put(end(state, Optional.of(document.ownerId()), block), document, block.time());
    }

    /** Ends the vote so that nobody gets the value. */
    public State lock(State state, BlockInfo block) {
        return end(state, Optional.empty(), block);
    }

    /** Dates the start of the vote back, so that it is too late to join. */
    public State closeToNewcomers(State state, BlockInfo block) {
        Poll.Moment start = poll(state, path()).orElseThrow().start();
        long time = Math.min(start.timeMs(), block.time().minus(JOIN_WINDOW).toEpochMilli() - 1);
        return withPoll(state, new Poll(new Poll.Moment(time, start.height(), start.coreHeight()), Optional.empty()));
    }

    /** Returns the waiting documents, by ascending owner. */
    List<Document> contenders(State state) {
        Query seats = Query.of(List.of(QueryItem.above(DrivePaths.LOCK)), true);
        return decode(
                store.type(),
                state.grove().items(PathQuery.of(path(), seats.withSubquery(Query.key(DrivePaths.MAIN)))));
    }

    private State end(State before, Optional<Identifier> winner, BlockInfo block) {
        List<Document> contenders = contenders(before);
        State state = before.put(path(), Merk.EMPTY);
        for (Document contender : contenders) {
            state = state.remove(documentPath(store.type(), contender.id()), DEPTH + 1);
        }
        Poll.End end = new Poll.End(
                Poll.Moment.of(block),
                contenders.stream().map(Document::ownerId).toList(),
                winner);
        return withPoll(state, new Poll(poll(before, path()).orElseThrow().start(), Optional.of(end)));
    }

    private State withPoll(State state, Poll poll) {
        return state.put(State.under(path(), DrivePaths.POLL), State.item(poll.toBytes()));
    }

    /** evo4j reads only the first field of these errors, so the rest is written here. */
    private Refusal refusal(ErrorKind kind, Poll poll, long... numbers) {
        ByteWriter bytes = new ByteWriter()
                .raw(ConsensusError.of(kind, subject()).toBytes())
                .raw(poll.toBytes());
        for (long number : numbers) {
            bytes.uint(number);
        }
        return new Refusal(Refusal.Stage.LATE, ConsensusError.fromBytes(bytes.toArray()), true);
    }

    private Map<String, Object> subject() {
        return Map.of(
                "contractId", store.type().contract().id(),
                "documentType", store.type().name(),
                "index", index.name(),
                "values",
                        index.properties().stream()
                                .map(name -> document.get(name).orElse(null))
                                .toList());
    }

    private List<Bytes> path() {
        return DrivePaths.contest(store.type().contract().id(), store.type().name(), store.values(index, document));
    }

    private static List<Bytes> documentPath(DocumentType type, Identifier id) {
        return DrivePaths.contestedDocument(type.contract().id(), type.name(), id);
    }

    private static List<Document> decode(DocumentType type, List<Bytes> stored) {
        return stored.stream()
                .map(bytes -> Document.fromBytes(type, bytes.toArray()))
                .toList();
    }
}
