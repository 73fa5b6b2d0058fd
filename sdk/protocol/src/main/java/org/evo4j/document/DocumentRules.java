package org.evo4j.document;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.contract.Operation;
import org.evo4j.contract.Reference;
import org.jspecify.annotations.Nullable;

/**
 * The rules that nodes apply to a document write, as far as they follow from the contract alone. Preparing a write
 * applies them before a nonce is taken.
 */
public final class DocumentRules {
    private DocumentRules() {}

    /**
     * Returns everything that is wrong with a document's properties, by path.
     *
     * @throws DecodeException if the type's schema is not one that a node would have accepted
     */
    public static List<Violation> checkProperties(Document document) {
        return propertyProblems(document).stream()
                .map(PropertyProblem::toViolation)
                .toList();
    }

    /** Returns what {@link #checkProperties} does, with the keyword behind each violation. */
    public static List<PropertyProblem> propertyProblems(Document document) {
        StorageCheck storage = new StorageCheck(withGeneratedProperties(document));
        Map<?, ?> fit = storage.run();
        List<PropertyProblem> problems = new ArrayList<>(storage.problems());
        CompiledRules.of(document.type()).validator.validate(fit, (path, keyword, message) -> {
            if (!storage.isSettled(path)) {
                problems.add(new PropertyProblem(path, keyword, message));
            }
        });
        return problems.stream()
                .distinct()
                .sorted(Comparator.comparing(PropertyProblem::path))
                .toList();
    }

    /** Returns why the type's options forbid this identity the operation, or nothing if they allow it. */
    public static List<Violation> checkOperation(Operation operation, DocumentType type, Identifier actor) {
        String refusal = switch (operation) {
            case CREATE ->
                switch (type.creationRestrictionMode()) {
                    case ANYONE -> null;
                    case OWNER_ONLY ->
                        actor.equals(type.contract().ownerId())
                                ? null
                                : "can be created only by the contract's owner, "
                                        + type.contract().ownerId() + " (creationRestrictionMode)";
                    case NO_ONE -> "can be created only by the network itself (creationRestrictionMode)";
                };
            case REPLACE -> type.documentsMutable() ? null : "cannot be replaced (documentsMutable)";
            case DELETE -> type.canBeDeleted() ? null : "cannot be deleted (canBeDeleted)";
            case TRANSFER -> type.transferable() ? null : "cannot be transferred (transferable)";
            case SET_PRICE, PURCHASE ->
                type.tradeMode() == DocumentType.TradeMode.DIRECT_PURCHASE ? null : "cannot be sold (tradeMode)";
        };
        return refusal == null ? List.of() : List.of(new Violation("", type + " documents " + refusal));
    }

    /** Returns what {@link #checkOperation(Operation, DocumentType, Identifier)} does, and what this protocol forbids. */
    public static List<Violation> checkOperation(
            Operation operation, DocumentType type, Identifier actor, ProtocolVersion protocol) {
        if (operation == Operation.DELETE && type.documentsKeepHistory() && !protocol.deletesDocumentsWithHistory()) {
            return List.of(new Violation(
                    "", type + " documents cannot be deleted at protocol " + protocol + " (documentsKeepHistory)"));
        }
        return checkOperation(operation, type, actor);
    }

    /** Returns the identities and contracts that must exist for a create or replace of this document. */
    public static List<ReferencedEntity> referencesToCheck(Document document) {
        List<ReferencedEntity> entities = new ArrayList<>();
        for (Reference reference : document.type().references()) {
            Reference.Target target = reference.target();
            if (reference.mustExist() && (target == Reference.Target.IDENTITY || target == Reference.Target.CONTRACT)) {
                collect(document.properties(), List.of(reference.path().split("\\.", -1)), "", target, entities);
            }
        }
        return List.copyOf(entities);
    }

    /** Returns the index for which creating this document starts or joins a masternode vote. */
    public static Optional<Index> contestedIndex(Document document) {
        return CompiledRules.of(document.type()).contestedIndex(withGeneratedProperties(document));
    }

    /** Returns the document with the absent {@code generatedFrom} text properties filled in, as nodes store it. */
    public static Document withGeneratedProperties(Document document) {
        if (!CompiledRules.of(document.type()).hasGeneratedProperties) {
            return document;
        }
        return document.toBuilder()
                .properties(GeneratedValues.fill(document.type().body(), document.properties(), document))
                .build();
    }

    private static void collect(
            @Nullable Object value,
            List<String> steps,
            String path,
            Reference.Target target,
            List<ReferencedEntity> out) {
        if (value instanceof List<?> items) {
            for (int i = 0; i < items.size(); i++) {
                collect(items.get(i), steps, path + "[" + i + "]", target, out);
            }
        } else if (value instanceof Map<?, ?> members && !steps.isEmpty()) {
            String name = steps.get(0);
            collect(
                    members.get(name),
                    steps.subList(1, steps.size()),
                    path.isEmpty() ? name : path + "." + name,
                    target,
                    out);
        } else if (value instanceof Identifier id && steps.isEmpty()) {
            out.add(new ReferencedEntity(path, target, id));
        }
    }
}
