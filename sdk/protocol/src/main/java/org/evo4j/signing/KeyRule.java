package org.evo4j.signing;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.contract.DocumentType;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyBounds;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.token.TokenOperation;

/** Which keys nodes let sign some write. */
public final class KeyRule {
    private final List<Purpose> purposes;
    private final SecurityLevel weakest;

    /** Where a bound key may be bound to. There are none outside a batch, which takes no bound or limited key. */
    private final Set<KeyBounds> places;

    private KeyRule(SecurityLevel weakest, Set<KeyBounds> places, Purpose... purposes) {
        this.purposes = List.of(purposes);
        this.weakest = weakest;
        this.places = places;
    }

    /** Returns the rule for any operation on documents of a type. */
    public static KeyRule forDocuments(DocumentType type) {
        Identifier contractId = type.contract().id();
        return new KeyRule(
                type.signatureSecurityLevelRequirement(),
                Set.of(new KeyBounds.Contract(contractId), new KeyBounds.Type(contractId, type.name())),
                Purpose.AUTHENTICATION);
    }

    /**
     * Returns the rule for an operation on the tokens of a contract.
     *
     * @since 0.2.0
     */
    public static KeyRule forTokens(Identifier contractId, TokenOperation operation) {
        Set<KeyBounds> places = Set.of(new KeyBounds.Contract(contractId));
        return operation == TokenOperation.TRANSFER || operation == TokenOperation.CLAIM
                ? new KeyRule(SecurityLevel.CRITICAL, places, Purpose.AUTHENTICATION, Purpose.TRANSFER)
                : new KeyRule(SecurityLevel.CRITICAL, places, Purpose.AUTHENTICATION);
    }

    /**
     * Returns the rule that allows every key with which some write can be signed.
     *
     * @since 0.2.0
     */
    public static KeyRule weakest() {
        return new KeyRule(SecurityLevel.MEDIUM, Set.of(), Purpose.AUTHENTICATION);
    }

    /** Returns the rule for publishing a contract. */
    public static KeyRule forContractCreate() {
        return new KeyRule(SecurityLevel.HIGH, Set.of(), Purpose.AUTHENTICATION);
    }

    /** Returns the rule for updating a contract. */
    public static KeyRule forContractUpdate() {
        return new KeyRule(SecurityLevel.CRITICAL, Set.of(), Purpose.AUTHENTICATION);
    }

    /**
     * Returns the rule for transfers and withdrawals of credits.
     *
     * @since 0.2.0
     */
    public static KeyRule forPayments() {
        return new KeyRule(SecurityLevel.CRITICAL, Set.of(), Purpose.TRANSFER);
    }

    /**
     * Returns the rule for adding and disabling an identity's keys.
     *
     * @since 0.2.0
     */
    public static KeyRule forKeyUpdate() {
        return new KeyRule(SecurityLevel.MASTER, Set.of(), Purpose.AUTHENTICATION);
    }

    List<Purpose> purposes() {
        return purposes;
    }

    /** Returns the levels that may sign. A master key signs nothing but changes of keys. */
    public List<SecurityLevel> levels() {
        return Arrays.stream(SecurityLevel.values()).filter(this::allows).toList();
    }

    /** Returns why evo4j cannot sign with the key at this time, or nothing if it can. */
    public Optional<String> objection(IdentityKey key, Instant now) {
        if (key.disabledAt().isPresent()) {
            return Optional.of("is disabled");
        } else if (!purposes.contains(key.purpose())) {
            return Optional.of("is for " + key.purpose());
        } else if (!allows(key.securityLevel())) {
            return Optional.of("is " + key.securityLevel());
        } else if (key.type() != KeyType.ECDSA_SECP256K1 && key.type() != KeyType.ECDSA_HASH160) {
            return Optional.of("is of type " + key.type());
        } else if (key.expiresAt().isPresent()
                && Long.compareUnsigned(key.expiresAt().getAsLong(), now.toEpochMilli()) <= 0) {
            return Optional.of("has expired");
        } else if (places.isEmpty() && key.isLimited()) {
            return Optional.of("has a budget or an expiry");
        }
        return key.bounds().filter(bounds -> !isWithin(bounds)).map(bounds -> "is bound to other documents");
    }

    private boolean allows(SecurityLevel level) {
        return level == weakest || (level != SecurityLevel.MASTER && level.compareTo(weakest) < 0);
    }

    private boolean isWithin(KeyBounds bounds) {
        // Only a node knows a contract group's members.
        return !places.isEmpty() && (bounds instanceof KeyBounds.ContractGroup || places.contains(bounds));
    }
}
