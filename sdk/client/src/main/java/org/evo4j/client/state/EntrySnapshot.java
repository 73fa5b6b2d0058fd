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

    Optional<Receipt> receipt(SignedTransition signed) {
        return signed.documentWrite().stream()
                .flatMap(write -> types.stream()
                        .filter(type -> type.name().equals(write.documentType())
                                && type.contract().id().equals(write.contractId())))
                .flatMap(type -> EntryWrite.of(signed, type).stream())
                .flatMap(write ->
                        Optional.ofNullable(items.get(write.position()))
                                .filter(seen -> write.isShownBy(seen.value()))
                                .stream())
                .findFirst()
                .flatMap(seen -> seen.receipt().apply(signed));
    }
}
