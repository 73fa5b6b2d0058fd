package org.evo4j.verify;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Matches;
import org.evo4j.grove.PathQuery;
import org.evo4j.index.EntryWrite;
import org.evo4j.index.QueryPlan;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.TransitionKind;
import org.jspecify.annotations.Nullable;

/** The claim behind the wait for a transition: what it wrote to, and from protocol 14 its owner's balance. */
public final class WriteClaims {
    private WriteClaims() {}

    /** Needs the type for a write of a document. */
    public static Claim<WriteResult> of(SignedTransition signed, @Nullable DocumentType type) {
        DocumentTransition write = signed.documentWrite().orElse(null);
        if (write == null) {
            return evidence -> new WriteResult.OfContract(
                    ContractClaims.part(signed.contractId(), evidence), balance(signed.ownerId(), evidence));
        }
        if (type == null
                || !type.name().equals(write.documentType())
                || !type.contract().id().equals(write.contractId())) {
            throw new IllegalArgumentException("the proof of " + signed + " needs its own document type");
        }
        return evidence -> EntryWrite.of(signed, type)
                .map(entry -> entry(entry, evidence))
                .orElseGet(() -> document(write, type, evidence));
    }

    /** Whether it is a create that enters a vote, so that its wait proves a contender and no document of its type. */
    public static boolean entersVote(SignedTransition signed) {
        return contestedCreate(signed).isPresent();
    }

    static Optional<DocumentAction.Create> contestedCreate(SignedTransition signed) {
        return signed.kind() == TransitionKind.DOCUMENT_CREATE
                ? contestedCreate((DocumentTransition) signed.transition())
                : Optional.empty();
    }

    private static Optional<DocumentAction.Create> contestedCreate(DocumentTransition write) {
        return write.action() instanceof DocumentAction.Create create
                        && create.contestFund().isPresent()
                ? Optional.of(create)
                : Optional.empty();
    }

    private static WriteResult document(DocumentTransition write, DocumentType type, Evidence evidence) {

        PathQuery query = contestedCreate(write).isPresent()
                ? PathQuery.element(DrivePaths.contestedDocument(write.contractId(), type.name(), write.documentId()))
                : QueryPlan.document(type, write.documentId(), evidence.protocol());
        Optional<Document> stored =
                target(query, write.ownerId(), evidence).map(match -> DocumentClaims.decode(type, match));
        return new WriteResult.OfDocument(stored, balance(write.ownerId(), evidence));
    }

    private static WriteResult entry(EntryWrite write, Evidence evidence) {
        Identifier owner = write.document().ownerId();
        Optional<Bytes> item = target(PathQuery.element(write.position()), owner, evidence)
                .map(match -> Bytes.of(Evidence.bytes(match)));
        return new WriteResult.OfEntry(write, item, balance(owner, evidence));
    }

    private static Optional<Matches.Match> target(PathQuery query, Identifier owner, Evidence evidence) {
        List<Bytes> balancePath = DrivePaths.balance(owner);
        Matches matches = evidence.answer(
                evidence.protocol().writeProofHasBalance() ? query.merge(PathQuery.element(balancePath)) : query);
        return matches.found().stream()
                .filter(match -> !match.path().equals(balancePath))
                .findFirst();
    }

    private static OptionalLong balance(Identifier owner, Evidence evidence) {
        if (!evidence.protocol().writeProofHasBalance()) {
            return OptionalLong.empty();
        }
        List<Bytes> path = DrivePaths.balance(owner);
        return OptionalLong.of(IdentityClaims.numberAt(path, evidence.answerPart(PathQuery.element(path)))
                .orElseThrow(() -> new InvalidProofException("the proof of a write shows no balance for its owner")));
    }
}
