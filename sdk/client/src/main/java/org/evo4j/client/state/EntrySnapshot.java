package org.evo4j.client.state;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.client.read.IndexReads;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.EntryWrite;
import org.evo4j.index.IndexEntries;
import org.evo4j.query.DocumentQuery;
import org.evo4j.transition.SignedTransition;
import org.evo4j.verify.EntryClaims;

/** The positions of {@code indexOnly} documents that one snapshot has read. */
final class EntrySnapshot {
    private final StateSnapshot snapshot;
    private final Set<DocumentType> types = new HashSet<>();
    private final Map<List<Bytes>, Observed<Optional<Bytes>>> items = new HashMap<>();

    EntrySnapshot(StateSnapshot snapshot) {
        this.snapshot = snapshot;
    }

    Optional<Bytes> item(Document document) {
        IndexEntries entries = IndexEntries.of(document.type());
        types.add(document.type());
        return items.computeIfAbsent(
                        entries.position(document),
                        any -> snapshot.read(IndexReads.entries(EntryPlan.of(entries.query(document))))
                                .map(EntryClaims.Entries::item))
                .value();
    }

    Optional<Bytes> item(DocumentQuery query) {
        return snapshot.read(IndexReads.entries(EntryPlan.of(query))).value().item();
    }

    Optional<Receipt> receipt(SignedTransition signed) {
        return types.stream()
                .filter(type -> EntryWrite.isOf(type, signed))
                .flatMap(type -> EntryWrite.of(signed, type).stream())
                .flatMap(write ->
                        Optional.ofNullable(items.get(write.position()))
                                .filter(seen -> write.isShownBy(seen.value()))
                                .stream())
                .findFirst()
                .flatMap(seen -> seen.receipt().apply(signed));
    }
}
