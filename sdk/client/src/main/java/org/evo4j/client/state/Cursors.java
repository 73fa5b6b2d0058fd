package org.evo4j.client.state;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.document.Document;
import org.evo4j.index.QueryPlan;
import org.evo4j.index.RowOrder;

/** A sample of a stream's latest rows, in order. Any that is still in its place can start the next page. */
final class Cursors {
    private static final int SPACING = 10;

    private final Deque<Document> rows = new ArrayDeque<>();

    /** Keeps the last row and some before it, and no more in all than one request can read again. */
    void add(List<Document> page) {
        for (int i = (page.size() - 1) % SPACING; i >= 0 && i < page.size(); i += SPACING) {
            rows.addLast(page.get(i));
        }
        while (rows.size() > QueryPlan.PAGE_SIZE) {
            rows.removeFirst();
        }
    }

    Optional<Document> last() {
        return Optional.ofNullable(rows.peekLast());
    }

    List<Identifier> ids() {
        return rows.stream().map(Document::id).distinct().toList();
    }

    /** Drops the rows that are gone or have moved, and renews the others. */
    void update(Map<Identifier, Document> stored, RowOrder order) {
        List<Document> before = List.copyOf(rows);
        rows.clear();
        for (Document row : before) {
            Document now = stored.get(row.id());
            if (now != null && order.samePlace(row, now)) {
                rows.addLast(now);
            }
        }
    }

    void clear() {
        rows.clear();
    }
}
