package org.evo4j.testkit.chain;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.proof.BlockInfo;
import org.evo4j.value.Value;

/** Removes the documents of types with a {@code ttl} once their time is up. */
public final class Expiry {
    private static final int MOST_IN_A_BLOCK = 128;
    private static final int EXPIRED = 40140;
    private static final List<Bytes> QUEUE = State.notes("expiry");

    private Expiry() {}

    /** Runs after a block's transitions. The oldest go first, and the rest wait for the next block. */
    public static State cleanUp(State before, BlockInfo block) {
        QueryItem due = QueryItem.below(State.sortable(block.time().toEpochMilli() + 1));
        State state = before;
        for (Map.Entry<Bytes, Bytes> queued : before.grove()
                .entries(PathQuery.of(QUEUE, Query.of(List.of(due), true)).withLimit(MOST_IN_A_BLOCK))) {
            ByteReader in = new ByteReader(queued.getValue().toArray(), "expiry");
            DocumentType type = state.contract(in.identifier()).orElseThrow().documentType(in.string());
            state = new DocumentStore(type, block.protocol())
                    .remove(state, in.identifier())
                    .remove(State.under(QUEUE, queued.getKey()), 1);
        }
        return state;
    }

    /** Until it is removed, an expired document can only be deleted. */
    static void requireAlive(Document document, BlockInfo block) {
        if (end(document).filter(end -> end <= block.time().toEpochMilli()).isPresent()) {
            throw Refusal.byCode(Refusal.Stage.LATE, EXPIRED, "document " + document.id() + " has expired");
        }
    }

    static State schedule(State state, Document document) {
        return place(document)
                .map(path -> state.put(
                        path,
                        State.item(new ByteWriter()
                                .identifier(document.type().contract().id())
                                .string(document.type().name())
                                .identifier(document.id())
                                .toArray())))
                .orElse(state);
    }

    static State cancel(State state, Document document) {
        return place(document).map(path -> state.remove(path, 1)).orElse(state);
    }

    private static Optional<List<Bytes>> place(Document document) {
        return end(document)
                .map(end -> State.under(
                        QUEUE,
                        Bytes.of(new ByteWriter()
                                .raw(State.sortable(end))
                                .identifier(document.id())
                                .toArray())));
    }

    private static Optional<Long> end(Document document) {
        OptionalLong created = document.timestamp(Timestamp.CREATED_AT);
        return document.type()
                .schema()
                .get("ttl")
                .flatMap(Value::asInteger)
                .filter(any -> created.isPresent())
                .map(seconds -> created.getAsLong()
                        + Duration.ofSeconds(seconds.longValue()).toMillis());
    }
}
