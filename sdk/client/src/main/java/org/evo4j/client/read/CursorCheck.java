package org.evo4j.client.read;

import java.util.List;
import java.util.Optional;
import org.evo4j.document.Document;
import org.evo4j.index.QueryPlan;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.query.Cursor;
import org.evo4j.query.DocumentQuery;

/** Tells whether a page that came without a proof starts where its cursor says. */
public final class CursorCheck {
    private CursorCheck() {}

    /** Whether the page alone cannot show it, so that the cursor's document has to be read. */
    public static boolean needsDocument(DocumentQuery query, List<Document> rows) {
        return query.cursor()
                .filter(cursor -> !rows.isEmpty() && !rows.get(0).id().equals(cursor.id()))
                .isPresent();
    }

    /** Judges rows, of which there is at least one, by the cursor's document as of their block. */
    public static boolean holds(QueryPlan plan, List<Document> rows, Optional<Document> stored) {
        // Nodes use no cursor for a single id.
        if (plan.index().isEmpty()
                && plan.query().conditions().stream()
                        .anyMatch(by -> !by.operator().takesList())) {
            return true;
        }
        Cursor cursor = plan.query().cursor().orElseThrow();
        Document first = rows.get(0);
        return stored.isPresent()
                && (cursor.included() || !first.id().equals(cursor.id()))
                && !plan.rowOrder().isBeforeCursor(first, stored.get());
    }

    /** Throws what counts against the node, unless the rows {@linkplain #holds hold}. */
    public static void require(QueryPlan plan, List<Document> rows, Optional<Document> stored) {
        if (!holds(plan, rows, stored)) {
            throw new InvalidProofException("the node ignored the cursor: its page does not start from document "
                    + plan.query().cursor().orElseThrow().id());
        }
    }
}
