package org.evo4j.client.state;

import java.util.Collections;
import java.util.Iterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.evo4j.document.Document;
import org.evo4j.index.QueryPlan;
import org.evo4j.query.DocumentQuery;
import org.evo4j.verify.Page;
import org.jspecify.annotations.Nullable;

/** Walks a query's pages on demand, and passes each document on once, up to the query's limit. */
public final class Pages extends Spliterators.AbstractSpliterator<Document> {
    static final int IDS_REMEMBERED = 20_000;

    private final DocumentQuery query;
    private final Function<DocumentQuery, Observed<Page>> fetch;
    private Iterator<Document> rows = Collections.emptyIterator();
    private Predicate<Document> isNew = any -> true;
    private @Nullable Remainder remainder;
    private boolean more = true;
    private boolean skipped;
    private long left;

    public Pages(DocumentQuery query, Function<DocumentQuery, Observed<Page>> fetch) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        this.query = query;
        this.fetch = fetch;
        this.left = query.limit().isPresent() ? query.limit().getAsInt() : Long.MAX_VALUE;
    }

    @Override
    public boolean tryAdvance(Consumer<? super Document> action) {
        while (left > 0 && (rows.hasNext() || more)) {
            if (!rows.hasNext()) {
                int wanted = (int) Math.min(skipped ? Long.MAX_VALUE : left, QueryPlan.PAGE_SIZE);
                Page page = remainder == null ? firstPage() : remainder.next(wanted);
                rows = page.documents().iterator();
                more = page.more();
                continue;
            }
            Document row = rows.next();
            if (isNew.test(row)) {
                left--;
                action.accept(row);
                return true;
            }
            skipped = true;
        }
        return false;
    }

    private Page firstPage() {
        Observed<Page> first = fetch.apply(query);
        Page page = first.value();
        if (page.more() && page.documents().size() < left) {
            if (page.documents().isEmpty()) {
                throw Remainder.emptyPage();
            }
            QueryPlan plan = QueryPlan.of(query, first.block().protocol());
            remainder = new Remainder(plan, page.documents(), fetch);
            isNew = new MetDocuments(plan.rowOrder().fields(), first.block(), IDS_REMEMBERED)::add;
        }
        return page;
    }
}
