package org.evo4j.consensus;

import static org.evo4j.codec.Layout.I64;
import static org.evo4j.codec.Layout.ID;
import static org.evo4j.codec.Layout.TEXT;
import static org.evo4j.codec.Layout.U16;
import static org.evo4j.codec.Layout.U32;
import static org.evo4j.codec.Layout.U64;
import static org.evo4j.codec.Layout.U8;
import static org.evo4j.codec.Layout.VALUE;

import java.util.List;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.Fields;
import org.evo4j.codec.Layout;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.token.wire.TokenLayouts;
import org.evo4j.value.Value;

/** The fields of each consensus error. Where the rest of a layout is not known, the leading ones. */
final class ErrorLayouts {
    private static final Layout BYTES = new Layout(
            ByteReader::bytes,
            (out, value, path) -> out.bytes(
                    value instanceof Value.Binary binary
                            ? binary.value()
                            : Layout.identifier(value, path).bytes()));
    /** In hex, as an address is in JSON. */
    private static final Layout ADDRESS = new Layout(
            in -> in.bytes(PlatformAddress.SIZE).toHex(),
            (out, value, path) -> out.raw(
                    PlatformAddress.of(Bytes.fromHex(value.asText().orElse("")).toArray())
                            .bytes()));

    private static final Layout ADDRESS_STATES = Fields.of(ADDRESS, "address")
            .and(U32, "nonce")
            .and(U64, "balance")
            .layout()
            .list();
    private static final Layout NUMBERS = U32.list();
    private static final Layout TEXTS = TEXT.list();
    private static final Layout POLL = Fields.of(ID, "contractId")
            .and(TEXT, "documentType", "index")
            .and(VALUE.list(), "values")
            .layout();
    private static final Layout TOKEN = Fields.of(ID.optional(), "contractId")
            .and(U16, "position")
            .and(ID, "tokenId")
            .layout();
    private static final Layout FEE = Fields.of(U64, "owner", "moderators")
            .and(Layout.names("fee pricing", "multiplier", "fixed"), "pricing")
            .layout();
    private static final Layout TARGET = Layout.names("reference target", "identity", "contract", "token");
    private static final Layout NONCE_REASON = Fields.variants(
            "nonce reason",
            List.of(
                    Map.entry("invalid", Fields.NONE),
                    Map.entry("tooFarInFuture", Fields.NONE),
                    Map.entry("tooFarInPast", Fields.NONE),
                    Map.entry("alreadyPresentAtTip", Fields.NONE),
                    Map.entry("alreadyPresentInPast", Fields.of(U64, "distance"))));

    private static final Layout MOMENT = Fields.variants(
            "moment",
            List.of(
                    Map.entry("block", Fields.of(U64, "at")),
                    Map.entry("time", Fields.of(U64, "at")),
                    Map.entry("epoch", Fields.of(U16, "at"))));

    private ErrorLayouts() {}

