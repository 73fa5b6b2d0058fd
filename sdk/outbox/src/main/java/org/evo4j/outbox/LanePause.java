package org.evo4j.outbox;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.identity.PlatformAddress;

/**
 * Why the writes of one identity to one contract wait. They stay pending and in order, and go on by themselves once the
 * cause is gone.
 *
 * @param identityId whose writes wait
 * @param contractId the contract that they write to; none for its payments, key updates and contract creates
 * @param reason the kind of cause
 * @param detail the cause in words
 * @param since when the pause began
 * @since 0.2.0
 */
public record LanePause(
        Identifier identityId, Optional<Identifier> contractId, Reason reason, String detail, Instant since) {
    /** The kinds of cause. Later releases may add some. */
    public enum Reason {
        /** The identity cannot pay for its next write. */
        NO_CREDITS,
        /** The identity has too little of a token for its next payment. Writes that do not spend that token go on. */
        NO_TOKENS,
        /** A token is paused. Writes that do not spend it go on. */
        TOKEN_PAUSED,
        /** The identity's balance of a token is frozen. Writes that do not spend it go on. */
        TOKEN_FROZEN,
        /** The signer's key is disabled or not on the identity, or the identity does not exist. */
        NO_KEY,
        /** Payments that are no longer sent keep every usable nonce, and the write that would free them cannot be made or does not run. */
        NONCES_BLOCKED,
        /** The signer throws, or does not answer in time. */
        SIGNER_FAILING,
        /** The chain makes no blocks, or its newest is too far from this machine's clock. */
        CHAIN_HALTED,
        /** Proofs cannot be checked, since the source of quorum keys is late or down. */
        NO_QUORUM_KEY,
        /** A payment without a sole writer needs the proof of its block, and nodes serve none. */
        NO_BLOCK_PROOFS,
        /** No node answers. */
        NO_NODES,
        /** The network runs a protocol that this release cannot write for. */
        UPGRADE_NEEDED,
        /** The devnet has started over, so the outbox belongs to a chain that is gone. This one needs a new outbox. */
        DEVNET_RESTARTED;

        /** Returns its name in metrics and JSON, such as {@code no-credits}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Returns its members as text, under their names in JSON. */
    @JsonValue
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        PlatformAddress.ofAuthor(identityId)
                .ifPresentOrElse(
                        address -> map.put("address", address.toString()),
                        () -> map.put("identityId", identityId.toString()));
        contractId.ifPresent(id -> map.put("contractId", id.toString()));
        map.put("reason", reason.label());
        map.put("detail", detail);
        map.put("since", since.toString());
        return Collections.unmodifiableMap(map);
    }

    @Override
    public String toString() {
        return "the writes of "
                + PlatformAddress.ofAuthor(identityId)
                        .map(address -> "address " + address)
                        .orElseGet(identityId::toString)
                + contractId.map(id -> " to " + id).orElse("") + " are paused (" + reason.label() + "): " + detail;
    }
}
