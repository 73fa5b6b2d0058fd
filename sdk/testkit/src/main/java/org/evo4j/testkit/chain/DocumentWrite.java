package org.evo4j.testkit.chain;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.Violation;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.document.Timestamp;
import org.evo4j.identity.IdentityKey;
import org.evo4j.index.IndexEntries;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;

/** Runs one document operation. All that a broadcast refuses is checked before all that only a block finds. */
final class DocumentWrite {
    private final State state;
    private final SignedTransition signed;
    private final DocumentTransition write;
    private final DocumentAction action;
    private final BlockInfo block;
    private final DocumentType type;
    private final DocumentStore store;
    private final Identifier id;

    DocumentWrite(State state, SignedTransition signed, BlockInfo block) {
        this.state = state;
        this.signed = signed;
        this.write = signed.documentWrite().orElseThrow();
        this.action = write.action();
        this.block = block;
        this.id = write.documentId();
        Rules.requireVersion(write.framing().baseVersion(), 0, block.protocol().hasFeeAgreements() ? 2 : 1);
        DataContract contract = state.contract(write.contractId())
                .orElseThrow(() -> Refusal.unpaid(ErrorKind.DATA_CONTRACT_NOT_PRESENT, write.contractId()));
        if (!contract.documentSchemas().containsKey(write.documentType())) {
            throw Refusal.unpaid(ErrorKind.INVALID_DOCUMENT_TYPE, write.documentType(), contract.id());
        }
        this.type = contract.documentType(write.documentType());
        this.store = new DocumentStore(type, block.protocol());
    }

    Effect apply(IdentityKey key) {
        if (type.indexOnly()
                ? !(action instanceof DocumentAction.Create)
                : signed.indexOnlyDelete().isPresent()) {
            return deleteByValues(key);
        }
        Optional<Document> stored = type.indexOnly() ? Optional.empty() : store.get(state, id);
        if (action instanceof DocumentAction.Revising) {
            checkTarget(stored);
        }
        KeyChecks.forDocument(key, type, block.protocol());
        checkAllowed();
        Optional<Document> next = NextDocument.of(write, type, stored, block);
        if (action instanceof DocumentAction.Create create) {
            return create(create, next.orElseThrow(), stored);
        }
        long fee = Fees.processing(signed);
        long price = action instanceof DocumentAction.Purchase purchase ? purchase.price() : 0;
        State paid = pay(fee, price);

        Document target = checkAgainst(stored);
        Withdrawals.checkChange(target, action);
        NameRules.checkChange(target, action);
        if (next.isEmpty()) {
            return new Effect(store.remove(paid, id), fee);
        }
        Document document = NameRules.withRecord(next.get(), action);
        checkUnique(document);
        if (action instanceof DocumentAction.Replace replace) {
            paid = applyReferences(paid, document, replace.data(), stored);
        }
        return new Effect(store.put(paid.addCredits(target.ownerId(), price), document, block.time()), fee);
    }

    private Effect create(DocumentAction.Create create, Document document, Optional<Document> stored) {
        NameRules.checkForm(document);
        Optional<Contest> contest = Contest.of(document, block.protocol());
        long fee = Fees.processing(signed) + Fees.storage(signed);
        State paid = pay(fee, ContestFunds.due(state, id, contest, create));

        if (stored.isPresent()) {
            throw Refusal.late(ErrorKind.DOCUMENT_ALREADY_PRESENT, id);
        }
        checkUnique(document);
        contest.ifPresent(vote -> vote.checkOpen(state, block));
        State admitted = NameRules.admit(
                applyReferences(paid, document, create.data(), Optional.empty()), document, create, block);
        return new Effect(
                contest.map(vote -> vote.join(admitted, block))
                        .orElseGet(() -> store.put(admitted, document, block.time())),
                fee);
    }

    /** The only operation on an indexOnly type beside the create, and no other type has it. */
    private Effect deleteByValues(IdentityKey key) {
        KeyChecks.forDocument(key, type, block.protocol());
        checkAllowed();
        Map<String, Value> values = new LinkedHashMap<>(signed.indexOnlyDelete()
                .filter(any -> type.indexOnly())
                .orElseThrow(() -> invalidAction(
                        "documents are deleted by their values if their type is indexOnly, and by id if not"))
                .values());
        IndexEntries entries = IndexEntries.of(type);
        Document document = entries.document(write.ownerId(), values);
        values.remove(IndexEntries.CREATED_AT);
        NextDocument.checked(write, type, values);
        if (entries.isTimed() != document.timestamp(Timestamp.CREATED_AT).isPresent()) {
            throw invalidAction(
                    "the delete of a " + type + " must " + (entries.isTimed() ? "" : "not ") + "carry $createdAt");
        }
        long fee = Fees.processing(signed);
        State paid = pay(fee, 0);
        if (!store.holds(state, document)) {
            throw Refusal.late(ErrorKind.DOCUMENT_NOT_FOUND, id);
        }
        return new Effect(store.remove(paid, entries.id(document)), fee);
    }

