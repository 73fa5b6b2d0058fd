package org.evo4j.client.state;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.document.Document;
import org.evo4j.index.EntryPlan;
import org.evo4j.query.DocumentQuery;
import org.evo4j.verify.EntryClaims;
import org.jspecify.annotations.Nullable;

/**
 * Walks the pages of a query on an {@code indexOnly} type. Each goes on from the place where the last one stopped, so a document
 * that stays is met exactly once, whatever becomes of others.
 */
public final class EntryPages extends Spliterators.AbstractSpliterator<Document> {
    private final DocumentQuery query;
    private final Function<EntryPlan, EntryClaims.Entries> fetch;
    private final Deque<EntryPlan> pages = new ArrayDeque<>();
    private Iterator<Document> rows = Collections.emptyIterator();
    private @Nullable EntryPlan whole;
    private long left;

    public EntryPages(DocumentQuery query, Function<EntryPlan, EntryClaims.Entries> fetch) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        this.query = query;
        this.fetch = fetch;
        this.left = query.limit().isPresent() ? query.limit().getAsInt() : Long.MAX_VALUE;
    }

    @Override
    public boolean tryAdvance(Consumer<? super Document> action) {
        if (whole == null) {
            whole = EntryPlan.first(query);
            pages.add(whole);
        }
        while (left > 0 && !rows.hasNext() && !pages.isEmpty()) {
            read(whole);
        }
        if (left == 0 || !rows.hasNext()) {
            return false;
        }
        left--;
        action.accept(rows.next());
        return true;
    }

    private void read(EntryPlan plan) {
        EntryClaims.Entries page = fetch.apply(pages.getFirst());
        List<Document> found = page.found().stream()
                .takeWhile(entry -> plan.selects(entry.place()))
                .map(EntryClaims.Entry::document)
                .toList();
        Optional<List<Bytes>> unfinished = page.stoppedAt().filter(place -> plan.selects(place) && found.size() < left);
        List<EntryPlan> rest = unfinished.map(plan::after).orElse(List.of());
        pages.removeFirst();
        if (unfinished.isPresent()) {
            pages.clear();
            pages.addAll(rest);
        }
        rows = found.iterator();
    }
}
