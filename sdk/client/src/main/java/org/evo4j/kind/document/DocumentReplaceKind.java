package org.evo4j.kind.document;

import org.evo4j.Identifier;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.document.Document;
import org.evo4j.kind.Intent;
import org.evo4j.kind.ProvedState;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.TransitionKind;
import org.evo4j.write.DocumentRequest;

/** The replace of a document's properties. Its stored number is the revision to make, or 0 for the next one. */
public final class DocumentReplaceKind extends RevisingKind<DocumentRequest.Replace> {
    private static final String NEEDS_EDIT =
            "a replace needs the next revision, 2 or more; fetch the document and edit it";

    public DocumentReplaceKind() {
        super("REPLACE", DocumentRequest.Replace.class, TransitionKind.DOCUMENT_REPLACE);
    }

    @Override
    DocumentAction action(DocumentRequest.Replace request, DocumentChecks checks) {
        checks.require(isEdit(request.document()), "$revision", NEEDS_EDIT);
        return new DocumentAction.Replace(request.document().revision().orElse(0), checks.content());
    }

    @Override
    boolean writesContent() {
        return true;
    }

    @Override
    public Intent store(DocumentRequest.Replace request, Identifier authorId) {
        Document edited = request.document();
        if (!edited.hasId() || !isEdit(edited)) {
            throw invalid(NEEDS_EDIT);
        }
        return intent(request, authorId, edited.revision().orElseThrow(), encodeProperties(edited));
    }

    @Override
    public DocumentRequest.Replace restore(Intent intent, ProvedState state) {
        Document stored = ownTarget(intent, state);
        long revision = stored.revision().orElse(1);
        if (intent.number() != 0 && intent.number() != revision + 1) {
            throw refusal(
                    ErrorKind.INVALID_DOCUMENT_REVISION,
                    stored.id(),
                    Unsigned.of(revision),
                    Unsigned.of(intent.number()));
        }
        return new DocumentRequest.Replace(content(intent, state).toBuilder()
                .id(stored.id())
                .revision(revision + 1)
                .build());
    }

    private static boolean isEdit(Document document) {
        return Long.compareUnsigned(document.revision().orElse(0), 1) > 0 && !document.isAsFetched();
    }
}
