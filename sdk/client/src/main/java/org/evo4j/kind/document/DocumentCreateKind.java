package org.evo4j.kind.document;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.Intent;
import org.evo4j.kind.ProvedState;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.TargetState;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.write.DocumentRequest;

/** The create of a document. */
public final class DocumentCreateKind extends DocumentKind<DocumentRequest.Create> {
    public DocumentCreateKind() {
        super("CREATE", DocumentRequest.Create.class, TransitionKind.DOCUMENT_CREATE);
    }

    @Override
    DocumentAction action(DocumentRequest.Create request, DocumentChecks checks) {
        Document document = request.document();
        checks.require(document.revision().orElse(1) == 1, "$revision", "a create needs a revision that is unset or 1");
        checks.require(
                !document.hasId(),
                "$id",
                "a create derives the id itself; build the document with newDocument, or use a replace");
        return new DocumentAction.Create(
                checks.entropy(), checks.content(), checks.costs.contestFund(document, checks.protocol));
    }

    @Override
    boolean writesContent() {
        return true;
    }

    @Override
    public Intent store(DocumentRequest.Create request, Identifier authorId) {
        Document document = request.document();
        if (document.hasId() || document.revision().orElse(1) != 1) {
            throw invalid("a create takes a new document, without an id and with a revision that is unset or 1");
        }
        Intent intent = intent(request, authorId, 0, encodeProperties(document));
        return document.type().indexOnly() ? intent.withTarget(Positions.id(document), Optional.empty()) : intent;
    }

    /** The id of a position follows from the values, and intents of 0.1.0 lack it. */
    @Override
    public Object meaning(Intent intent) {
        return super.meaning(intent.withTarget(Optional.empty(), Optional.empty()));
    }

    @Override
    void checkTarget(DocumentRequest.Create request, ProvedState state) {
        if (request.document().type().indexOnly()) {
            Positions.requireFree(request.document(), state);
        }
    }

    @Override
    public DocumentRequest.Create restore(Intent intent, ProvedState state) {
        DocumentRequest.Create request = new DocumentRequest.Create(content(intent, state));
        checkTarget(request, state);
        return request;
    }

    /** Protocol 14 changed how ids are derived, so a version signed on the other side of it has another id. */
    @Override
    public List<StateKey> possibleKeys(SignedTransition signed) {
        return Stream.of(signed.documentId(), id(signed, ProtocolVersion.OLDEST), id(signed, ProtocolVersion.LATEST))
                .distinct()
                .map(id -> new StateKey(signed.contractId(), write(signed).documentType(), id))
                .toList();
    }

    @Override
    public Object effect(SignedTransition signed) {
        return List.of(write(signed).documentType(), create(signed).data());
    }

    @Override
    TargetState.Standing standing(DocumentTransition write, Optional<Document> stored) {
        if (stored.isEmpty()) {
            return TargetState.Standing.ABSENT;
        }
        // Reused entropy can put another create's document under this id.
        boolean matches = stored.get().revision().orElse(1) != 1 || write.isShownBy(stored);
        return matches ? TargetState.Standing.MATCHES : TargetState.Standing.UNKNOWN;
    }

    @Override
    public TargetState compare(SignedTransition signed, ProvedState state, boolean nonceClosed) {
        TargetState target = super.compare(signed, state, nonceClosed);
        return nonceClosed && target.standing() == TargetState.Standing.ABSENT
                ? TargetState.of(absence(signed, state))
                : target;
    }

    /** The contract is read anew, since an update can add a type that consumes this one. */
    private TargetState.Standing absence(SignedTransition signed, ProvedState state) {
        DocumentType type = state.contract(signed.contractId())
                .orElseThrow()
                .documentType(write(signed).documentType());
        if (type.documentsCanVanish()
                || possibleKeys(signed).stream()
                        .anyMatch(key -> state.document(type, key.id()).isPresent())) {
            return TargetState.Standing.UNKNOWN;
        }
        return type.canBeDeleted() ? TargetState.Standing.ABSENT : TargetState.Standing.NOT_APPLIED;
    }

    @Override
    public IdSource idSource(SignedTransition signed) {
        return isOutdated(signed, ProtocolVersion.LATEST) ? IdSource.ENTROPY : IdSource.ENTROPY_AND_NONCE;
    }

    @Override
    public boolean mayAwaitOthers(SignedTransition signed) {
        return create(signed).contestFund().isPresent();
    }

    @Override
    public boolean isOutdated(SignedTransition signed, ProtocolVersion protocol) {
        return !signed.documentId().equals(id(signed, protocol));
    }

    private static Identifier id(SignedTransition signed, ProtocolVersion protocol) {
        DocumentTransition write = write(signed);
        return Document.deriveId(
                write.contractId(),
                write.documentType(),
                write.ownerId(),
                create(signed).entropy(),
                write.nonce(),
                protocol);
    }

    private static DocumentAction.Create create(SignedTransition signed) {
        return (DocumentAction.Create) write(signed).action();
    }
}
