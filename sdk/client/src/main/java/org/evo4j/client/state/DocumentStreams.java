package org.evo4j.client.state;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.evo4j.Identifier;
import org.evo4j.client.node.CallDeadline;
import org.evo4j.document.Document;
import org.evo4j.index.FlippedRanges;
import org.evo4j.index.Queries;
import org.evo4j.query.Condition;
import org.evo4j.query.DocumentQuery;

/** Makes the stream of a query's documents. Nothing is read before the stream is used. */
public final class DocumentStreams {
    private DocumentStreams() {}

    public static Stream<Document> of(DocumentQuery query, StateReader state, Supplier<CallDeadline> deadline) {
        FlippedRanges.refuse(query);
        if (query.type().indexOnly()) {
            return StreamSupport.stream(new EntryPages(query, plan -> state.entries(plan, deadline.get())), false);
        }
        Function<DocumentQuery, Stream<Document>> pages =
                each -> StreamSupport.stream(new Pages(each, next -> state.page(next, deadline.get())), false);
        List<DocumentQuery> parts = Queries.byElement(query);
        if (parts.isEmpty()) {
            return pages.apply(query);
        }
        Set<Identifier> met = new HashSet<>();
        return joined(parts, pages)
                .filter(document -> isNew(document.id(), met))
                .limit(query.limit().isPresent() ? query.limit().getAsInt() : Long.MAX_VALUE);
    }

    /** Nodes cannot resume a containsAny, so each element is read by itself. A document comes with the first that it has. */
    private static Stream<Document> joined(List<DocumentQuery> parts, Function<DocumentQuery, Stream<Document>> pages) {
        Stream<Document> all = Stream.empty();
        Set<Object> elements = new HashSet<>();
        for (DocumentQuery part : parts) {
            Condition contains = part.conditions().get(part.conditions().size() - 1);
            Set<Object> earlier = Set.copyOf(elements);
            all = Stream.concat(
                    all,
                    pages.apply(part)
                            .filter(document -> document.get(contains.field()).orElse(null) instanceof List<?> own
                                    && Collections.disjoint(own, earlier)));
            elements.add(requireNonNull(contains.operand().toJava()));
        }
        return all;
    }

    /** An edit can move a document that was met to a later element. */
    private static boolean isNew(Identifier id, Set<Identifier> met) {
        return met.size() < Pages.IDS_REMEMBERED ? met.add(id) : !met.contains(id);
    }
}
