package org.evo4j.client.state;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.evo4j.client.read.CursorCheck;
import org.evo4j.client.read.Read;
import org.evo4j.client.read.Reads;
import org.evo4j.document.Document;
import org.evo4j.index.QueryPlan;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.verify.Page;

/** Holds a page that has a cursor and no proof to what the same node says of the cursor's document. */
final class UnprovedPage {
    private static final int TRIES = 3;

    private UnprovedPage() {}

    static Observed<Page> read(DocumentQuery query, Function<Read<Page>, Observed<Page>> node) {
        try {
            return checked(query, Reads.documents(query), node);
        } catch (InvalidQueryException cannotResume) {
            // A page that never reaches its cursor is full of ties, or from a node that ignored the cursor.
            checked(query, Reads.untrimmedDocuments(query), node);
            throw cannotResume;
        }
    }

    private static Observed<Page> checked(
            DocumentQuery query, Read<Page> read, Function<Read<Page>, Observed<Page>> node) {
        Read<Page> byId = Reads.documents(DocumentQuery.byIds(
                query.type(), List.of(query.cursor().orElseThrow().id())));
        for (int tries = 1; ; tries++) {
            Observed<Page> page = node.apply(read);
            List<Document> rows = page.value().documents();
            if (!CursorCheck.needsDocument(query, rows)) {
                return page;
            }
            QueryPlan plan = QueryPlan.of(query, page.block().protocol());
            Observed<Optional<Document>> stored =
                    node.apply(byId).map(found -> found.documents().stream().findFirst());
            // A block between the two answers may have moved the document.
            if (stored.height() == page.height() || tries == TRIES || CursorCheck.holds(plan, rows, stored.value())) {
                CursorCheck.require(plan, rows, stored.value());
                return page;
            }
        }
    }
}
