package org.evo4j.client.state;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.evo4j.document.Document;
import org.evo4j.index.QueryPlan;
import org.evo4j.index.RowOrder;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.verify.Page;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a query that follow those already read, whatever has since become of those.
 *
 * <p>Nodes place a cursor by its document's current values. So a page is asked to start at the cursor, not after it,
 * and counts only if its first row is that document in its old place. Otherwise an earlier row serves as the cursor,
 * and failing that the query begins again, as near as a clause can bring it. Rows up to the place reached are dropped.
 */
final class Remainder {
    private static final int MOST_SETBACKS = 20;

    private final Function<DocumentQuery, Observed<Page>> fetch;
    private final Cursors cursors = new Cursors();
    private final QueryPlan plan;
    private final RowOrder order;
    private Document reached;
    private boolean lastCursorMoved;

    /** Follows a first page, which has at least one row. */
    Remainder(QueryPlan first, List<Document> rows, Function<DocumentQuery, Observed<Page>> fetch) {
        this.fetch = fetch;
        this.plan = first.withoutCursorOrLimit();
        this.order = plan.rowOrder();
        this.reached = rows.get(rows.size() - 1);
        cursors.add(rows);
    }

    /** Reads on until there are new rows, or the end. {@code wanted} only keeps the first request small. */
    Page next(int wanted) {
        if (lastCursorMoved) {
            // A consumer that moved the last cursor has probably moved this one, and three nodes would refuse it.
            checkCursors();
        }
        boolean begunAgain = false;
        int setbacks = 0;
        for (int size = Math.min(wanted, QueryPlan.PAGE_SIZE - 1) + 1; ; size = QueryPlan.PAGE_SIZE) {
            Document cursor = cursors.last().orElse(null);
            Page page = null;
            InvalidQueryException refusal = null;
            if (cursor == null) {
                begunAgain = true;
                page = fromValue();
            } else {
                try {
                    page = fromCursor(cursor, size);
                } catch (InvalidQueryException e) {
                    refusal = e;
                }
            }
            if (page != null) {
                Page fresh = advance(page);
                if (!fresh.documents().isEmpty() || !fresh.more()) {
                    return fresh;
                }
            } else if (++setbacks > MOST_SETBACKS) {
                throw new InvalidQueryException("the documents of " + plan.query()
                        + " change faster than a stream can resume at one; narrow the query, or try again later");
            } else if (checkCursors()) {
                // The cursor is as it was, so nodes cannot go on from it.
                if (begunAgain) {
                    throw refusal != null ? refusal : stuck();
                }
                cursors.clear();
            }
        }
    }

    /** The rows after a cursor, or null if it has moved or leads no further. */
    private @Nullable Page fromCursor(Document cursor, int size) {
        Page page = read(plan.query().startAt(cursor.id()).limit(size));
        List<Document> rows = page.documents();
        if (rows.isEmpty()
                || !order.samePlace(rows.get(0), cursor)
                || (page.more() && order.compare(rows.get(rows.size() - 1), cursor) <= 0)) {
            return null;
        }
        return new Page(rows.subList(1, rows.size()), page.more());
    }

    private Page fromValue() {
        Page page = read(plan.narrowedTo(reached).query());
        if (page.more() && page.documents().isEmpty()) {
            throw emptyPage();
        }
        return page;
    }

    private Page advance(Page page) {
        cursors.add(page.documents());
        List<Document> fresh = page.documents().stream()
                .dropWhile(row -> order.compare(row, reached) <= 0)
                .toList();
        if (!fresh.isEmpty()) {
            reached = fresh.get(fresh.size() - 1);
        }
        return new Page(fresh, page.more());
    }

    /** Reads the cursors' documents again, and returns whether the last is unchanged. */
    private boolean checkCursors() {
        Optional<Document> last = cursors.last();
        Page stored = fetch.apply(DocumentQuery.byIds(plan.query().type(), cursors.ids()))
                .value();
        cursors.update(
                stored.documents().stream().collect(Collectors.toMap(Document::id, row -> row, (a, b) -> a)), order);
        lastCursorMoved = !cursors.last().map(Document::id).equals(last.map(Document::id));
        return cursors.last().equals(last);
    }

    private Page read(DocumentQuery query) {
        Observed<Page> page = fetch.apply(query);
        if (!page.block().protocol().equals(plan.protocol())
                && !order.agreesWith(
                        QueryPlan.of(plan.query(), page.block().protocol()).rowOrder(), reached)) {
            throw new InvalidQueryException(
                    "the network moved to protocol " + page.block().protocol() + ", which sorts " + plan.query()
                            + " differently; start the query again");
        }
        return page.value();
    }

    private InvalidQueryException stuck() {
        return new InvalidQueryException("protocol " + plan.protocol() + " cannot resume " + plan.query()
                + " after document " + reached.id() + ", as happens among more than " + QueryPlan.PAGE_SIZE
                + " documents with equal indexed values; narrow the query, or read in the order of ids");
    }

    static InvalidQueryException emptyPage() {
        return new InvalidQueryException(
                "a whole page of this query matches nothing, so it cannot be resumed; narrow it");
    }
}
