package org.evo4j.plan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.Violation;
import org.evo4j.codec.Fields;
import org.evo4j.contract.ContractConfig;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Reference;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** Turns a contract as its author wrote it into what a network of one protocol takes, and notes each change. */
final class Translation {
    private static final String SIZED = "sizedIntegerTypes";

    private final ProtocolVersion protocol;
    private final List<String> notes = new ArrayList<>();

    Translation(ProtocolVersion protocol) {
        this.protocol = protocol;
    }

    List<String> notes() {
        return List.copyOf(notes);
    }

    DataContract forCreate(DataContract contract) {
        if (isAssigned(contract.id())) {
            note("/id", contract.id() + " is not used: a new contract gets its id from its signer and nonce");
        }
        if (isAssigned(contract.ownerId())) {
            note("/ownerId", "the identity that signs becomes the owner, whether or not it is " + contract.ownerId());
            if (groupsOrTokensName(contract, contract.ownerId())) {
                note("/ownerId", "groups and tokens that name " + contract.ownerId() + " go on naming it");
            }
        }
        if (contract.version() != 1) {
            note("/version", "set to 1, as for every new contract");
        }
        Map<String, Value> schemas = new LinkedHashMap<>(contract.documentSchemas());
        schemas.replaceAll((name, schema) -> eachTokenCost(schema, cost -> withoutOwnId(cost, contract, name)));
        return translate(
                contract.toBuilder().version(1).documentSchemas(schemas).build());
    }

    DataContract forUpdate(DataContract current, DataContract given) {
        DataContract next = given;
        if (isAnothersFile(given, current)) {
            note("", "the id, owner and version given are not this contract's, so they are replaced");
            next = given.toBuilder()
                    .id(isAssigned(given.id()) ? current.id() : given.id())
                    .ownerId(current.ownerId())
                    .version(1)
                    .build();
        }
        DataContract.Builder update = next.toBuilder().config(keptConfig(current.config(), next.config()));
        if (next.id().equals(DataContract.UNASSIGNED)) {
            update.id(current.id());
            if (holdsOnlySchemas(next) && !holdsOnlySchemas(current)) {
                note(
                        "",
                        "only document schemas were given, so definitions, groups, tokens, keywords and description are kept");
                update.definitions(current.definitions())
                        .groups(current.groups())
                        .tokens(current.tokens())
                        .keywords(current.keywords())
                        .description(current.description().orElse(null));
            }
        }
        if (next.ownerId().equals(DataContract.UNASSIGNED)) {
            update.ownerId(current.ownerId());
        }
        if (next.version() == 1 || next.version() == current.version()) {
            note("/version", "raised to " + (current.version() + 1));
            update.version(current.version() + 1);
        }
        return translate(update.build());
    }

    DataContract translate(DataContract contract) {
        contract.readingNotes().forEach(note -> note(note.path(), note.message()));
        Map<String, Value> definitions = new LinkedHashMap<>(contract.definitions());
        definitions.replaceAll((name, schema) -> references(schema, Schemas.definitionPath(name)));
        Map<String, Value> schemas = new LinkedHashMap<>(contract.documentSchemas());
        schemas.replaceAll((name, schema) -> tokenContracts(references(schema, Schemas.typePath(name))));
        return contract.toBuilder()
                .format(1)
                .moments(Map.of())
                .config(layout(contract.config()))
                .definitions(definitions)
                .documentSchemas(schemas)
                .build();
    }

    private static boolean groupsOrTokensName(DataContract contract, Identifier identity) {
        return Stream.of("groups", "tokens")
                .map(contract.toMap()::get)
                .anyMatch(part -> Json.write(part).contains(identity.toString()));
    }

    private static boolean isAssigned(Identifier id) {
        return !id.equals(DataContract.UNASSIGNED);
    }

    /** Another id alone is more likely a mix-up between two of the owner's contracts, which the check refuses. */
    private static boolean isAnothersFile(DataContract given, DataContract current) {
        boolean otherOwner = isAssigned(given.ownerId())
                ? !given.ownerId().equals(current.ownerId())
                : given.readingNotes().stream().anyMatch(note -> note.path().equals("/ownerId"));
        return otherOwner && !given.id().equals(current.id());
    }

    private static boolean holdsOnlySchemas(DataContract contract) {
        return contract.definitions().isEmpty()
                && contract.groups().isEmpty()
                && contract.tokens().isEmpty()
                && contract.keywords().isEmpty()
                && contract.description().isEmpty();
    }

