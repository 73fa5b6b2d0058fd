package org.evo4j.client.prepare;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Operation;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.transition.DocumentAction;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** Checks one identity's document operations against every rule that needs no network, and drafts those that pass. */
public final class DocumentDrafts {
    private final Identifier actor;
    private final WriteOptions options;
    private final ProtocolVersion protocol;
    private final List<Violation> violations = new ArrayList<>();
    private final Costs costs;

    /** An instance serves one operation. */
    public DocumentDrafts(Identifier actor, WriteOptions options, ProtocolVersion protocol) {
        this.actor = actor;
        this.options = options;
        this.protocol = protocol;
        this.costs = new Costs(options, violations);
    }

    public Draft create(Document document, Bytes entropy) {
        check(document.revision().orElse(1) == 1, "$revision", "a create needs a revision that is unset or 1");
        check(
                !document.hasId(),
                "$id",
                "a create derives the id itself; build the document with newDocument, or use a replace");
        checkContent(document);
        return finish(
                document.type(),
                null,
                new DocumentAction.Create(entropy, data(document), costs.contestFund(document, protocol)));
    }

    public Draft replace(Document document) {
        long revision = document.revision().orElse(0);
        check(
                (revision < 0 || revision > 1) && !document.isAsFetched(),
                "$revision",
                "a replace needs the next revision, 2 or more; fetch the document and edit it");
        checkContent(document);
        return finish(document.type(), idOf(document), new DocumentAction.Replace(revision, data(document)));
    }

    public Draft delete(Document document) {
        checkOwner(document);
        return finish(document.type(), idOf(document), new DocumentAction.Delete());
    }

    public Draft delete(DocumentType type, Identifier documentId) {
        return finish(type, documentId, new DocumentAction.Delete());
    }

    public Draft transfer(Document document, Identifier recipientId) {
        checkOwner(document);
        check(!recipientId.equals(actor), "", "the recipient already owns the document");
        return finish(
                document.type(), idOf(document), new DocumentAction.Transfer(nextRevision(document), recipientId));
    }

    public Draft setPrice(Document document, long price) {
        checkOwner(document);
        check(price >= 0, "$price", "a price cannot be negative");
        return finish(document.type(), idOf(document), new DocumentAction.SetPrice(nextRevision(document), price));
    }

    public Draft purchase(Document document, long maxPrice) {
        long price = document.price().orElse(0);
        check(!document.ownerId().equals(actor), "$ownerId", "the buyer already owns the document");
        check(document.price().isPresent(), "$price", "the document is not for sale");
        check(
                price >= 0 && price <= maxPrice,
                "$price",
                "the price of " + Long.toUnsignedString(price) + " credits is above the stated maximum of " + maxPrice);
        return finish(document.type(), idOf(document), new DocumentAction.Purchase(nextRevision(document), price));
    }

    private void checkContent(Document document) {
        checkOwner(document);
        violations.addAll(DocumentRules.checkProperties(document));
    }

    private void checkOwner(Document document) {
        if (!document.ownerId().equals(actor)) {
            violations.add(new Violation(
                    "/$ownerId", "the document belongs to " + document.ownerId() + ", not to the author " + actor));
        }
    }

    private @Nullable Identifier idOf(Document document) {
        check(document.hasId(), "$id", "the document has no id; fetch it first");
        return document.hasId() ? document.id() : null;
    }

    private long nextRevision(Document document) {
        check(
                document.revision().isPresent() && !document.isEdited(),
                "$revision",
                "this operation needs the document as it was fetched");
        return document.revision().orElse(0) + 1;
    }

    private void check(boolean holds, String field, String message) {
        if (!holds) {
            violations.add(new Violation(field.isEmpty() ? "" : "/" + field, message));
        }
    }

    private static Map<String, Value> data(Document document) {
        Map<String, Value> data = new LinkedHashMap<>();
        document.properties().forEach((name, value) -> data.put(name, Value.of(value)));
        return data;
    }

    private Draft finish(DocumentType type, @Nullable Identifier documentId, DocumentAction action) {
        Operation operation = action.operation();
        check(
                !type.contract().id().equals(DataContract.UNASSIGNED),
                "",
                "the contract has no id; publish it, then fetch it by its id");
        check(operation == Operation.CREATE || options.entropy().isEmpty(), "", "only a create takes entropy");
        violations.addAll(DocumentRules.checkOperation(operation, type, actor, protocol));
        Draft draft = Draft.ofDocument(
                type,
                actor,
                documentId,
                action,
                costs.tokenPayment(type, operation),
                costs.feeAgreement(type, operation, protocol));
        if (!violations.isEmpty()) {
            throw new ValidationException(
                    operation.keyword().replace('_', ' ') + " of a " + type + " document", violations);
        }
        return draft;
    }
}
