package org.evo4j.signing;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.evo4j.contract.DocumentType;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyBounds;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.jspecify.annotations.Nullable;

/** Which keys nodes let sign some write. */
public final class KeyRule {
    private final Purpose purpose;
    private final SecurityLevel weakest;
    private final @Nullable DocumentType type;

    private KeyRule(SecurityLevel weakest, @Nullable DocumentType type) {
        this(Purpose.AUTHENTICATION, weakest, type);
    }

    private KeyRule(Purpose purpose, SecurityLevel weakest, @Nullable DocumentType type) {
        this.purpose = purpose;
        this.weakest = weakest;
        this.type = type;
    }

    /** Returns the rule for any operation on documents of a type. */
    public static KeyRule forDocuments(DocumentType type) {
        return new KeyRule(type.signatureSecurityLevelRequirement(), type);
    }

    /**
     * Returns the rule that allows every key with which some write can be signed.
     *
     * @since 0.2.0
     */
    public static KeyRule weakest() {
        return new KeyRule(SecurityLevel.MEDIUM, null);
    }

    /** Returns the rule for publishing a contract. */
    public static KeyRule forContractCreate() {
        return new KeyRule(SecurityLevel.HIGH, null);
    }

    /** Returns the rule for updating a contract. */
    public static KeyRule forContractUpdate() {
        return new KeyRule(SecurityLevel.CRITICAL, null);
    }

    /**
     * Returns the rule for transfers and withdrawals of credits.
     *
     * @since 0.2.0
     */
    public static KeyRule forPayments() {
        return new KeyRule(Purpose.TRANSFER, SecurityLevel.CRITICAL, null);
    }

    /**
     * Returns the rule for adding and disabling an identity's keys.
     *
     * @since 0.2.0
     */
    public static KeyRule forKeyUpdate() {
        return new KeyRule(SecurityLevel.MASTER, null);
    }

    Purpose purpose() {
        return purpose;
    }

    /** Returns the levels that may sign. A master key signs nothing but changes of keys. */
    public List<SecurityLevel> levels() {
        return Arrays.stream(SecurityLevel.values()).filter(this::allows).toList();
    }

    /** Returns why evo4j cannot sign with the key at this time, or nothing if it can. */
    public Optional<String> objection(IdentityKey key, Instant now) {
        if (key.disabledAt().isPresent()) {
            return Optional.of("is disabled");
        } else if (key.purpose() != purpose) {
            return Optional.of("is for " + key.purpose());
        } else if (!allows(key.securityLevel())) {
            return Optional.of("is " + key.securityLevel());
        } else if (key.type() != KeyType.ECDSA_SECP256K1 && key.type() != KeyType.ECDSA_HASH160) {
            return Optional.of("is of type " + key.type());
        } else if (key.expiresAt().isPresent()
                && Long.compareUnsigned(key.expiresAt().getAsLong(), now.toEpochMilli()) <= 0) {
            return Optional.of("has expired");
        } else if (type == null && key.isLimited()) {
            return Optional.of("has a budget or an expiry");
        }
        return key.bounds().filter(bounds -> !isWithin(bounds)).map(bounds -> "is bound to other documents");
    }

    private boolean allows(SecurityLevel level) {
        return level == weakest || (level != SecurityLevel.MASTER && level.compareTo(weakest) < 0);
    }

    private boolean isWithin(KeyBounds bounds) {
        // Only a node knows a contract group's members.
        return type != null
                && (bounds instanceof KeyBounds.ContractGroup
                        || bounds.equals(new KeyBounds.Contract(type.contract().id()))
                        || bounds.equals(new KeyBounds.Type(type.contract().id(), type.name())));
    }
}
