package org.evo4j.index;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.ValidationException;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.IndexOnlyDelete;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;

/**
 * The create or the delete of an {@code indexOnly} document.
 *
 * @param document with the values that were signed
 */
public record EntryWrite(Document document, boolean creates) {

    /** Reads bytes that write a document of this type. Any other operation gives nothing, as do values that break the schema. */
    public static Optional<EntryWrite> of(SignedTransition signed, DocumentType type) {
        try {
            return values(signed)
                    .filter(any -> type.indexOnly())
                    .map(values -> IndexEntries.of(type).document(signed.ownerId(), values))
                    .filter(document -> DocumentRules.checkProperties(document).isEmpty())
                    .map(document ->
                            new EntryWrite(document, signed.indexOnlyDelete().isEmpty()));
        } catch (ValidationException e) {
            return Optional.empty();
        }
    }

    /** Whether bytes write a document of an {@code indexOnly} type of this contract. */
    public static boolean isIn(DataContract contract, SignedTransition signed) {
        return signed.documentWrite()
                .filter(write -> write.contractId().equals(contract.id())
                        && contract.documentType(write.documentType()).indexOnly())
                .isPresent();
    }

    /** Whether bytes write a document of this type. */
    public static boolean isOf(DocumentType type, SignedTransition signed) {
        return signed.documentWrite()
                .filter(write -> write.contractId().equals(type.contract().id())
                        && write.documentType().equals(type.name()))
                .isPresent();
    }

    /** The values in a create, or in a delete that has any. */
    public static Optional<Map<String, Value>> values(SignedTransition signed) {
        return signed.indexOnlyDelete()
                .map(IndexOnlyDelete::values)
                .or(() -> signed.documentWrite()
                        .map(write -> write.action() instanceof DocumentAction.Create create ? create.data() : null));
    }

    public List<Bytes> position() {
        return entries().position(document);
    }

    /** Whether the item at its position, or the lack of one, proves the state that the write leaves. */
    public boolean isShownBy(Optional<Bytes> item) {
        return fits(item) && (!creates || entries().unchecked().isEmpty());
    }

    /** Whether it may be that state. The item of a timed create can leave {@linkplain IndexEntries#unchecked values} open. */
    public boolean fits(Optional<Bytes> item) {
        return creates
                ? item.filter(stored -> entries().holds(stored, document)).isPresent()
                : item.isEmpty();
    }

    /** Whether the write would succeed, as far as the item at its position tells. */
    public boolean canFollow(Optional<Bytes> item) {
        return creates
                ? item.isEmpty()
                : item.filter(stored -> entries().holds(stored, document)).isPresent();
    }

    /** What an item that shows the write proves of its document: all values, unless the commitment has a time that is not known. */
    public Document provedBy(Bytes item) {
        return entries().isTimed()
                ? entries().rebuild(IndexEntries.proofIndex(document.type()).orElseThrow(), position(), item)
                : document.toBuilder().id(entries().id(document)).build();
    }

    private IndexEntries entries() {
        return IndexEntries.of(document.type());
    }
}