    static Fields of(ErrorKind kind) {
        return switch (kind) {
            case UNSUPPORTED_VERSION -> Fields.of(U16, "received", "least", "greatest");
            case SERIALIZED_OBJECT_PARSING,
                    VALUE,
                    INVALID_CONTRACT_STRUCTURE,
                    INVALID_DOCUMENT_TRANSITION_ACTION,
                    INVALID_STATE_TRANSITION_SIGNATURE,
                    SIGNATURE_SHOULD_NOT_BE_PRESENT,
                    BASIC_ECDSA,
                    BASIC_BLS,
                    OVERFLOW -> Fields.of(TEXT, "text");
            case JSON_SCHEMA ->
                Fields.of(TEXT, "summary", "keyword", "instancePath", "schemaPath")
                        .and(VALUE, "parameters")
                        .and(TEXT, "propertyName");
            case INVALID_DATA_CONTRACT_ID -> Fields.of(BYTES, "expectedId", "sentId");
            case INVALID_DATA_CONTRACT_VERSION -> Fields.of(U32, "expectedVersion", "sentVersion");
            case INCOMPATIBLE_DOCUMENT_TYPE_SCHEMA -> Fields.of(TEXT, "documentType", "operation", "path");
            case DATA_CONTRACT_NOT_PRESENT,
                    DATA_CONTRACT_ALREADY_PRESENT,
                    CONTRACT_HAS_NO_TOKENS,
                    DATA_CONTRACT_IS_READONLY,
                    DATA_CONTRACT_NOT_FOUND,
                    DATA_CONTRACT_BOUNDS_NOT_PRESENT -> Fields.of(ID, "contractId");
            case INVALID_TOKEN_ID, INVALID_ACTION_ID, INVALID_DOCUMENT_TRANSITION_ID ->
                Fields.of(ID, "expectedId", "sentId");
            case INVALID_DOCUMENT_TYPE -> Fields.of(TEXT, "documentType").and(ID, "contractId");
            case MAX_DOCUMENTS_TRANSITIONS_EXCEEDED -> Fields.of(U16, "limit");
            case NONCE_OUT_OF_BOUNDS -> Fields.of(U64, "nonce");
            case DOCUMENT_CREATION_NOT_ALLOWED ->
                Fields.of(ID, "contractId").and(TEXT, "documentType").and(U32, "mode");
            case DOCUMENT_FIELD_MAX_SIZE_EXCEEDED -> Fields.of(TEXT, "field").and(U64, "size", "limit");
            case STATE_TRANSITION_MAX_SIZE_EXCEEDED -> Fields.of(U64, "size", "limit");
            case IDENTITY_NOT_FOUND,
                    IDENTITY_ALREADY_EXISTS,
                    RECIPIENT_IDENTITY_DOES_NOT_EXIST,
                    IDENTITY_TO_FREEZE_DOES_NOT_EXIST,
                    NEW_TOKENS_DESTINATION_IDENTITY_DOES_NOT_EXIST,
                    NEW_AUTHORIZED_ACTION_TAKER_IDENTITY_DOES_NOT_EXIST,
                    TOKEN_TRANSFER_RECIPIENT_IDENTITY_NOT_EXIST,
                    MISSING_TRANSFER_KEY,
                    NO_TRANSFER_KEY_FOR_CORE_WITHDRAWAL_AVAILABLE -> Fields.of(ID, "identityId");
            case INVALID_IDENTITY_PUBLIC_KEY_TYPE -> Fields.of(U32, "keyType");
            case MISSING_PUBLIC_KEY,
                    PUBLIC_KEY_IS_DISABLED,
                    IDENTITY_PUBLIC_KEY_IS_DISABLED,
                    DISABLING_KEY_ID_ALSO_BEING_ADDED_IN_SAME_TRANSITION -> Fields.of(U32, "keyId");
            case INVALID_SIGNATURE_PUBLIC_KEY_SECURITY_LEVEL ->
                Fields.of(U32, "level").and(NUMBERS, "allowedLevels");
            case WRONG_PUBLIC_KEY_PURPOSE,
                    INVALID_SIGNATURE_PUBLIC_KEY_PURPOSE,
                    INVALID_KEY_PURPOSE_FOR_CONTRACT_BOUNDS ->
                Fields.of(U32, "purpose").and(NUMBERS, "allowedPurposes");
            case PUBLIC_KEY_SECURITY_LEVEL_NOT_MET -> Fields.of(U32, "level", "requiredLevel");
            case BALANCE_IS_NOT_ENOUGH -> Fields.of(U64, "balance", "required");
            case DATA_CONTRACT_CONFIG_UPDATE -> Fields.of(ID, "contractId").and(TEXT, "text");
            case DATA_CONTRACT_UPDATE_PERMISSION -> Fields.of(ID, "contractId", "identityId");
            case DOCUMENT_ALREADY_PRESENT,
                    DOCUMENT_NOT_FOUND,
                    DOCUMENT_TIMESTAMPS_MISMATCH,
                    DOCUMENT_TIMESTAMPS_ARE_EQUAL,
                    DOCUMENT_NOT_FOR_SALE,
                    DOCUMENT_CONTEST_DOCUMENT_WITH_SAME_ID_ALREADY_PRESENT -> Fields.of(ID, "documentId");
            case DOCUMENT_OWNER_ID_MISMATCH -> Fields.of(ID, "documentId", "sentOwnerId", "storedOwnerId");
            case DOCUMENT_TIMESTAMP_WINDOW_VIOLATION ->
                Fields.of(TEXT, "timestamp").and(ID, "documentId").and(I64, "time", "windowStart", "windowEnd");
            case DUPLICATE_UNIQUE_INDEX -> Fields.of(ID, "documentId").and(TEXTS, "properties");
            case INVALID_DOCUMENT_REVISION ->
                Fields.of(ID, "documentId")
                        .and(U64.optional(), "storedRevision")
                        .and(U64, "sentRevision");
            case DOCUMENT_INCORRECT_PURCHASE_PRICE ->
                Fields.of(ID, "documentId").and(U64, "offeredPrice", "actualPrice");
            case DOCUMENT_CONTEST_CURRENTLY_LOCKED, DOCUMENT_CONTEST_NOT_JOINABLE -> Fields.of(POLL, "poll");
            case DOCUMENT_CONTEST_IDENTITY_ALREADY_CONTESTANT ->
                Fields.of(POLL, "poll").and(ID, "identityId");
            case DOCUMENT_CONTEST_NOT_PAID_FOR -> Fields.of(ID, "documentId").and(U64, "required", "paid");
            case TOKEN_ALREADY_PAUSED, TOKEN_NOT_PAUSED, TOKEN_NOT_TRANSFERABLE, REQUIRED_TOKEN_PAYMENT_INFO_NOT_SET ->
                Fields.of(ID, "tokenId").and(TEXT, "action");
            case IDENTITY_HAS_NOT_AGREED_TO_PAY_REQUIRED_TOKEN_AMOUNT ->
                Fields.of(ID, "tokenId")
                        .and(U64, "required")
                        .and(U64.optional(), "leastOffer", "greatestOffer")
                        .and(TEXT, "action");
            case IDENTITY_TRYING_TO_PAY_WITH_WRONG_TOKEN -> Fields.of(TOKEN, "expected", "sent");
            case DOCUMENT_CONTEST_INDEX_MISMATCH -> Fields.of(ID, "documentId").and(TEXT, "expectedIndex", "sentIndex");
            case DOCUMENT_CONTEST_NOT_REQUIRED -> Fields.of(ID, "documentId").and(TEXT, "sentIndex");
            case REFERENCED_ENTITY_NOT_FOUND ->
                Fields.of(ID, "entityId").and(TARGET, "target").and(TEXT, "path");
            case DOCUMENT_ACTION_FEE_AGREEMENT_NOT_SET ->
                Fields.of(TEXT, "documentType", "action").and(FEE, "declared");
            case DOCUMENT_ACTION_FEE_AGREEMENT_MISMATCH ->
                Fields.of(TEXT, "documentType", "action").and(FEE, "declared", "agreed");
            case DOCUMENT_ACTION_FEE_MULTIPLIER_NOT_TOLERATED ->
                Fields.of(TEXT, "documentType", "action")
                        .and(U64, "knownPermille")
                        .and(U16, "tolerancePercent")
                        .and(U64, "currentPermille");
            case INVALID_IDENTITY_NONCE ->
                Fields.of(ID, "identityId")
                        .and(U64.optional(), "storedNonce")
                        .and(U64, "sentNonce")
                        .and(NONCE_REASON, "reason");
            case IDENTITY_INSUFFICIENT_BALANCE -> Fields.of(ID, "identityId").and(U64, "balance", "required");
            case DOCUMENT_TYPE_UPDATE -> Fields.of(ID, "contractId").and(TEXT, "documentType", "text");
            case DATA_TRIGGER_CONDITION, DATA_TRIGGER_EXECUTION ->
                Fields.of(ID, "contractId", "documentId").and(TEXT, "text");
            case DATA_TRIGGER_INVALID_RESULT -> Fields.of(ID, "contractId", "documentId");
            case IDENTITY_DOES_NOT_HAVE_ENOUGH_TOKEN_BALANCE ->
                Fields.of(ID, "tokenId", "identityId")
                        .and(U64, "required", "balance")
                        .and(TEXT, "action");
            case DUPLICATED_IDENTITY_PUBLIC_KEY_BASIC,
                    DUPLICATED_IDENTITY_PUBLIC_KEY_ID_BASIC,
                    DUPLICATED_IDENTITY_PUBLIC_KEY_STATE,
                    DUPLICATED_IDENTITY_PUBLIC_KEY_ID_STATE,
                    MISSING_IDENTITY_PUBLIC_KEY_IDS -> Fields.of(NUMBERS, "keyIds");
            case INVALID_IDENTITY_PUBLIC_KEY_SECURITY_LEVEL ->
                Fields.of(U32, "keyId", "purpose", "level").and(TEXT, "allowedLevels");
            case MASTER_PUBLIC_KEY_UPDATE -> Fields.of(U64, "added", "disabled").and(TEXT, "text");
            case MAX_IDENTITY_PUBLIC_KEY_LIMIT_REACHED -> Fields.of(U64, "limit");
            case IDENTITY_PUBLIC_KEY_ALREADY_EXISTS_FOR_UNIQUE_CONTRACT_BOUNDS ->
                Fields.of(ID, "identityId", "contractId").and(U32, "purpose", "sentKeyId", "storedKeyId");
            case INVALID_IDENTITY_REVISION -> Fields.of(ID, "identityId").and(U64, "storedRevision");
            case INVALID_CREDIT_WITHDRAWAL_TRANSITION_OUTPUT_SCRIPT -> Fields.of(BYTES, "script");
            case WITHDRAWAL_OUTPUT_SCRIPT_NOT_ALLOWED_WHEN_SIGNING_WITH_OWNER_KEY ->
                Fields.of(BYTES, "script").and(U32, "keyId");
            case INVALID_CREDIT_WITHDRAWAL_TRANSITION_CORE_FEE -> Fields.of(U32, "coreFeePerByte", "least");
            case NOT_IMPLEMENTED_CREDIT_WITHDRAWAL_TRANSITION_POOLING -> Fields.of(U8, "pooling");
            case INVALID_IDENTITY_CREDIT_WITHDRAWAL_TRANSITION_AMOUNT -> Fields.of(U64, "amount", "least", "greatest");
            case INVALID_IDENTITY_CREDIT_TRANSFER_AMOUNT, INPUT_BELOW_MINIMUM, OUTPUT_BELOW_MINIMUM ->
                Fields.of(U64, "amount", "least");
            case TRANSITION_OVER_MAX_INPUTS, TRANSITION_OVER_MAX_OUTPUTS -> Fields.of(U16, "count", "limit");
            case INPUT_WITNESS_COUNT_MISMATCH -> Fields.of(U16, "inputs", "witnesses");
            case FEE_STRATEGY_INDEX_OUT_OF_BOUNDS -> Fields.of(TEXT, "step").and(U16, "index", "count");
            case FEE_STRATEGY_TOO_MANY_STEPS -> Fields.of(U8, "count", "limit");
            case INPUT_OUTPUT_BALANCE_MISMATCH -> Fields.of(U64, "inputSum", "outputSum");
            case INPUTS_NOT_LESS_THAN_OUTPUTS -> Fields.of(U64, "inputSum", "outputSum", "leastDifference");
            case ADDRESS_DOES_NOT_EXIST -> Fields.of(ADDRESS, "address");
            case ADDRESS_NOT_ENOUGH_FUNDS -> Fields.of(ADDRESS, "address").and(U64, "balance", "required");
            case ADDRESSES_NOT_ENOUGH_FUNDS ->
                Fields.of(ADDRESS_STATES, "addresses").and(U64, "required");
            case ADDRESS_INVALID_NONCE -> Fields.of(ADDRESS, "address").and(U32, "sentNonce", "expectedNonce");
            case GROUP_ACTION_NOT_ALLOWED_ON_TRANSITION -> Fields.of(TEXT, "action");
            case INVALID_TOKEN_POSITION, INVALID_GROUP_POSITION ->
                Fields.of(U16.optional(), "greatestPosition").and(U16, "position");
            case DESTINATION_IDENTITY_FOR_TOKEN_MINTING_NOT_SET,
                    CHOOSING_TOKEN_MINT_RECIPIENT_NOT_ALLOWED,
                    TOKEN_IS_PAUSED,
                    TOKEN_NOT_FOR_DIRECT_SALE -> Fields.of(ID, "tokenId");
            case TOKEN_TRANSFER_TO_OURSELF -> Fields.of(ID, "tokenId", "identityId");
            case INVALID_TOKEN_AMOUNT -> Fields.of(U64, "greatest", "amount");
            case INVALID_TOKEN_NOTE_TOO_BIG ->
                Fields.of(U32, "limit").and(TEXT, "note").and(U32, "size");
            case UNAUTHORIZED_TOKEN_ACTION ->
                Fields.of(ID, "tokenId", "identityId").and(TEXT, "action").and(TokenLayouts.TAKERS, "authorized");
            case IDENTITY_TOKEN_ACCOUNT_FROZEN,
                    IDENTITY_TOKEN_ACCOUNT_NOT_FROZEN,
                    IDENTITY_TOKEN_ACCOUNT_ALREADY_FROZEN ->
                Fields.of(ID, "tokenId", "identityId").and(TEXT, "action");
            case TOKEN_SETTING_MAX_SUPPLY_TO_LESS_THAN_CURRENT_SUPPLY ->
                Fields.of(ID, "tokenId").and(U64, "maxSupply", "supply");
            case TOKEN_MINT_PAST_MAX_SUPPLY -> Fields.of(ID, "tokenId").and(U64, "amount", "supply", "maxSupply");
            case NEW_AUTHORIZED_ACTION_TAKER_GROUP_DOES_NOT_EXIST -> Fields.of(U16, "position");
            case INVALID_TOKEN_CLAIM_PROPERTY_MISMATCH ->
                Fields.of(TEXT, "property").and(ID, "tokenId");
            case INVALID_TOKEN_CLAIM_NO_CURRENT_REWARDS ->
                Fields.of(ID, "tokenId", "identityId").and(MOMENT, "now").and(MOMENT.optional(), "lastClaim");
            case INVALID_TOKEN_CLAIM_WRONG_CLAIMANT -> Fields.of(ID, "tokenId", "expectedId", "sentId");
            case TOKEN_DIRECT_PURCHASE_USER_PRICE_TOO_LOW, TOKEN_AMOUNT_UNDER_MINIMUM_SALE_AMOUNT ->
                Fields.of(ID, "tokenId").and(U64, "offered", "required");
            case IDENTITY_NOT_MEMBER_OF_GROUP ->
                Fields.of(ID, "identityId", "contractId").and(U16, "position");
            case GROUP_ACTION_DOES_NOT_EXIST, GROUP_ACTION_ALREADY_COMPLETED ->
                Fields.of(ID, "contractId").and(U16, "position").and(ID, "actionId");
            case GROUP_ACTION_ALREADY_SIGNED_BY_IDENTITY ->
                Fields.of(ID, "identityId", "contractId").and(U16, "position").and(ID, "actionId");
            case MODIFICATION_OF_GROUP_ACTION_MAIN_PARAMETERS_NOT_PERMITTED ->
                Fields.of(TEXT, "proposed", "sent").and(TEXTS, "fields");
            case MISSING_MASTER_PUBLIC_KEY,
                    TOO_MANY_MASTER_PUBLIC_KEY,
                    INVALID_IDENTITY_UPDATE_TRANSITION_EMPTY,
                    IDENTITY_CREDIT_TRANSFER_TO_SELF,
                    TRANSITION_NO_INPUTS,
                    TRANSITION_NO_OUTPUTS,
                    INVALID_TOKEN_CONFIG_UPDATE_NO_CHANGE,
                    TOKEN_NOTE_ONLY_ALLOWED_WHEN_PROPOSER,
                    NEW_AUTHORIZED_ACTION_TAKER_MAIN_GROUP_NOT_SET,
                    FEE_STRATEGY_EMPTY,
                    FEE_STRATEGY_DUPLICATE,
                    OUTPUT_ADDRESS_ALSO_INPUT,
                    UNKNOWN -> Fields.NONE;
        };
    }
}
