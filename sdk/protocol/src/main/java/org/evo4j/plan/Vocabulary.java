package org.evo4j.plan;

import static org.evo4j.plan.Shape.ANY;
import static org.evo4j.plan.Shape.BOOLEAN;
import static org.evo4j.plan.Shape.COUNT;
import static org.evo4j.plan.Shape.NAMES;
import static org.evo4j.plan.Shape.OBJECT;
import static org.evo4j.plan.Shape.TEXT;
import static org.evo4j.plan.Shape.integer;
import static org.evo4j.plan.Shape.oneOf;
import static org.evo4j.plan.Shape.text;

import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.Operation;
import org.evo4j.contract.PropertyType;
import org.evo4j.contract.PropertyValues;
import org.evo4j.value.Value;

/**
 * Every keyword of a document schema: where it goes, what it takes and which protocol brought it. Rules that relate
 * one keyword to another are in the checks.
 */
final class Vocabulary {
    private static final int MANY = Integer.MAX_VALUE;
    private static final long U16 = 0xffff;
    private static final long U32 = 0xffff_ffffL;
    private static final String[] OPERATIONS =
            Stream.of(Operation.values()).map(Operation::keyword).toArray(String[]::new);

    private static final Shape LOCAL_POINTER = Shape.when(
            value -> value.asText().filter(text -> text.startsWith("#")).isPresent(), "text that starts with #");

    /** The items of a typed array. */
    static final Keywords ITEM = StandardKeywords.ON_VALUES
            .optional(ANY, "type")
            .optional(ANY.list(1, MANY).distinct(), "enum")
            .optional(oneOf(true), "byteArray")
            .optional(integer(1, ProtocolVersion.MAX_FIELD_SIZE).since(14), "size")
            .optional(integer(1, U16).since(14), "maxBytes")
            .optional(TEXT.since(14), "distinctFrom")
            .optional(OBJECT.since(14), "refersTo");

    /** A property, or a shared definition. */
    static final Keywords PROPERTY = ITEM.optional(LOCAL_POINTER, "$id", "$ref")
            .optional(StandardKeywords.SIZE, "position", "minProperties", "maxProperties")
            .optional(ANY, "const")
            .optional(StandardKeywords.SCHEMA, "contains")
            .optional(ANY.list(0, MANY), "examples")
            .optional(BOOLEAN, "uniqueItems")
            .optional(NAMES, "required")
            .optional(
                    NAMES.byName().and(Shape.when(value -> !value.asMap().isEmpty(), "an object with a member")),
                    "dependentRequired")
            .optional(oneOf(false), "additionalProperties")
            .optional(OBJECT, "properties")
            .optional(OBJECT.since(14), "items", "encryptedFor")
            .optional(integer(1, U32).since(14), "requiredSince")
            .optional(
                    Keywords.NONE
                            .required(TEXT, "function")
                            .optional(TEXT.list(0, MANY), "params")
                            .since(14),
                    "generatedFrom");

    private static final Keywords CONTEST = Keywords.NONE
            .required(
                    (value, path, findings) -> integer(0, findings.protocol.schemaGeneration() >= 3 ? 1 : 0)
                            .check(value, path, findings),
                    "resolution")
            .optional(text(1, 256), "description")
            .optional(
                    Keywords.NONE
                            .required(text(1, 256), "field")
                            .required(text(1, 256).and(Patterns.OF_CONTEST), "regexPattern")
                            .list(1, MANY),
                    "fieldMatches");

    private static final Shape INDEXED_PROPERTY = oneOf("asc")
            .byName()
            .and(Shape.when(value -> value.asMap().size() == 1, "one property, such as {\"name\":\"asc\"}"));

    private static final Keywords INDEX = Keywords.NONE
            .required(text(1, 32), "name")
            .optional(INDEXED_PROPERTY.list(1, 10), "properties")
            .optional(BOOLEAN, "unique", "nullSearchable")
            .optional(CONTEST, "contested")
            .optional(
                    oneOf(true, false, "notCountable", "countable", "countableAllowingOffset")
                            .since(12),
                    "countable")
            .optional(text(1, 64).since(12), "summable", "averageable")
            .optional(BOOLEAN.since(12), "rangeCountable", "rangeSummable", "rangeAverageable")
            .optional(OBJECT.since(14), "timeRange", "integerRange")
            .optional(BOOLEAN.since(14), "preallocated", "outlivesDelete")
            .optional(
                    ANY.since(14),
                    "rankedCountable",
                    "rankedSummable",
                    "rankedAverageable",
                    "terminal",
                    "skipIfAbsent",
                    "summableOffCountIndex");

