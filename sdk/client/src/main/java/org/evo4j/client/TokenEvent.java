package org.evo4j.client;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.token.TokenOperation;

/**
 * An entry in a token's history.
 *
 * @param operation what was done
 * @param document Platform's record of it, which has the details
 * @since 0.2.0
 */
public record TokenEvent(TokenOperation operation, Document document) {
    /** Returns the time of the block in which it ran. */
    public Instant time() {
        return Instant.ofEpochMilli(document.timestamp(Timestamp.CREATED_AT).orElseThrow());
    }

    /** Returns the height of that block. */
    public long height() {
        return document.timestamp(Timestamp.CREATED_AT_BLOCK_HEIGHT).orElseThrow();
    }

    /** Returns who signed it: the sender of a transfer, or the member whose signature ran a group's action. */
    public Identifier authorId() {
        return document.ownerId();
    }

    /** Returns whose balance it acted on: the recipient of a transfer, or else the one that grew, shrank or froze. */
    public Identifier holderId() {
        return holderProperty(operation)
                .flatMap(document::get)
                .map(Identifier.class::cast)
                .orElseGet(this::authorId);
    }

    /** Returns the units that it moved, made or destroyed. */
    public OptionalLong amount() {
        return Stream.of("amount", "tokenAmount", "destroyedAmount")
                .flatMap(property -> document.get(property).stream())
                .mapToLong(amount -> ((Number) amount).longValue())
                .findFirst();
    }

    /** Returns the units that it added to an identity's balance, which are below zero if it took some. */
    public long changeFor(Identifier identityId) {
        long amount = amount().orElse(0);
        if (operation == TokenOperation.TRANSFER && authorId().equals(identityId)) {
            return -amount;
        }
        boolean destroys = operation == TokenOperation.BURN || operation == TokenOperation.DESTROY_FROZEN_FUNDS;
        return !holderId().equals(identityId) ? 0 : destroys ? -amount : amount;
    }

    /** Returns its public note. It is anyone's text. */
    public Optional<String> note() {
        return document.get("publicNote").or(() -> document.get("note")).map(String::valueOf);
    }

    /** Returns the fields that {@code evo4j token history} prints. */
    @JsonValue
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("operation", operation.label());
        map.put("time", time().toString());
        map.put("height", height());
        map.put("authorId", authorId());
        map.put("holderId", holderId());
        amount().ifPresent(amount -> map.put("amount", amount));
        note().ifPresent(note -> map.put("note", note));
        map.put("historyDocumentId", document.id());
        return Collections.unmodifiableMap(map);
    }

    /** The property that names the {@link #holderId()}, unless that is the author. */
    static Optional<String> holderProperty(TokenOperation operation) {
        return switch (operation) {
            case TRANSFER -> Optional.of("toIdentityId");
            case MINT, CLAIM -> Optional.of("recipientId");
            case BURN -> Optional.of("burnFromId");
            case FREEZE, UNFREEZE, DESTROY_FROZEN_FUNDS -> Optional.of("frozenIdentityId");
            case PURCHASE, EMERGENCY_ACTION, CONFIG_UPDATE, SET_PRICE -> Optional.empty();
        };
    }
}
