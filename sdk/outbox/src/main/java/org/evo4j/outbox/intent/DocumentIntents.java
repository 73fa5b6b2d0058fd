package org.evo4j.outbox.intent;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.prepare.DocumentDrafts;
import org.evo4j.client.prepare.Draft;
import org.evo4j.client.prepare.Preparer;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.nonce.NonceState;
import org.evo4j.transition.DocumentAction;
import org.jspecify.annotations.Nullable;

/** Turns the intent of a document write into a draft, under the same checks as a prepare. */
public final class DocumentIntents {
    private DocumentIntents() {}

    /** Runs the checks against a stand-in for the stored document, so that a bad write is refused when it is submitted. */
    public static void rehearse(Intent intent, DocumentType type) {
        Identifier owner = intent.kind() == Intent.Kind.PURCHASE
                ? DataContract.UNASSIGNED
                : intent.lane().ownerId();
        Document standIn = Document.builder(type, owner)
                .id(DataContract.UNASSIGNED)
                .revision(1)
                .price(OptionalLong.of(0))
                .build();
        Draft draft = draft(
                intent, type, standIn, Bytes.of(new byte[DocumentAction.Create.ENTROPY_SIZE]), ProtocolVersion.LATEST);
        Preparer.sized(draft, NonceState.MAX_NONCE, intent.options().userFeeIncrease(), ProtocolVersion.LATEST);
    }

    /** The properties that a create or a replace writes. */
    public static Optional<Document> content(Intent intent, DocumentType type) {
        boolean hasContent = intent.kind() == Intent.Kind.CREATE || intent.kind() == Intent.Kind.REPLACE;
        return hasContent
                ? Optional.of(type.newDocument(intent.lane().ownerId(), intent.properties()))
                : Optional.empty();
    }

    /** {@code stored} is the document as it is now; a create needs none. */
    public static Draft draft(
            Intent intent, DocumentType type, @Nullable Document stored, Bytes entropy, ProtocolVersion protocol) {
        DocumentDrafts drafts = new DocumentDrafts(intent.lane().ownerId(), intent.options(), protocol);
        if (intent.kind() == Intent.Kind.CREATE) {
            return drafts.create(content(intent, type).orElseThrow(), entropy);
        }
        Document current = requireNonNull(stored);
        return switch (intent.kind()) {
            case REPLACE ->
                drafts.replace(content(intent, type).orElseThrow().toBuilder()
                        .id(current.id())
                        .revision(current.revision().orElse(1) + 1)
                        .build());
            case DELETE -> drafts.delete(current);
            case TRANSFER ->
                drafts.transfer(current, Identifier.of(intent.payload().toArray()));
            case SET_PRICE -> drafts.setPrice(current, intent.number());
            case PURCHASE -> drafts.purchase(current, intent.number());
            default -> throw new IllegalArgumentException(intent.kind() + " is no document write");
        };
    }
}
