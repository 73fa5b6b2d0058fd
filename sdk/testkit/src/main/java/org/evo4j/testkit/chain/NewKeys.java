package org.evo4j.testkit.chain;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.SignedFunds;
import org.evo4j.grove.DrivePaths;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyBounds;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;

/** The rules for the keys that a transition brings. Where a breach surfaces depends on the transition. */
final class NewKeys {
    private static final int MAX_KEYS = 6;
    private static final int HASH_SIZE = 20;
    private static final Map<Purpose, List<SecurityLevel>> LEVELS = Map.of(
            Purpose.AUTHENTICATION, List.of(SecurityLevel.values()),
            Purpose.ENCRYPTION, List.of(SecurityLevel.MEDIUM),
            Purpose.DECRYPTION, List.of(SecurityLevel.MEDIUM),
            Purpose.TRANSFER, List.of(SecurityLevel.CRITICAL));

    private final Submission submission;
    private final SignedFunds funds;
    private final List<IdentityKey> keys;

    NewKeys(Submission submission) {
        this.submission = submission;
        this.funds = submission.signed().funds().orElseThrow();
        this.keys = funds.transition().newKeys();
    }

    /** Refuses what nodes of this version cannot decode. */
    static void requireKnownForms(FundsTransition transition, ProtocolVersion protocol) {
        for (IdentityKey key : transition.newKeys()) {
            boolean newer = key.isLimited() || key.bounds().orElse(null) instanceof KeyBounds.ContractGroup;
            if (key.type() == KeyType.UNKNOWN
                    || key.purpose() == Purpose.UNKNOWN
                    || (newer && !protocol.enforcesKeyBounds())) {
                throw Refusal.unpaid(ErrorKind.SERIALIZED_OBJECT_PARSING, "key " + key.id() + " has an unknown form");
            }
        }
    }

    static long masters(List<IdentityKey> keys) {
        return keys.stream()
                .filter(key -> key.securityLevel() == SecurityLevel.MASTER)
                .count();
    }

    void checkCount() {
        if (keys.size() > MAX_KEYS) {
            throw Refusal.unpaid(ErrorKind.MAX_IDENTITY_PUBLIC_KEY_LIMIT_REACHED, MAX_KEYS);
        }
    }

    void checkStructure(Refusal.Stage stage) {
        requireNone(repeated(IdentityKey::id), stage, ErrorKind.DUPLICATED_IDENTITY_PUBLIC_KEY_ID_BASIC);
        requireNone(repeated(IdentityKey::data), stage, ErrorKind.DUPLICATED_IDENTITY_PUBLIC_KEY_BASIC);
        if (funds.transition() instanceof IdentityCreateFromAddresses && masters(keys) != 1) {
            throw Refusal.at(
                    stage,
                    masters(keys) == 0 ? ErrorKind.MISSING_MASTER_PUBLIC_KEY : ErrorKind.TOO_MANY_MASTER_PUBLIC_KEY);
        }
        for (IdentityKey key : keys) {
            List<SecurityLevel> allowed = LEVELS.getOrDefault(key.purpose(), List.of());
            if (!allowed.contains(key.securityLevel())) {
                throw Refusal.at(
                        stage,
                        ErrorKind.INVALID_IDENTITY_PUBLIC_KEY_SECURITY_LEVEL,
                        key.id(),
                        key.purpose().code(),
                        key.securityLevel().code(),
                        allowed.toString());
            }
        }
    }

    /** A whole key signs for itself, and a hash must not. Nodes refuse a breach at broadcast. */
    void checkSignatures(boolean paidInBlock) {
        Refusal.Stage stage = paidInBlock ? Refusal.Stage.EARLY : Refusal.Stage.UNPAID;
        for (int i = 0; i < keys.size(); i++) {
            IdentityKey key = keys.get(i);
            Bytes signature = funds.signatures().ofNewKeys().get(i);
            if (!State.isUnique(key) && signature.size() > 0) {
                throw Refusal.at(
                        stage,
                        ErrorKind.SIGNATURE_SHOULD_NOT_BE_PRESENT,
                        "key " + key.id() + " is a hash, and has no signature");
            }
            if (State.isUnique(key) && !submission.signatures().isBy(key, signature)) {
                throw Refusal.at(
                        stage,
                        key.type() == KeyType.BLS12_381 ? ErrorKind.BASIC_BLS : ErrorKind.BASIC_ECDSA,
                        "the signature is not by key " + key.id());
            }
        }
    }

    /** Even a key that is only a hash may not be one that an identity holds whole. */
    void checkNotTaken(State state) {
        if (keys.stream().anyMatch(key -> State.hash(key).size() != HASH_SIZE)) {
            throw Refusal.byCode(
                    Refusal.Stage.DROPPED, Rules.INTERNAL, "the hash of a key has " + HASH_SIZE + " bytes");
        }
        requireNone(
                ids(key -> state.grove().get(DrivePaths.uniqueKeyHash(State.hash(key))) != null),
                Refusal.Stage.LATE,
                ErrorKind.DUPLICATED_IDENTITY_PUBLIC_KEY_ID_STATE);
    }

    void checkIdsAreFree(Identity identity) {
        requireNone(
                ids(key -> identity.key(key.id()).isPresent()),
                Refusal.Stage.LATE,
                ErrorKind.DUPLICATED_IDENTITY_PUBLIC_KEY_ID_BASIC);
    }

    private List<Long> repeated(Function<IdentityKey, Object> part) {
        return ids(
                key -> keys.stream().map(part).filter(part.apply(key)::equals).count() > 1);
    }

    private List<Long> ids(Predicate<IdentityKey> which) {
        return keys.stream().filter(which).map(IdentityKey::id).distinct().toList();
    }

    private static void requireNone(List<Long> ids, Refusal.Stage stage, ErrorKind kind) {
        if (!ids.isEmpty()) {
            throw Refusal.at(stage, kind, ids);
        }
    }
}