    private static final Keywords TOKEN_COST = Keywords.NONE
            .required(integer(0, U16), "tokenPosition")
            .required(integer(1, (1L << 48) - 1), "amount")
            .optional(Shape.when(value -> identifier(value).isPresent(), "an identifier"), "contractId")
            .optional(integer(0, 1), "effect")
            .optional(integer(0, 2), "gasFeesPaidBy")
            .optional(BOOLEAN.since(14), "optional");

    private static final Keywords ACTION_FEES = Keywords.NONE
            .optional(oneOf("feeMultiplier", "fixed"), "pricing")
            .optional(Keywords.NONE.optional(COUNT, "owner", "moderators"), OPERATIONS);

    private static final Shape DELETABLE = (value, path, findings) ->
            (value instanceof Value.Text ? oneOf("onlyWhenConsumed").since(14) : BOOLEAN).check(value, path, findings);

    /** The top of a document type. */
    static final Keywords DOCUMENT_TYPE = Keywords.NONE
            .required(oneOf("object"), "type")
            .required(OBJECT, "properties")
            .required(oneOf(false), "additionalProperties")
            .optional(
                    (value, path, findings) -> findings.error(
                            path, "is added by nodes; shared definitions go in the contract's schemaDefs"),
                    "$schema",
                    "$defs")
            .optional(TEXT, "description", "$comment")
            .optional(NAMES, "required")
            .optional(TEXT.list(0, MANY), "transient")
            .optional(StandardKeywords.SIZE, "minProperties", "maxProperties")
            .optional(NAMES.byName(), "dependentRequired")
            .optional(INDEX.list(1, 10), "indices")
            .optional(BOOLEAN, "documentsKeepHistory", "documentsMutable")
            .optional(DELETABLE, "canBeDeleted")
            .optional(integer(0, 1), "transferable", "tradeMode")
            .optional(
                    integer(0, 2),
                    "creationRestrictionMode",
                    "requiresIdentityEncryptionBoundedKey",
                    "requiresIdentityDecryptionBoundedKey")
            .optional(integer(1, 3), "signatureSecurityLevelRequirement")
            .optional(Keywords.NONE.optional(TOKEN_COST, OPERATIONS), "tokenCost")
            .optional(BOOLEAN.since(12), "documentsCountable", "rangeCountable", "rangeSummable", "rangeAverageable")
            .optional(text(1, 64).since(12), "documentsSummable", "documentsAverageable")
            .optional(BOOLEAN.since(13), "keepsTransferHistory", "keepsPurchaseHistory", "keepsPricingHistory")
            .optional(BOOLEAN.since(14), "indexOnly")
            .optional(integer(3_600, 31_536_000).since(14), "ttl")
            .optional(text(1, 64).list(1, 16).distinct().since(14), "entryPayload")
            .optional(ANY.list(0, MANY).since(14), "immutable")
            .optional(ACTION_FEES.since(14), "actionFees")
            .optional(
                    OBJECT.since(14),
                    "moderatorAbilities",
                    "retractedWhen",
                    "ownerRefersTo",
                    "creatorRefersTo",
                    "propertyConstraints",
                    "deleteConstraints")
            .optional(ANY.since(15), "private");

    /** What nodes check, up to protocol 11, of the further keywords at the top of a type. */
    static final Keywords OLD_DOCUMENT_TYPE =
            StandardKeywords.ALL.optional(text(3, 50).list(0, 20).distinct(), "keywords");

    private Vocabulary() {}

    /** Reads an identifier in any of the forms in which schemas hold one. */
    static Optional<Identifier> identifier(Value value) {
        return PropertyValues.convert(PropertyType.Scalar.IDENTIFIER, value) instanceof Identifier id
                ? Optional.of(id)
                : Optional.empty();
    }
}
