package org.evo4j.kind.document;

import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Operation;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.kind.Intent;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.TargetState;
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.kind.WriteContext;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.write.DocumentRequest;
import org.evo4j.write.WriteRequest;

/** The delete of a document. */
public final class DocumentDeleteKind extends DocumentKind<DocumentRequest.Delete> {
    public DocumentDeleteKind() {
        super("DELETE", DocumentRequest.Delete.class, TransitionKind.DOCUMENT_DELETE);
    }

    /** A delete that does nothing but spend its nonce, if the contract has a type that allows one without extra cost. */
    public static Optional<UnsignedWrite> ofNothing(DataContract contract, WriteContext context) {
        return contract.documentTypes().stream()
                .filter(type -> !type.indexOnly()
                        && DocumentRules.checkOperation(Operation.DELETE, type, context.authorId(), context.protocol())
                                .isEmpty()
                        && type.tokenCost(Operation.DELETE).isEmpty()
                        && type.actionFee(Operation.DELETE).isEmpty())
                .findFirst()
                .map(type -> unsigned(
                        type,
                        context.authorId(),
                        Identifier.of(context.random().get().toArray()),
                        new DocumentAction.Delete(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        context.protocol()));
    }

    @Override
    public boolean accepts(WriteRequest request) {
        return request instanceof DocumentRequest.Delete delete
                && !delete.document().type().indexOnly();
    }

    @Override
    DocumentAction action(DocumentRequest.Delete request, DocumentChecks checks) {
        checks.requireOwner();
        return new DocumentAction.Delete();
    }

    @Override
    public Intent store(DocumentRequest.Delete request, Identifier authorId) {
        return intent(request, authorId, 0, Bytes.EMPTY);
    }

    @Override
    public DocumentRequest.Delete restore(Intent intent, ProvedState state) {
        return new DocumentRequest.Delete(ownTarget(intent, state));
    }

    @Override
    TargetState.Standing standing(DocumentTransition write, Optional<Document> stored) {
        return stored.map(document -> document.ownerId().equals(write.ownerId())
                        ? TargetState.Standing.READY
                        : TargetState.Standing.NOT_APPLIED)
                .orElse(TargetState.Standing.MATCHES);
    }

    /** Someone may buy the document, or be given it, and then delete it. */
    @Override
    boolean othersCanMatch(DocumentType type) {
        return type.transferable() || type.tradeMode() != DocumentType.TradeMode.NONE;
    }
}
