package org.evo4j.plan;

import static org.evo4j.plan.Schemas.flag;
import static org.evo4j.plan.Schemas.has;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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

    void run(boolean beingSent) {
        PropertyCheck.name(name, path, findings);
        vocabulary(beingSent).check(schema, path, findings);
        new PropertyCheck(contract, schema, findings).members(schema, path, true);
        new IndexCheck(contract, schema, findings).run(path);
        repeatedReferences(schema, new HashSet<>());
        schema.get("tokenCost").ifPresent(costs -> costs.asMap().forEach(this::tokenCost));
        if (findings.protocol.schemaGeneration() >= 3) {
            optionsTogether();
            listedProperties();
        }
        for (String keyword : List.of("ownerRefersTo", "creatorRefersTo")) {
            schema.get(keyword)
                    .ifPresent(declaration ->
                            ReferenceCheck.declaration(contract, declaration, path + "/" + keyword, findings));
        }
    }

    /** Finds what only shows once references are followed, such as a cycle. */
    void checkUsable() {
        try {
            new SchemaValidator(contract.documentType(name).schema(), contract.definitions());
        } catch (Evo4jException | IllegalArgumentException e) {
            findings.error(path, String.valueOf(e.getMessage()));
        }
    }

    /** Nodes used to ignore an unknown keyword at the top of a type, so published contracts have some. */
    private Keywords vocabulary(boolean beingSent) {
        Keywords keywords = Vocabulary.DOCUMENT_TYPE;
        for (String keyword : schema.asMap().keySet()) {
            if (!keywords.knows(keyword) && (!beingSent || findings.protocol.schemaGeneration() == 0)) {
                findings.warn(
                        Pointers.child(path, keyword),
                        "is unknown and has no effect; from protocol 12 a create or update that holds it is refused"
                                + keywords.hint(keyword));
                keywords = keywords.optional(Shape.ANY, keyword);
            }
        }
        return keywords;
    }

    private void repeatedReferences(Value object, Set<String> seen) {
        for (Value member : Schemas.members(object, "properties").values()) {
            if (has(member, "$ref") && !seen.add(Schemas.text(member, "$ref"))) {
                findings.warn(
                        path,
                        "refers to " + Schemas.text(member, "$ref") + " twice, which nodes may refuse as a cycle");
            }
            repeatedReferences(member, seen);
        }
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