    /** A default may just mean that nothing was said. Any other value was meant, so it stays for the check to judge. */
    private ContractConfig keptConfig(ContractConfig current, ContractConfig given) {
        Map<String, Value> defaults = ContractConfig.defaults().toJson().asMap();
        Map<String, Value> wanted = settings(given);
        Map<String, Value> kept = settings(current);
        for (String key : Schemas.keys(kept, wanted)) {
            Value value = wanted.get(key);
            if (Schemas.same(value, kept.get(key))) {
                continue;
            }
            if (value == null || key.equals(SIZED) || Schemas.same(value, defaults.get(key))) {
                note("/config/" + key, "kept as published");
            } else {
                kept.put(key, value);
            }
        }
        return config(kept, Math.max(1, current.version()));
    }

    private ContractConfig layout(ContractConfig config) {
        int layout = Math.max(1, Math.min(config.version(), protocol.contractConfigVersion()));
        return layout == config.version() ? config : config(settings(config), layout);
    }

    /** The oldest layout has no say on sized integers and means no, which is not the default of the newer ones. */
    private static Map<String, Value> settings(ContractConfig config) {
        Map<String, Value> settings = new LinkedHashMap<>(config.toJson().asMap());
        settings.remove(Fields.VERSION);
        settings.put(SIZED, Value.of(config.sizedIntegerTypes()));
        return settings;
    }

    private static ContractConfig config(Map<String, Value> settings, int layout) {
        settings.put(Fields.VERSION, Value.of(settings.containsKey("moderation") ? 2 : layout));
        return ContractConfig.fromJson(Value.of(settings));
    }

    private Value references(Value schema, String path) {
        if (!(schema instanceof Value.Struct)) {
            return schema;
        }
        Map<String, Value> keywords = new LinkedHashMap<>(schema.asMap());
        keywords.computeIfPresent("items", (key, items) -> references(items, path + "/items"));
        keywords.computeIfPresent(
                "properties",
                (key, all) -> eachMember(
                        all, (name, member) -> references(member, Pointers.child(path + "/properties", name))));
        Value declaration = keywords.get("refersTo");
        if (declaration != null && declaration.get("mustExist").orElse(null) instanceof Value.Bool mustExist) {
            // A misplaced or misspelt reference stays, so that the check reports it.
            boolean sound = Schemas.isIdentifier(schema)
                    && Reference.Target.of(Schemas.text(declaration, "type")) != Reference.Target.OTHER;
            if (!mustExist.value() && sound) {
                keywords.remove("refersTo");
                note(
                        path + "/refersTo",
                        "left out: mustExist is false, and nodes check every reference that is declared");
            } else {
                Map<String, Value> rest = new LinkedHashMap<>(declaration.asMap());
                rest.remove("mustExist");
                keywords.put("refersTo", Value.of(rest));
                note(
                        path + "/refersTo/mustExist",
                        "left out: nodes do not know it, and always check that the target exists");
            }
        }
        return Value.of(keywords);
    }

    /** JSON shows the id in a token cost as base58, but nodes take only its bytes. */
    private static Value tokenContracts(Value schema) {
        return eachTokenCost(
                schema,
                cost -> eachMember(
                        cost,
                        (key, value) -> key.equals("contractId") && value instanceof Value.Text
                                ? Vocabulary.identifier(value).map(Value::of).orElse(value)
                                : value));
    }

    /** The file's id is not the one that the contract will get, and nodes want none for a contract's own token. */
    private Value withoutOwnId(Value cost, DataContract contract, String type) {
        boolean own = cost.get("contractId").flatMap(Vocabulary::identifier).equals(Optional.of(contract.id()))
                && contract.tokens()
                        .containsKey(Schemas.integer(cost, "tokenPosition")
                                .orElse(-1L)
                                .intValue());
        if (!own) {
            return cost;
        }
        note(Schemas.typePath(type) + "/tokenCost", "contractId is left out, since it names this contract's own token");
        Map<String, Value> rest = new LinkedHashMap<>(cost.asMap());
        rest.remove("contractId");
        return Value.of(rest);
    }

    private static Value eachTokenCost(Value schema, UnaryOperator<Value> change) {
        return eachMember(
                schema,
                (keyword, costs) -> keyword.equals("tokenCost")
                        ? eachMember(costs, (operation, cost) -> change.apply(cost))
                        : costs);
    }

    private static Value eachMember(Value object, BiFunction<String, Value, Value> change) {
        if (!(object instanceof Value.Struct)) {
            return object;
        }
        Map<String, Value> members = new LinkedHashMap<>(object.asMap());
        members.replaceAll(change);
        return Value.of(members);
    }

    private void note(String path, String message) {
        notes.add(new Violation(path, message).toString());
    }
}
