package org.evo4j.kind;

import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.identity.PlatformAddress;

/**
 * One sequence of nonces: an identity's for a contract, or without a contract its own, which contract creates, key updates and
 * payments share. An address has one sequence, under the id that stands for it.
 */
public record Lane(Identifier ownerId, Optional<Identifier> contractId) {
    public static Lane of(Identifier ownerId, Identifier contractId) {
        return new Lane(ownerId, Optional.of(contractId));
    }

    public static Lane of(Identifier ownerId) {
        return new Lane(ownerId, Optional.empty());
    }

    /** Reads what {@link #toString()} gives, which outboxes store. */
    public static Lane parse(String text) {
        int slash = text.indexOf('/');
        return slash < 0
                ? of(Identifier.parse(text))
                : of(Identifier.parse(text.substring(0, slash)), Identifier.parse(text.substring(slash + 1)));
    }

    /** An address takes only the next nonce, and never forgets that one was spent. */
    public boolean isOfAddress() {
        return PlatformAddress.ofAuthor(ownerId).isPresent();
    }

    @Override
    public String toString() {
        return ownerId + contractId.map(id -> "/" + id).orElse("");
    }
}
