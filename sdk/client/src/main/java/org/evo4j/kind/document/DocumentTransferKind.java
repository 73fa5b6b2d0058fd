package org.evo4j.kind.document;

import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.kind.Intent;
import org.evo4j.kind.ProvedState;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.TransitionKind;
import org.evo4j.write.DocumentRequest;

/** The transfer of a document to another identity. */
public final class DocumentTransferKind extends RevisingKind<DocumentRequest.Transfer> {
    public DocumentTransferKind() {
        super("TRANSFER", DocumentRequest.Transfer.class, TransitionKind.DOCUMENT_TRANSFER);
    }

    @Override
    DocumentAction action(DocumentRequest.Transfer request, DocumentChecks checks) {
        checks.requireOwner();
        checks.require(!request.recipientId().equals(checks.authorId), "", "the recipient already owns the document");
        return new DocumentAction.Transfer(checks.nextRevision(), request.recipientId());
    }

    @Override
    public Intent store(DocumentRequest.Transfer request, Identifier authorId) {
        return intent(request, authorId, 0, request.recipientId().bytes());
    }

    @Override
    public DocumentRequest.Transfer restore(Intent intent, ProvedState state) {
        return new DocumentRequest.Transfer(
                ownTarget(intent, state), Identifier.of(intent.payload().toArray()));
    }

    /** The recipient may buy the document instead. */
    @Override
    boolean othersCanMatch(DocumentType type) {
        return type.tradeMode() != DocumentType.TradeMode.NONE;
    }
}
