package org.evo4j.testkit;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.evo4j.Bytes;
import org.evo4j.ValidationException;
import org.evo4j.document.Document;
import org.evo4j.grove.PathQuery;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.IndexEntries;
import org.evo4j.index.QueryPlan;
import org.evo4j.index.TotalPlan;
import org.evo4j.index.TotalQuery;
import org.evo4j.proto.BytesList;
import org.evo4j.proto.DocumentResults;
import org.evo4j.proto.DocumentsRequest;
import org.evo4j.proto.ReadResponse;
import org.evo4j.testkit.chain.DocumentStore;

/** One node's answers to queries: documents, the entries of {@code indexOnly} types, and totals. */
record DocumentReads(Reads reads) {

    ReadResponse documents(DocumentsRequest request, Reply reply) {
        Block view = reads.node().view(reply);
        QueryRequest asked = QueryRequest.read(reply.has(Fault.IGNORE_CURSOR) ? withoutCursor(request) : request, view);
        Lookup lookup = asked.total()
                .map(total -> total(total, view))
                .orElseGet(() -> asked.query().type().indexOnly() ? entries(asked, view) : stored(asked, view));
        ReadResponse.Answer answer = reads.answer(view, reply, asked.prove(), List.of(lookup.proved()), () -> {
            BytesList list = Reads.list(lookup.plain().get());
            return request.hasV1()
                    ? DocumentResults.newBuilder().setDocuments(list).build().toByteString()
                    : list.toByteString();
        });
        return request.hasV1() ? ReadResponse.newBuilder().setV1(answer).build() : Reads.v0(answer);
    }

    private record Lookup(PathQuery proved, Supplier<Collection<Bytes>> plain) {}

    private static Lookup stored(QueryRequest asked, Block view) {
        QueryPlan plan = QueryPlan.of(asked.query(), view.info.protocol());
        asked.requireOrder(plan.order());
        DocumentStore store = new DocumentStore(plan.query().type(), view.info.protocol());
        Document cursor = plan.query()
                .cursor()
                .map(start -> store.get(view.state, start.id())
                        .orElseThrow(() -> new IllegalArgumentException(
                                (start.included() ? "startAt" : "startAfter") + " document not found")))
                .orElse(null);
        return new Lookup(plan.toProve(cursor), () -> {
            Map<Document, Bytes> rows = new LinkedHashMap<>();
            view.state
                    .grove()
                    .items(plan.rows(cursor))
                    .forEach(row -> rows.put(Document.fromBytes(store.type(), row.toArray()), row));
            rows.keySet().retainAll(plan.withoutPadding(List.copyOf(rows.keySet())));
            return rows.values();
        });
    }

    private static Lookup entries(QueryRequest asked, Block view) {
        EntryPlan plan = EntryPlan.of(asked.query());
        asked.requireOrder(plan.order());
        IndexEntries entries = IndexEntries.of(plan.query().type());
        return new Lookup(
                plan.rows(),
                () -> view.state.grove().paths(plan.rows()).stream()
                        .map(found -> serialize(entries.rebuild(plan.index(), found.getKey(), found.getValue())))
                        .toList());
    }

    private static Bytes serialize(Document rebuilt) {
        try {
            return Bytes.of(rebuilt.toBytes());
        } catch (ValidationException partial) {
            throw new IllegalArgumentException(
                    "this index holds only a part of each document, so ask for a proof", partial);
        }
    }

    private static Lookup total(TotalQuery query, Block view) {
        TotalPlan plan = TotalPlan.of(query, view.info.protocol());
        if (!plan.groupBy().equals(query.groupBy())
                || (plan.limit().isEmpty() && query.documents().limit().isPresent())) {
            throw new IllegalArgumentException(
                    "a range beside an in clause must be grouped, and only a grouped range takes a limit");
        }
        return new Lookup(plan.rows(), () -> {
            throw new IllegalArgumentException(
                    "the simulated network serves counts, sums and averages only with a proof");
        });
    }

    private static DocumentsRequest withoutCursor(DocumentsRequest request) {
        DocumentsRequest.Builder changed = request.toBuilder();
        if (request.hasV1()) {
            changed.getV1Builder().clearStartAt().clearStartAfter();
        } else {
            changed.getV0Builder().clearStartAt().clearStartAfter();
        }
        return changed.build();
    }
}
