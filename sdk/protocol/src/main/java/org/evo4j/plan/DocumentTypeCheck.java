package org.evo4j.plan;

import static org.evo4j.plan.Schemas.flag;
import static org.evo4j.plan.Schemas.has;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Evo4jException;
import org.evo4j.contract.DataContract;
import org.evo4j.schema.Pointers;
import org.evo4j.schema.SchemaValidator;
import org.evo4j.value.Value;

/** Checks one document type. */
final class DocumentTypeCheck {
    private final DataContract contract;
    private final String name;
    private final Value schema;
    private final String path;
    private final Findings findings;

    DocumentTypeCheck(DataContract contract, String name, Value schema, Findings findings) {
        this.contract = contract;
        this.name = name;
        this.schema = schema;
        this.path = Schemas.typePath(name);
        this.findings = findings;
    }

    void run() {
        PropertyCheck.name(name, path, findings);
        Value known = withoutIgnored();
        Vocabulary.DOCUMENT_TYPE.check(known, path, findings);
        new PropertyCheck(contract, findings).members(schema, path, true);
        new IndexCheck(contract, schema, findings).run(path);
        RefCheck.check(contract, schema, path, findings);
        schema.get("tokenCost").ifPresent(costs -> costs.asMap().forEach(this::tokenCost));
        if (findings.protocol.schemaGeneration() >= 3) {
            optionsTogether();
            listedProperties();
        }
        for (String keyword : List.of("ownerRefersTo", "creatorRefersTo")) {
            known.get(keyword)
                    .ifPresent(declaration ->
                            ReferenceCheck.declaration(contract, declaration, path + "/" + keyword, findings));
        }
    }

    /** Finds what only shows once references are followed. */
    void checkUsable() {
        try {
            new SchemaValidator(contract.documentType(name).schema(), contract.definitions());
        } catch (Evo4jException | IllegalArgumentException e) {
            findings.error(path, String.valueOf(e.getMessage()));
        }
    }

    /** Up to protocol 11, nodes take further keywords at the top of a type. Warns of those, and leaves them out. */
    private Value withoutIgnored() {
        if (findings.protocol.schemaGeneration() > 0 || !(schema instanceof Value.Struct)) {
            return schema;
        }
        Map<String, Value> kept = new LinkedHashMap<>();
        schema.asMap().forEach((keyword, value) -> {
            String at = Pointers.child(path, keyword);
            Shape shape = Vocabulary.DOCUMENT_TYPE.shape(keyword).orElse(null);
            if (shape instanceof Shape.Since later) {
                findings.warn(
                        at,
                        "has no effect, since it needs protocol " + later.protocol()
                                + " when the contract is published");
            } else if (shape == null) {
                Optional<Shape> standard = Vocabulary.OLD_DOCUMENT_TYPE.shape(keyword);
                standard.ifPresent(old -> old.check(value, at, findings));
                findings.warn(
                        at,
                        (standard.isPresent() ? "is not a keyword of a document type" : "is unknown and has no effect")
                                + "; from protocol 12 a create or update that holds it is refused"
                                + Vocabulary.DOCUMENT_TYPE.hint(keyword));
            } else {
                kept.put(keyword, value);
            }
        });
        return Value.of(kept);
    }

    private void tokenCost(String operation, Value cost) {
        String at = Pointers.child(path + "/tokenCost", operation);
        if (has(cost, "contractId")) {
            findings.require(
                    !cost.get("contractId").flatMap(Vocabulary::identifier).equals(Optional.of(contract.id())),
                    at + "/contractId",
                    "must be left out for this contract's own token");
            findings.require(
                    Schemas.integer(cost, "effect").orElse(0L) != 1,
                    at + "/effect",
                    "another contract's token cannot be burned");
        } else {
            Schemas.integer(cost, "tokenPosition")
                    .ifPresent(position -> findings.require(
                            contract.tokens().containsKey(position.intValue()),
                            at + "/tokenPosition",
                            "this contract has no token " + position));
        }
    }

    private void optionsTogether() {
        boolean history = option("documentsKeepHistory", "documentsKeepHistoryContractDefault");
        boolean mutable = option("documentsMutable", "documentsMutableContractDefault");
        if (history && !findings.protocol.deletesDocumentsWithHistory()) {
            findings.require(
                    !option("canBeDeleted", "documentsCanBeDeletedContractDefault"),
                    path + "/canBeDeleted",
                    "must be false at protocol 14 for a type that keeps history");
        }
        if (has(schema, "ttl")) {
            findings.require(!history, path + "/ttl", "documents that keep history cannot expire");
            findings.require(
                    Schemas.names(schema, "required").contains("$createdAt"),
                    path + "/ttl",
                    "needs $createdAt in required");
        }
        findings.require(
                !flag(schema, "indexOnly", false) || !(history || mutable),
                path + "/indexOnly",
                "needs documentsMutable and documentsKeepHistory to be false");
        findings.require(
                mutable || Schemas.items(schema, "immutable").isEmpty(),
                path + "/immutable",
                "belongs only on a mutable type");
        if (has(schema, "actionFees")) {
            actionFees(Schemas.members(schema, "actionFees"));
        }
        boolean moderated = contract.config().moderated();
        findings.require(
                moderated || !has(schema, "moderatorAbilities"),
                path + "/moderatorAbilities",
                "needs moderation in the contract's config");
    }

    private void actionFees(Map<String, Value> fees) {
        findings.require(
                fees.keySet().stream().anyMatch(key -> !key.equals("pricing")),
                path + "/actionFees",
                "must price at least one operation");
        fees.forEach((operation, fee) -> {
            String at = Pointers.child(path + "/actionFees", operation);
            boolean paysModerators = Schemas.integer(fee, "moderators").orElse(0L) != 0;
            findings.require(
                    !paysModerators || contract.config().moderated(),
                    at + "/moderators",
                    "needs moderation in the contract's config");
            findings.require(
                    !(fee instanceof Value.Struct)
                            || paysModerators
                            || Schemas.integer(fee, "owner").orElse(0L) != 0,
                    at,
                    "charges nothing; leave it out");
        });
    }

    private void listedProperties() {
        for (String keyword : List.of("transient", "immutable")) {
            List<Value> entries = Schemas.items(schema, keyword);
            for (int i = 0; i < entries.size(); i++) {
                String property = entries.get(i).asText().orElse(Schemas.text(entries.get(i), "property"));
                findings.require(
                        Schemas.members(schema, "properties").containsKey(property),
                        path + "/" + keyword + "/" + i,
                        "must name a top-level property");
            }
        }
    }

    private boolean option(String keyword, String contractDefault) {
        return flag(schema, keyword, flag(contract.config().toJson(), contractDefault, false));
    }
}
