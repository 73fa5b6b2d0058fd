package org.evo4j.kind.document;

import java.util.Optional;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.index.EntryWrite;
import org.evo4j.index.IndexEntries;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.TargetState.Standing;
import org.evo4j.transition.SignedTransition;

/** What the state says of the position of an {@code indexOnly} document. Only its owner can fill it or empty it. */
final class Positions {
    private Positions() {}

    /** The id under which an outbox orders the writes of a position. Values that break the schema have none. */
    static Optional<Identifier> id(Document document) {
        return Optional.of(document)
                .filter(any -> DocumentRules.checkProperties(document).isEmpty())
                .map(DocumentRules::withGeneratedProperties)
                .map(IndexEntries.of(document.type())::id);
    }

    static void requireFree(Document given, ProvedState state) {
        Document document = DocumentRules.withGeneratedProperties(given);
        if (state.entry(document).isPresent()) {
            throw DocumentKind.refusal(
                    ErrorKind.DUPLICATE_UNIQUE_INDEX,
                    IndexEntries.of(document.type()).id(document),
                    IndexEntries.proofIndex(document.type()).orElseThrow().fields());
        }
    }

    static void requireHeld(Document given, ProvedState state) {
        Document document = DocumentRules.withGeneratedProperties(given);
        IndexEntries entries = IndexEntries.of(document.type());
        Bytes item = state.entry(document)
                .orElseThrow(() -> DocumentKind.refusal(ErrorKind.DOCUMENT_NOT_FOUND, entries.id(document)));
        if (!entries.holds(item, document)) {
            throw DocumentKind.invalid("this " + document.type() + " was created with other values"
                    + (entries.isTimed() ? " or at another time" : "")
                    + "; a delete needs them all, lists in their order, and a query may return only some");
        }
    }

    static TargetState compare(
            SignedTransition signed,
            DocumentType type,
            ProvedState state,
            boolean nonceClosed,
            Set<ErrorKind> disproved) {
        EntryWrite write = EntryWrite.of(signed, type).orElse(null);
        if (write == null) {
            return new TargetState(
                    EntryWrite.values(signed).isEmpty() ? Standing.NOT_APPLIED : Standing.UNKNOWN, true, disproved);
        }
        Optional<Bytes> item = state.entry(write.document());
        Standing standing;
        if (write.isShownBy(item)) {
            standing = Standing.MATCHES;
        } else if (write.fits(item)) {
            standing = isInOtherIndexes(write.document(), item, state) ? Standing.MATCHES : Standing.UNKNOWN;
        } else if (nonceClosed && type.canBeDeleted()) {
            standing = Standing.NOT_AT_POSITION;
        } else {
            standing = write.canFollow(item) ? Standing.READY : Standing.NOT_APPLIED;
        }
        return new TargetState(standing, false, disproved, Optional.of(other -> mayShare(write, other)));
    }

    /** All entries of a document hold the same item, so finding it under the other values proves those. */
    private static boolean isInOtherIndexes(Document document, Optional<Bytes> item, ProvedState state) {
        return IndexEntries.of(document.type())
                .queriesOfUnchecked(document)
                .filter(queries ->
                        queries.stream().allMatch(query -> state.entry(query).equals(item)))
                .isPresent();
    }

    private static boolean mayShare(EntryWrite write, SignedTransition other) {
        DocumentType type = write.document().type();
        return EntryWrite.isOf(type, other)
                && EntryWrite.of(other, type)
                        .map(known -> known.position().equals(write.position()))
                        .orElse(true);
    }
}
