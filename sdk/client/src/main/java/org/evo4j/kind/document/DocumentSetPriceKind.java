package org.evo4j.kind.document;

import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.kind.Intent;
import org.evo4j.kind.ProvedState;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.TransitionKind;
import org.evo4j.write.DocumentRequest;

/** The offer of a document for a price. */
public final class DocumentSetPriceKind extends RevisingKind<DocumentRequest.SetPrice> {
    public DocumentSetPriceKind() {
        super("SET_PRICE", DocumentRequest.SetPrice.class, TransitionKind.DOCUMENT_UPDATE_PRICE);
    }

    @Override
    DocumentAction action(DocumentRequest.SetPrice request, DocumentChecks checks) {
        checks.requireOwner();
        checks.require(request.price() >= 0, "$price", "a price cannot be negative");
        return new DocumentAction.SetPrice(checks.nextRevision(), request.price());
    }

    @Override
    public Intent store(DocumentRequest.SetPrice request, Identifier authorId) {
        return intent(request, authorId, request.price(), Bytes.EMPTY);
    }

    @Override
    public DocumentRequest.SetPrice restore(Intent intent, ProvedState state) {
        return new DocumentRequest.SetPrice(ownTarget(intent, state), intent.number());
    }
}
