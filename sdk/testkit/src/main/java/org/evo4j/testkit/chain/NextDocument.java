package org.evo4j.testkit.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyValues;
import org.evo4j.document.Document;
import org.evo4j.document.DocumentRules;
import org.evo4j.document.PropertyProblem;
import org.evo4j.document.Timestamp;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.value.Value;

/** Makes the document that an operation leaves behind, with the fields that nodes fill in. */
public final class NextDocument {
    private static final List<Timestamp> CREATED =
            List.of(Timestamp.CREATED_AT, Timestamp.CREATED_AT_BLOCK_HEIGHT, Timestamp.CREATED_AT_CORE_BLOCK_HEIGHT);
    private static final List<Timestamp> UPDATED =
            List.of(Timestamp.UPDATED_AT, Timestamp.UPDATED_AT_BLOCK_HEIGHT, Timestamp.UPDATED_AT_CORE_BLOCK_HEIGHT);
    private static final List<Timestamp> TRANSFERRED = List.of(
            Timestamp.TRANSFERRED_AT,
            Timestamp.TRANSFERRED_AT_BLOCK_HEIGHT,
            Timestamp.TRANSFERRED_AT_CORE_BLOCK_HEIGHT);

    private final DocumentType type;
    private final Document.Builder next;
    private final BlockInfo block;

    private NextDocument(DocumentType type, Document.Builder next, BlockInfo block) {
        this.type = type;
        this.next = next;
        this.block = block;
    }

    /** Returns a new document as nodes store it, without checks. */
    public static Document created(Document document, Identifier id, BlockInfo block) {
        DocumentType type = document.type();
        Document.Builder next = document.toBuilder().id(id);
        if (type.hasRevision()) {
            next.revision(1);
        }
        if (type.transferable() || type.tradeMode() != DocumentType.TradeMode.NONE) {
            next.creatorId(document.ownerId());
        }
        return new NextDocument(type, next, block)
                .keep(document.properties())
                .stamp(CREATED)
                .stamp(UPDATED)
                .stamp(TRANSFERRED)
                .build();
    }

    /** Returns nothing for a delete. */
    static Optional<Document> of(
            DocumentTransition write, DocumentType type, Optional<Document> stored, BlockInfo block) {
        DocumentAction action = write.action();
        if (action instanceof DocumentAction.Create create) {
            return Optional.of(created(checked(write, type, create.data()), write.documentId(), block));
        }
        if (!(action instanceof DocumentAction.Revising revising)) {
            return Optional.empty();
        }
        NextDocument change =
                new NextDocument(type, stored.orElseThrow().toBuilder().revision(revising.revision()), block);
        if (action instanceof DocumentAction.Replace replace) {
            // A replace sends the whole document, so it also takes it off the market.
            change.keep(checked(write, type, replace.data()).properties())
                    .stamp(UPDATED)
                    .next
                    .price(OptionalLong.empty());
        } else if (action instanceof DocumentAction.SetPrice offer) {
            change.stamp(UPDATED).next.price(OptionalLong.of(offer.price()));
        } else {
            Identifier owner =
                    action instanceof DocumentAction.Transfer transfer ? transfer.recipientId() : write.ownerId();
            change.stamp(TRANSFERRED).next.ownerId(owner).price(OptionalLong.empty());
        }
        return Optional.of(change.build());
    }

    /** Returns the document that was sent, if it fits its schema. */
    static Document checked(DocumentTransition write, DocumentType type, Map<String, Value> data) {
        Document document = type.newDocument(write.ownerId(), PropertyValues.convertSigned(type.body(), data));
        List<PropertyProblem> problems = DocumentRules.propertyProblems(document);
        if (!problems.isEmpty()) {
            PropertyProblem problem = problems.get(0);
            if (!problem.keyword().equals(PropertyProblem.FIELD_SIZE)) {
                throw Refusal.early(
                        ErrorKind.JSON_SCHEMA, problem.message(), problem.keyword(), problem.path(), "", Map.of(), "");
            }
            String field = problem.path().substring(1).replace('/', '.');
            Object value = document.get(field).orElse("");
            int size = value instanceof Bytes bytes
                    ? bytes.size()
                    : value.toString().getBytes(UTF_8).length;
            throw Refusal.early(
                    ErrorKind.DOCUMENT_FIELD_MAX_SIZE_EXCEEDED, field, size, ProtocolVersion.MAX_FIELD_SIZE);
        }
        return DocumentRules.withGeneratedProperties(document);
    }

    /** Sets the properties, but for the transient ones. Only a write of them moves the contract version on. */
    private NextDocument keep(Map<String, Object> properties) {
        Map<String, Object> kept = new LinkedHashMap<>(properties);
        type.properties().stream().filter(Property::isTransient).forEach(property -> kept.remove(property.name()));
        next.properties(kept).contractVersion(type.contract().version());
        return this;
    }

    private NextDocument stamp(List<Timestamp> timeAndHeights) {
        long[] values = {block.time().toEpochMilli(), block.height(), block.coreHeight()};
        for (int i = 0; i < values.length; i++) {
            if (type.requires(timeAndHeights.get(i).fieldName())) {
                next.timestamp(timeAndHeights.get(i), values[i]);
            }
        }
        return this;
    }

    private Document build() {
        boolean oldContract = type.contract().config().version() == 0;
        return next.format(oldContract ? 0 : block.protocol().documentFormat()).build();
    }
}
