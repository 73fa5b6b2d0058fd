package org.evo4j.outbox;

import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;

/** An existing document that a write acts on, and the identity that acts. Immutable. */
public final class Target {
    final DocumentType type;
    final Identifier authorId;
    final Optional<Identifier> documentId;
    final Optional<String> key;

    /** The document itself, where its values name it. */
    final Optional<Document> byValues;

    private Target(
            DocumentType type,
            Identifier authorId,
            Optional<Identifier> documentId,
            Optional<String> key,
            Optional<Document> byValues) {
        this.byValues = byValues;
        this.type = type;
        this.authorId = authorId;
        this.documentId = documentId;
        this.key = key;
    }

    /** Names a fetched document, for its owner to act on. An {@code indexOnly} one needs no id, but all the values that it was created with. */
    public static Target of(Document document) {
        return document.type().indexOnly()
                ? new Target(
                        document.type(), document.ownerId(), Optional.empty(), Optional.empty(), Optional.of(document))
                : byId(document.type(), document.ownerId(), document.id());
    }

    /** Names a document by its id. */
    public static Target byId(DocumentType type, Identifier authorId, Identifier documentId) {
        return new Target(type, authorId, Optional.of(documentId), Optional.empty(), Optional.empty());
    }

    /** Names the document of a write that was submitted earlier under this key, and need not have run yet. */
    public static Target byKey(DocumentType type, Identifier authorId, String key) {
        return new Target(type, authorId, Optional.empty(), Optional.of(key), Optional.empty());
    }
}
