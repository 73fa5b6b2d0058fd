package org.evo4j.kind.document;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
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
import org.evo4j.kind.UnsignedWrite;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.FeeAgreement;
import org.evo4j.transition.TokenPayment;
import org.evo4j.value.Value;

/** Collects all that is wrong with one document request, so that the caller hears of it at once. */
final class DocumentChecks {
    final Identifier authorId;
    final ProtocolVersion protocol;
    final Costs costs;
    private final Document document;
    private final WriteOptions options;
    private final Supplier<Bytes> random;
    private final List<Violation> violations = new ArrayList<>();
    private Optional<Identifier> id;
    private Optional<Map<String, Value>> values = Optional.empty();

    DocumentChecks(
            Document document,
            Identifier authorId,
            WriteOptions options,
            ProtocolVersion protocol,
            Supplier<Bytes> random) {
        this.document = document;
        this.authorId = authorId;
        this.options = options;
        this.protocol = protocol;
        this.random = random;
        this.costs = new Costs(options, violations);
        this.id = document.hasId() ? Optional.of(document.id()) : Optional.empty();
    }

    void require(boolean holds, String field, String message) {
        if (!holds) {
            violations.add(new Violation(field.isEmpty() ? "" : "/" + field, message));
        }
    }

    void requireOwner() {
        if (!document.ownerId().equals(authorId)) {
            require(
                    false,
                    "$ownerId",
                    "the document belongs to " + document.ownerId() + ", not to the author " + authorId);
        }
    }

    /** Checks the owner and the properties, and returns these. */
    Map<String, Value> content() {
        requireOwner();
        violations.addAll(DocumentRules.checkProperties(document));
        Map<String, Value> data = new LinkedHashMap<>();
        document.properties().forEach((name, value) -> data.put(name, Value.of(value)));
        return data;
    }

    /** Makes a delete carry these values. */
    void nameByValues(Identifier positionId, Map<String, Value> all) {
        id = Optional.of(positionId);
        values = Optional.of(all);
    }

    long nextRevision() {
        require(
                document.revision().isPresent() && !document.isEdited(),
                "$revision",
                "this operation needs the document as it was fetched");
        return document.revision().orElse(0) + 1;
    }

    Bytes entropy() {
        return options.entropy().orElseGet(random);
    }

    /** Applies the rules that all operations share, and throws if any rule was broken. */
    UnsignedWrite finish(DocumentAction action) {
        DocumentType type = document.type();
        Operation operation = action.operation();
        boolean creates = operation == Operation.CREATE;
        require(creates || id.isPresent(), "$id", "the document has no id; fetch it first");
        require(
                !type.contract().id().equals(DataContract.UNASSIGNED),
                "",
                "the contract has no id; publish it, then fetch it by its id, or load the file that evo4j contract get prints");
        require(creates || options.entropy().isEmpty(), "", "only a create takes entropy");
        violations.addAll(DocumentRules.checkOperation(operation, type, authorId, protocol));
        Optional<TokenPayment> payment = costs.tokenPayment(type, operation);
        Optional<FeeAgreement> agreement = costs.feeAgreement(type, operation, protocol);
        if (!violations.isEmpty()) {
            throw new ValidationException(
                    operation.keyword().replace('_', ' ') + " of a " + type + " document", violations);
        }
        return DocumentKind.unsigned(
                type, authorId, id.orElse(DataContract.UNASSIGNED), action, values, payment, agreement, protocol);
    }
}
