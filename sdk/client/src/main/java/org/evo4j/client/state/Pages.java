package org.evo4j.client.state;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import org.evo4j.document.Document;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.verify.Page;
import org.jspecify.annotations.Nullable;

/** Walks a query's pages on demand, holding one at a time. */
public final class Pages extends Spliterators.AbstractSpliterator<Document> {
    private final Function<DocumentQuery, Page> fetch;
    private Iterator<Document> page = Collections.emptyIterator();
    private @Nullable DocumentQuery next;

    public Pages(DocumentQuery query, Function<DocumentQuery, Page> fetch) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        this.next = query;
        this.fetch = fetch;
    }

    @Override
    public boolean tryAdvance(Consumer<? super Document> action) {
        if (!page.hasNext() && next != null) {
            load(next);
        }
        boolean more = page.hasNext();
        if (more) {
            action.accept(page.next());
        }
        return more;
    }

    private void load(DocumentQuery query) {
        Page fetched = fetch.apply(query);
        List<Document> documents = fetched.documents();
        int left = query.limit().orElse(Integer.MAX_VALUE) - documents.size();
        page = documents.iterator();
        next = null;
        if (fetched.more() && left > 0) {
            if (documents.isEmpty()) {
                throw new InvalidQueryException(
                        "a whole page of this query matches nothing, so it cannot be resumed; narrow it");
            }
            DocumentQuery rest =
                    query.startAfter(documents.get(documents.size() - 1).id());
            next = query.limit().isPresent() ? rest.limit(left) : rest;
        }
    }
}
