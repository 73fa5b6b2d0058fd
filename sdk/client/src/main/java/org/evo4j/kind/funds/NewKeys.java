package org.evo4j.kind.funds;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.evo4j.Violation;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;

/** The rules for the keys that a write gives an identity. */
final class NewKeys {
    private static final int MOST_AT_ONCE = 6;

    private NewKeys() {}

    static List<Violation> violations(String path, List<IdentityKey> keys) {
        List<Violation> violations = new ArrayList<>();
        if (keys.size() > MOST_AT_ONCE) {
            violations.add(new Violation(path, "must be at most " + MOST_AT_ONCE + " keys, not " + keys.size()));
        }
        if (keys.stream().map(IdentityKey::id).distinct().count() < keys.size()
                || keys.stream().map(IdentityKey::data).distinct().count() < keys.size()) {
            violations.add(new Violation(path, "must differ in their ids and in their data"));
        }
        for (int i = 0; i < keys.size(); i++) {
            String at = path + "/" + i;
            problem(keys.get(i)).ifPresent(problem -> violations.add(new Violation(at, problem)));
        }
        return violations;
    }

    static boolean isMaster(IdentityKey key) {
        return key.purpose() == Purpose.AUTHENTICATION && key.securityLevel() == SecurityLevel.MASTER;
    }

    static boolean isKeyId(long id) {
        return id >= 0 && id <= 0xffff_ffffL;
    }

    static boolean areHeldBy(Identity identity, List<IdentityKey> keys) {
        return keys.stream()
                .allMatch(key -> identity.key(key.id())
                        .filter(held -> held.data().equals(key.data())
                                && held.purpose() == key.purpose()
                                && held.securityLevel() == key.securityLevel())
                        .isPresent());
    }

    private static Optional<String> problem(IdentityKey key) {
        int size = key.type() == KeyType.ECDSA_SECP256K1 ? 33 : 20;
        if (key.type() == KeyType.BLS12_381 || key.type() == KeyType.UNKNOWN) {
            return Optional.of("evo4j cannot add a key of type " + key.type());
        } else if (key.data().size() != size) {
            return Optional.of("a key of type " + key.type() + " has " + size + " bytes, not "
                    + key.data().size());
        } else if (!isKeyId(key.id()) || key.disabledAt().isPresent()) {
            return Optional.of("a new key is enabled, and has an id of up to 32 bits");
        }
        return switch (key.purpose()) {
            case AUTHENTICATION -> Optional.empty();
            case TRANSFER -> unlessOfLevel(key, SecurityLevel.CRITICAL);
            case ENCRYPTION, DECRYPTION -> unlessOfLevel(key, SecurityLevel.MEDIUM);
            default -> Optional.of("a write cannot add a key for " + key.purpose());
        };
    }

    private static Optional<String> unlessOfLevel(IdentityKey key, SecurityLevel level) {
        return key.securityLevel() == level
                ? Optional.empty()
                : Optional.of("a key for " + key.purpose() + " must be " + level);
    }
}