    private static Refusal invalidAction(String message) {
        return Refusal.early(ErrorKind.INVALID_DOCUMENT_TRANSITION_ACTION, message);
    }

    private State pay(long fee, long price) {
        return new Payments(state, write, type, block.protocol()).pay(fee, price);
    }

    private void checkUnique(Document document) {
        store.conflict(state, document).ifPresent(index -> {
            throw Refusal.late(ErrorKind.DUPLICATE_UNIQUE_INDEX, id, index.properties());
        });
    }

    private State applyReferences(State paid, Document document, Map<String, Value> sent, Optional<Document> replaced) {
        if (!block.protocol().hasReferences() || type.references().isEmpty()) {
            return paid;
        }
        Map<String, Object> withTransients =
                NextDocument.checked(write, type, sent).properties();
        return ReferenceChecks.apply(
                paid, document.toBuilder().properties(withTransients).build(), replaced, block);
    }

    private void checkTarget(Optional<Document> stored) {
        Document target = stored.orElseThrow(() -> Refusal.early(ErrorKind.DOCUMENT_NOT_FOUND, id)
                .spendingNonce(action instanceof DocumentAction.Replace || spendsNonce()));
        boolean own = target.ownerId().equals(write.ownerId());
        if (!(action instanceof DocumentAction.Purchase purchase)) {
            if (!own) {
                throw Refusal.early(ErrorKind.DOCUMENT_OWNER_ID_MISMATCH, id, write.ownerId(), target.ownerId())
                        .spendingNonce(spendsNonce());
            }
        } else if (target.price().isEmpty()) {
            throw Refusal.early(ErrorKind.DOCUMENT_NOT_FOR_SALE, id).spendingNonce(spendsNonce());
        } else if (target.price().getAsLong() != purchase.price()) {
            throw Refusal.early(
                            ErrorKind.DOCUMENT_INCORRECT_PURCHASE_PRICE,
                            id,
                            Unsigned.of(purchase.price()),
                            Unsigned.of(target.price().getAsLong()))
                    .spendingNonce(spendsNonce());
        } else if (own) {
            throw invalidAction("the buyer owns the document already");
        }
    }

    private void checkAllowed() {
        if (!Unsimulated.canStore(type)) {
            throw invalidAction(type + " is indexOnly, and has no index that can prove a write");
        }
        if (action instanceof DocumentAction.Create create) {
            Identifier derived =
                    Document.deriveId(type, write.ownerId(), create.entropy(), write.nonce(), block.protocol());
            if (!derived.equals(id)) {
                throw Refusal.early(ErrorKind.INVALID_DOCUMENT_TRANSITION_ID, derived, id);
            }
        }
        List<Violation> forbidden =
                DocumentRules.checkOperation(action.operation(), type, write.ownerId(), block.protocol());
        if (!forbidden.isEmpty()) {
            throw action instanceof DocumentAction.Create
                    ? Refusal.early(
                            ErrorKind.DOCUMENT_CREATION_NOT_ALLOWED,
                            write.contractId(),
                            type.name(),
                            type.creationRestrictionMode() == DocumentType.CreationRestriction.OWNER_ONLY ? 1 : 2)
                    : invalidAction(forbidden.get(0).message());
        }
    }

    /** Returns the stored document, if the action may change it. */
    private Document checkAgainst(Optional<Document> stored) {
        Document target = stored.orElseThrow(() -> Refusal.late(ErrorKind.DOCUMENT_NOT_FOUND, id));
        if (action instanceof DocumentAction.Revising revising) {
            Expiry.requireAlive(target, block);
            long revision = target.revision().orElseThrow();
            if (revising.revision() != revision + 1) {
                throw Refusal.late(ErrorKind.INVALID_DOCUMENT_REVISION, id, revision, Unsigned.of(revising.revision()))
                        .spendingNonce(spendsNonce());
            }
        } else if (!target.ownerId().equals(write.ownerId())) {
            throw Refusal.late(ErrorKind.DOCUMENT_OWNER_ID_MISMATCH, id, write.ownerId(), target.ownerId());
        }
        return target;
    }

    private boolean spendsNonce() {
        return block.protocol().failedReplaceSpendsNonce();
    }
}
