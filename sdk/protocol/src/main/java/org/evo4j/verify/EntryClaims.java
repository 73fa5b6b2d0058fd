package org.evo4j.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.document.Document;
import org.evo4j.grove.Matches;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.IndexEntries;

/** Claims about the documents of an {@code indexOnly} type. */
public final class EntryClaims {
    private EntryClaims() {}

    /**
     * One entry of an index.
     *
     * @param document as much of it as the entry holds
     * @param place the entry's keys for the index's fields
     * @param item its commitment and payload
     */
    public record Entry(Document document, List<Bytes> place, Bytes item) {}

    /**
     * One answer to a query.
     *
     * @param stoppedAt the last place that it covers, if the limit cut it short. That may be a tree without entries
     */
    public record Entries(List<Entry> found, Optional<List<Bytes>> stoppedAt) {
        public Page toPage() {
            return new Page(found.stream().map(Entry::document).toList(), stoppedAt.isPresent());
        }

        /** The item that a query for one position finds. */
        public Optional<Bytes> item() {
            return found.stream().map(Entry::item).findFirst();
        }
    }

    public static Claim<Entries> of(EntryPlan plan) {
        IndexEntries entries = IndexEntries.of(plan.query().type());
        return evidence -> {
            Matches matches = evidence.answer(plan.rows());
            List<Entry> found = new ArrayList<>();
            for (Matches.Match match : matches.found()) {
                Bytes item = Bytes.of(Evidence.bytes(match));
                found.add(new Entry(entries.rebuild(plan.index(), match.path(), item), plan.place(match.path()), item));
            }
            return new Entries(List.copyOf(found), matches.stoppedAt().map(plan::place));
        };
    }
}
