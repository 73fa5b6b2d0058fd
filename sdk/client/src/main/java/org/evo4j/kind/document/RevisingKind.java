package org.evo4j.kind.document;

import java.util.Optional;
import org.evo4j.ProtocolVersion;
import org.evo4j.document.Document;
import org.evo4j.kind.TargetState;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.TransitionKind;
import org.evo4j.write.DocumentRequest;

/** What the operations share that raise a document's revision. */
abstract class RevisingKind<R extends DocumentRequest> extends DocumentKind<R> {
    RevisingKind(String name, Class<R> requestType, TransitionKind transitionKind) {
        super(name, requestType, transitionKind);
    }

    /** Whether the writer may do this to the document as it is. */
    boolean isAllowed(DocumentTransition write, Document stored) {
        return stored.ownerId().equals(write.ownerId());
    }

    @Override
    TargetState.Standing standing(DocumentTransition write, Optional<Document> stored) {
        if (stored.isEmpty()) {
            return TargetState.Standing.UNKNOWN;
        }
        TargetState.Standing standing = TargetState.Standing.ofRevision(
                stored.get().revision().orElse(1),
                ((DocumentAction.Revising) write.action()).revision(),
                () -> write.isShownBy(stored));
        return standing == TargetState.Standing.READY && !isAllowed(write, stored.get())
                ? TargetState.Standing.NOT_APPLIED
                : standing;
    }

    @Override
    public boolean failureKeepsNonce(ProtocolVersion protocol) {
        return !protocol.failedReplaceSpendsNonce();
    }
}
