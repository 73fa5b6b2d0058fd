package org.evo4j.contract;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.document.Document;
import org.evo4j.document.RecordMismatchException;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** One kind of document in a contract: its properties, indexes and options. Immutable. */
public final class DocumentType {
    private final DataContract contract;
    private final String name;
    private final Value schema;
    private final Map<String, Value> keywords;
    private final PropertyType.Struct body;
    private final List<Index> indexes;
    private final List<Reference> references;
    private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();
    private final boolean mutable;
    private final boolean transferable;
    private final boolean tradeable;
    private final boolean hasRevision;

    DocumentType(DataContract contract, String name, Value schema) {
        this.contract = contract;
        this.name = name;
        this.schema = schema;
        keywords = schema.asMap();
        PropertyReader reader = new PropertyReader(contract, name, schema);
        body = reader.read();
        references = reader.references();
        indexes = schema.get("indices").stream()
                .flatMap(list -> list.asList().stream())
                .map(Index::read)
                .toList();
        mutable = flag("documentsMutable").orElse(contract.config().flag("documentsMutableContractDefault"));
        transferable = number("transferable").orElse(0L) == 1;
        tradeable = number("tradeMode").orElse(0L) == 1;
        hasRevision = mutable
                || transferable
                || tradeable
                || schema.get("moderatorAbilities")
                        .flatMap(abilities -> abilities.get("changeFields"))
                        .filter(fields -> !fields.asList().isEmpty())
                        .isPresent();
    }

    /**
     * Returns a document that is yet to be created, so it has no id. The schema decides what each value becomes: an
     * integer may be of any Java integer type, bytes a {@code byte[]} or {@link Bytes}, and an identifier an {@link
     * Identifier} or its base58 text. A {@code null} value means absent. Values are validated when a write is prepared.
     */
    public Document newDocument(Identifier ownerId, Map<String, ?> properties) {
        return Document.builder(this, ownerId).properties(properties).build();
    }

    /**
     * Returns a document that is yet to be created, with a record's components as its properties. See {@link
     * Document#as} for the types that they may have.
     *
     * @throws RecordMismatchException if a component names no property
     */
    public Document newDocument(Identifier ownerId, Record properties) {
        return Document.builder(this, ownerId).properties(properties).build();
    }

    /** Returns the contract, at the version that this type was read from. */
    public DataContract contract() {
        return contract;
    }

    /** Returns the name. */
    @JsonValue
    public String name() {
        return name;
    }

    /** Returns the schema as published, with the keywords that evo4j does not know. */
    public Value schema() {
        return schema;
    }

    /** Returns the top-level properties by position. */
    public List<Property> properties() {
        return body.members();
    }

    /** Returns the top-level properties as one object. */
    public PropertyType.Struct body() {
        return body;
    }

    /** Returns the property at a dotted path such as {@code address.city}. */
    public Optional<Property> property(String path) {
        Optional<Property> found = Optional.empty();
        PropertyType level = body;
        for (String step : path.split("\\.", -1)) {
            found = level instanceof PropertyType.Struct struct ? struct.member(step) : Optional.empty();
            if (found.isEmpty()) {
                break;
            }
            level = found.get().type();
        }
        return found;
    }

    /** Whether the schema's top-level {@code required} lists the name, which may be a system field's. */
    public boolean requires(String name) {
        return keyword("required")
                .filter(names -> names.asList().contains(new Value.Text(name)))
                .isPresent();
    }

    /** Returns the indexes in the schema's order. */
    public List<Index> indexes() {
        return indexes;
    }

    /** Returns what its identifiers point at, nested ones and the items of arrays included. */
    public List<Reference> references() {
        return references;
    }

    /** Whether nodes keep every revision. */
    public boolean documentsKeepHistory() {
        return flag("documentsKeepHistory").orElse(contract.config().flag("documentsKeepHistoryContractDefault"));
    }

    /** Whether documents can be replaced. */
    public boolean documentsMutable() {
        return mutable;
    }

    /** Whether owners can delete their documents. */
    public boolean canBeDeleted() {
        // The one value that is not a boolean, "onlyWhenConsumed", leaves owners no delete.
        return keyword("canBeDeleted")
                .map(value -> value.asBoolean().orElse(false))
                .orElse(contract.config().flag("documentsCanBeDeletedContractDefault"));
    }

