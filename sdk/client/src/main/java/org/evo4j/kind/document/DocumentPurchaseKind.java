package org.evo4j.kind.document;

import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.kind.Intent;
import org.evo4j.kind.ProvedState;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.write.DocumentRequest;

/** The purchase of a document at its price. */
public final class DocumentPurchaseKind extends RevisingKind<DocumentRequest.Purchase> {
    public DocumentPurchaseKind() {
        super("PURCHASE", DocumentRequest.Purchase.class, TransitionKind.DOCUMENT_PURCHASE);
    }

    @Override
    DocumentAction action(DocumentRequest.Purchase request, DocumentChecks checks) {
        Document document = request.document();
        long price = document.price().orElse(0);
        checks.require(!document.ownerId().equals(checks.authorId), "$ownerId", "the buyer already owns the document");
        checks.require(document.price().isPresent(), "$price", "the document is not for sale");
        checks.require(
                price >= 0 && price <= request.maxPrice(),
                "$price",
                "the price of " + Long.toUnsignedString(price) + " credits is above the stated maximum of "
                        + request.maxPrice());
        return new DocumentAction.Purchase(checks.nextRevision(), price);
    }

    @Override
    public Intent store(DocumentRequest.Purchase request, Identifier authorId) {
        return intent(request, authorId, request.maxPrice(), Bytes.EMPTY);
    }

    @Override
    public DocumentRequest.Purchase restore(Intent intent, ProvedState state) {
        return new DocumentRequest.Purchase(target(intent, state), intent.number());
    }

    @Override
    boolean isAllowed(DocumentTransition write, Document stored) {
        return stored.price().equals(OptionalLong.of(((DocumentAction.Purchase) write.action()).price()));
    }

    /** The seller may give the document to the buyer instead. */
    @Override
    boolean othersCanMatch(DocumentType type) {
        return type.transferable();
    }
}
