package org.evo4j.plan;

import static org.evo4j.plan.Schemas.has;

import java.util.List;
import java.util.Optional;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Reference;
import org.evo4j.value.Value;

/** Checks {@code refersTo}. The lookups and conditions of document and key references are left to nodes. */
final class ReferenceCheck {
    private static final Keywords PLAIN = Keywords.NONE
            .required(Shape.TEXT, "type")
            .optional(
                    (value, path, findings) -> findings.error(
                            path,
                            value instanceof Value.Bool
                                    ? "is unknown to nodes; a ContractPlan translates it"
                                    : "must be true or false"),
                    "mustExist");

    private ReferenceCheck() {}

    static void onProperty(DataContract contract, Value schema, String path, Findings findings) {
        schema.get("refersTo").filter(Value.Struct.class::isInstance).ifPresent(declaration -> {
            String type = Schemas.text(schema, "type");
            boolean keyId = type.equals("integer") && has(declaration, "identityProperty");
            boolean lookupKey = has(declaration, "findBy") && (type.equals("string") || has(schema, "byteArray"));
            findings.require(
                    Schemas.isIdentifier(schema) || keyId || lookupKey,
                    path + "/refersTo",
                    has(schema, "items") ? "belongs on the items" : "belongs only on an identifier property");
            declaration(contract, declaration, path + "/refersTo", findings);
        });
    }

    static void declaration(DataContract contract, Value declaration, String path, Findings findings) {
        for (String operator : List.of("anyOf", "allOf")) {
            if (has(declaration, operator)) {
                Shape operand = (value, at, same) -> declaration(contract, value, at, same);
                Keywords.NONE.required(operand.list(2, 4), operator).check(declaration, path, findings);
                return;
            }
        }
        switch (Reference.Target.of(Schemas.text(declaration, "type"))) {
            case IDENTITY, TOKEN -> PLAIN.check(declaration, path, findings);
            case CONTRACT ->
                PLAIN.optional(Shape.OBJECT, "contractRequirements").check(declaration, path, findings);
            case PERMANENT_DOCUMENT, MODERATED_DOCUMENT, DELETABLE_DOCUMENT ->
                document(contract, declaration, path, findings);
            case IDENTITY_PUBLIC_KEY ->
                findings.require(
                        has(declaration, "keyIdProperty") != has(declaration, "identityProperty"),
                        path,
                        "needs either keyIdProperty or identityProperty");
            default ->
                findings.error(
                        path + "/type",
                        "must be identity, contract, token, permanentDocument, moderatedDocument, deletableDocument or identityPublicKey");
        }
    }

    private static void document(DataContract contract, Value declaration, String path, Findings findings) {
        Optional<Value> type = declaration.get("documentType");
        findings.require(type.isPresent(), path + "/documentType", "is required");
        if (!has(declaration, "contractId")) {
            type.flatMap(Value::asText)
                    .ifPresent(name -> findings.require(
                            contract.documentSchemas().containsKey(name),
                            path + "/documentType",
                            "this contract has no type '" + name + "'"));
        }
    }
}