    /** Whether documents can be given to another identity. */
    public boolean transferable() {
        return transferable;
    }

    /** Returns how documents are sold. */
    public TradeMode tradeMode() {
        return tradeable ? TradeMode.DIRECT_PURCHASE : TradeMode.NONE;
    }

    /** Returns who may create documents. */
    public CreationRestriction creationRestrictionMode() {
        return option("creationRestrictionMode", CreationRestriction.values()).orElse(CreationRestriction.ANYONE);
    }

    /** Returns what is asked of encryption keys that identities bind to this type. */
    public Optional<KeyRequirement> requiresIdentityEncryptionBoundedKey() {
        return option("requiresIdentityEncryptionBoundedKey", KeyRequirement.values());
    }

    /** Returns what is asked of decryption keys that identities bind to this type. */
    public Optional<KeyRequirement> requiresIdentityDecryptionBoundedKey() {
        return option("requiresIdentityDecryptionBoundedKey", KeyRequirement.values());
    }

    /** Returns the weakest level of key that may sign for these documents. */
    public SecurityLevel signatureSecurityLevelRequirement() {
        return option("signatureSecurityLevelRequirement", SecurityLevel.values())
                .orElse(SecurityLevel.HIGH);
    }

    /** Returns the tokens that an operation costs. */
    public Optional<TokenCost> tokenCost(Operation operation) {
        return keyword("tokenCost")
                .flatMap(costs -> costs.get(operation.keyword()))
                .map(TokenCost::read);
    }

    /** Returns the credits that the type charges for an operation. */
    public Optional<ActionFee> actionFee(Operation operation) {
        return keyword("actionFees").flatMap(fees -> ActionFee.read(fees, operation));
    }

    /** Whether stored documents carry a revision. */
    public boolean hasRevision() {
        return hasRevision;
    }

    /** Whether documents exist only as index entries, so that a lookup by id finds nothing. */
    public boolean indexOnly() {
        return flag("indexOnly").orElse(false);
    }

    /** Whether a document can be absent without a delete by an owner: by expiry, moderation or a contest, or because the create of another document consumes it. */
    public boolean documentsCanVanish() {
        return keyword("ttl").isPresent()
                || keyword("canBeDeleted").flatMap(Value::asText).isPresent()
                || keyword("moderatorAbilities").isPresent()
                || contract.config().moderated()
                || indexOnly()
                || indexes.stream().anyMatch(Index::contested)
                || derived(Consumption.class, Consumption::of).possible();
    }

    /** Returns something costly that follows from this type, making it on first use. Not public API. */
    public <T> T derived(Class<T> kind, Function<DocumentType, T> maker) {
        Object known = derived.get(kind);
        if (known == null) {
            // A maker may ask for another kind, which computeIfAbsent forbids.
            T made = maker.apply(this);
            known = Objects.requireNonNullElse(derived.putIfAbsent(kind, made), made);
        }
        return kind.cast(known);
    }

    private Optional<Value> keyword(String keyword) {
        return Optional.ofNullable(keywords.get(keyword));
    }

    private Optional<Boolean> flag(String keyword) {
        return keyword(keyword).flatMap(Value::asBoolean);
    }

    private Optional<Long> number(String keyword) {
        return PropertyReader.integer(schema, keyword);
    }

    private <T> Optional<T> option(String keyword, T[] choices) {
        return number(keyword).map(choice -> {
            if (choice < 0 || choice >= choices.length) {
                throw new UpgradeRequiredException(keyword + " " + choice);
            }
            return choices[choice.intValue()];
        });
    }

    /** Whether both are the same type of the same contract, at any version. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DocumentType that
                && name.equals(that.name)
                && contract.id().equals(that.contract.id());
    }

    @Override
    public int hashCode() {
        return 31 * name.hashCode() + contract.id().hashCode();
    }

    /** Returns the name. */
    @Override
    public String toString() {
        return Json.printable(name);
    }

    /** How documents are sold. */
    public enum TradeMode {
        NONE,
        DIRECT_PURCHASE
    }

    /** Who may create documents. */
    public enum CreationRestriction {
        ANYONE,
        OWNER_ONLY,
        NO_ONE
    }

    /** How many keys an identity may bind to a type. */
    public enum KeyRequirement {
        UNIQUE,
        MULTIPLE,
        MULTIPLE_WITH_LATEST
    }
}
