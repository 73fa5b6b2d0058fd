package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.PropertyType;
import org.evo4j.contract.PropertyValues;
import org.evo4j.contract.Reference;
import org.evo4j.document.Document;
import org.evo4j.value.Value;

/** Whether the targets of a document's {@code refersTo} properties exist. */
final class ReferenceChecks {
    private final State state;
    private final DataContract contract;
    private final ProtocolVersion protocol;

    private ReferenceChecks(State state, DataContract contract, ProtocolVersion protocol) {
        this.state = state;
        this.contract = contract;
        this.protocol = protocol;
    }

    static void check(State state, Document document, ProtocolVersion protocol) {
        ReferenceChecks checks = new ReferenceChecks(state, document.type().contract(), protocol);
        for (Reference reference : document.type().references()) {
            Object value = document.get(reference.path()).orElse(List.of());
            for (Object item : value instanceof List<?> list ? list : List.of(value)) {
                if (item instanceof Identifier id
                        && reference.mustExist()
                        && !checks.exists(reference.declaration(), id)) {
                    // The error's layout is known for three targets only.
                    String target = reference.target().keyword();
                    throw Refusal.late(
                            ErrorKind.REFERENCED_ENTITY_NOT_FOUND,
                            id,
                            Set.of("contract", "token").contains(target) ? target : "identity",
                            reference.path());
                }
            }
        }
    }

    private boolean exists(Value target, Identifier id) {
        if (target.get("anyOf").isPresent()) {
            return target.get("anyOf").get().asList().stream().anyMatch(each -> exists(each, id));
        }
        if (target.get("allOf").isPresent()) {
            return target.get("allOf").get().asList().stream().allMatch(each -> exists(each, id));
        }
        return switch (kind(target)) {
            case "identity", "identityPublicKey" -> state.hasIdentity(id);
            case "contract" -> state.contract(id).isPresent();
            case "token" -> new TokenStore(id).origin(state).isPresent();
            default -> documentExists(target, id);
        };
    }

    private boolean documentExists(Value target, Identifier id) {
        Object named = PropertyValues.convert(
                PropertyType.Scalar.IDENTIFIER, target.get("contractId").orElse(null));
        String type = target.get("documentType").flatMap(Value::asText).orElse("");
        return state.contract(named instanceof Identifier other ? other : contract.id())
                .filter(holder -> holder.documentSchemas().containsKey(type))
                .flatMap(holder -> new DocumentStore(holder.documentType(type), protocol).get(state, id))
                .isPresent();
    }

    private static String kind(Value target) {
        return target.get("type").flatMap(Value::asText).orElse("");
    }
}
