package org.evo4j.testkit.chain;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.evo4j.ProtocolVersion;
import org.evo4j.contract.DataContract;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.wire.TokenHistory;
import org.evo4j.value.Value;

/** The system contract in which the network records what was done with tokens. */
public final class HistoryContract {
    private static final Map<String, Object> ID = Map.of(
            "type",
            "array",
            "byteArray",
            true,
            "minItems",
            32,
            "maxItems",
            32,
            "contentMediaType",
            "application/x.dash.dpp.identifier");
    private static final Map<String, Object> NUMBER = Map.of("type", "integer", "minimum", 0);
    private static final Map<String, Object> CHOICE = Map.of("type", "integer", "minimum", 0, "maximum", 2);
    private static final Map<String, Object> BYTES = Map.of("type", "array", "byteArray", true, "minItems", 1);
    private static final Map<String, Object> TEXT = Map.of("type", "string", "maxLength", 2048);

    private static final String BY_DATE = "byDate tokenId $createdAt";
    private static final String BY_AMOUNT = "byAmount tokenId amount";
    private static final String BY_OWNER = "byOwnerId tokenId $ownerId $createdAt";
    private static final String BY_FROZEN = "byFrozenIdentityId tokenId frozenIdentityId $createdAt";

    static final DataContract CONTRACT = DataContract.builder()
            .id(TokenHistory.CONTRACT)
            .documentSchema(
                    "burn",
                    new Schema()
                            .required(ID, "burnFromId")
                            .required(NUMBER, "amount")
                            .optional(TEXT, "note")
                            .indexed(BY_DATE, BY_AMOUNT, BY_OWNER, "byBurnFromId tokenId burnFromId $createdAt"))
            .documentSchema(
                    "mint",
                    new Schema()
                            .required(ID, "recipientId")
                            .required(NUMBER, "amount")
                            .optional(TEXT, "note")
                            .indexed(BY_DATE, BY_AMOUNT, BY_OWNER, "byRecipientId tokenId recipientId $createdAt"))
            .documentSchema(
                    "transfer",
                    new Schema()
                            .required(NUMBER, "amount")
                            .required(ID, "toIdentityId")
                            .optional(BYTES, "encryptedPersonalNote", "encryptedSharedNote")
                            .optional(TEXT, "publicNote")
                            .optional(NUMBER, "senderKeyIndex", "recipientKeyIndex")
                            .optional(NUMBER, "rootEncryptionKeyIndex", "derivationEncryptionKeyIndex")
                            .indexed(
                                    BY_DATE,
                                    BY_AMOUNT,
                                    "from tokenId $ownerId $createdAt",
                                    "to tokenId toIdentityId $createdAt"))
            .documentSchema("freeze", freezing())
            .documentSchema("unfreeze", freezing())
            .documentSchema(
                    "destroyFrozenFunds",
                    new Schema()
                            .required(ID, "frozenIdentityId")
                            .required(NUMBER, "destroyedAmount")
                            .optional(TEXT, "note")
                            .indexed(BY_OWNER, "byAmount tokenId destroyedAmount", BY_FROZEN))
            .documentSchema(
                    "claim",
                    new Schema()
                            .required(CHOICE, "recipientType")
                            .required(ID, "recipientId")
                            .required(CHOICE, "distributionType")
                            .required(NUMBER, "amount")
                            .optional(TEXT, "note")
                            .indexed(BY_DATE, "byRecipient tokenId recipientId $createdAt", BY_AMOUNT))
            .documentSchema(
                    "emergencyAction",
                    new Schema()
                            .required(CHOICE, "action")
                            .optional(TEXT, "note")
                            .indexed(
                                    "byOwnerId tokenId $ownerId action $createdAt",
                                    "byAction tokenId action $createdAt"))
            .documentSchema(
                    "configUpdate",
                    new Schema()
                            .required(NUMBER, "changeItemType")
                            .required(BYTES, "changeItem")
                            .optional(TEXT, "note")
                            .indexed(
                                    "byOwnerId tokenId $ownerId changeItemType $createdAt",
                                    "byChangeItemType tokenId changeItemType $createdAt"))
            .documentSchema(
                    "directPurchase",
                    new Schema()
                            .required(NUMBER, "tokenAmount", "purchaseCost")
                            .indexed(
                                    BY_DATE,
                                    "byOwnerIdForToken tokenId $ownerId $createdAt",
                                    "byOwnerId $ownerId $createdAt",
                                    "byPurchaseCost purchaseCost",
                                    "byTokenAmount tokenId tokenAmount $createdAt"))
            .documentSchema(
                    "directPricing",
                    new Schema()
                            .optional(BYTES, "priceSchedule")
                            .optional(TEXT, "note")
                            .indexed(BY_DATE))
            .build();

    private HistoryContract() {}

    public static DocumentStore store(TokenOperation operation, ProtocolVersion protocol) {
        return new DocumentStore(CONTRACT.documentType(operation.historyType()), protocol);
    }

    private static Value freezing() {
        return new Schema()
                .required(ID, "frozenIdentityId")
                .optional(TEXT, "note")
                .indexed(BY_OWNER, BY_FROZEN);
    }

    /** A type that only the network writes. Its properties take their positions in order, after {@code tokenId}. */
    private static final class Schema {
        private final Map<String, Object> properties = new LinkedHashMap<>();
        private final List<String> required = new ArrayList<>(List.of("$createdAt", "$createdAtBlockHeight"));

        Schema() {
            required(ID, "tokenId");
        }

        Schema required(Map<String, Object> type, String... names) {
            required.addAll(List.of(names));
            return optional(type, names);
        }

        Schema optional(Map<String, Object> type, String... names) {
            for (String name : names) {
                Map<String, Object> property = new TreeMap<>(type);
                property.put("position", properties.size());
                properties.put(name, property);
            }
            return this;
        }

        /** An index is its name and then its properties, with spaces between. */
        Value indexed(String... indexes) {
            return Value.of(new TreeMap<>(Map.of(
                    "type",
                    "object",
                    "documentsMutable",
                    false,
                    "canBeDeleted",
                    false,
                    "creationRestrictionMode",
                    2,
                    "properties",
                    properties,
                    "required",
                    required,
                    "additionalProperties",
                    false,
                    "indices",
                    Stream.of(indexes).map(Schema::index).toList())));
        }

        private static Map<String, Object> index(String text) {
            List<String> words = List.of(text.split(" "));
            return new TreeMap<>(Map.of(
                    "name",
                    words.get(0),
                    "properties",
                    words.stream().skip(1).map(name -> Map.of(name, "asc")).toList()));
        }
    }
}
