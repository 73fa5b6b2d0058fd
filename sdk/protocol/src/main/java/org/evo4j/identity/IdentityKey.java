package org.evo4j.identity;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.codec.Unsigned;
import org.evo4j.funds.KeyBoundsCodec;
import org.evo4j.value.Json;

/**
 * A public key of an identity.
 *
 * @param id its number within the identity
 * @param purpose what it is for
 * @param securityLevel how well it is guarded
 * @param type its algorithm
 * @param data the public key or its hash
 * @param bounds where it may be used, if not everywhere
 * @param readOnly whether it can never be disabled
 * @param disabledAt when it was disabled, in milliseconds
 * @param totalBudget the credits that it may spend in all
 * @param expiresAt when it expires, in milliseconds
 */
public record IdentityKey(
        long id,
        Purpose purpose,
        SecurityLevel securityLevel,
        KeyType type,
        Bytes data,
        Optional<KeyBounds> bounds,
        boolean readOnly,
        OptionalLong disabledAt,
        OptionalLong totalBudget,
        OptionalLong expiresAt) {

    /** Returns an enabled key without bounds or limits. */
    public static IdentityKey of(long id, Purpose purpose, SecurityLevel level, KeyType type, Bytes data) {
        return new IdentityKey(
                id,
                purpose,
                level,
                type,
                data,
                Optional.empty(),
                false,
                OptionalLong.empty(),
                OptionalLong.empty(),
                OptionalLong.empty());
    }

    /** Decodes a serialized key. */
    public static IdentityKey fromBytes(byte[] bytes) {
        ByteReader in = new ByteReader(bytes, "identity key");
        IdentityKey key = IdentityCodec.readKey(in);
        in.expectEnd();
        return key;
    }

    /** Serializes the key. */
    public byte[] toBytes() {
        ByteWriter out = new ByteWriter();
        IdentityCodec.writeKey(out, this);
        return out.toArray();
    }

    /** Returns this key, disabled at a time in milliseconds. */
    public IdentityKey disabled(long at) {
        return new IdentityKey(
                id, purpose, securityLevel, type, data, bounds, readOnly, OptionalLong.of(at), totalBudget, expiresAt);
    }

    /**
     * Returns the HASH160 by which nodes know the key. For a type that holds only a hash, that is its data.
     *
     * @since 0.2.0
     */
    public Bytes hash() {
        return type == KeyType.ECDSA_HASH160 || type == KeyType.BIP13_SCRIPT_HASH || type == KeyType.EDDSA_25519_HASH160
                ? data
                : Bytes.of(Hashes.hash160(data.toArray()));
    }

    /** Whether it has a budget or an expiry. */
    public boolean isLimited() {
        return totalBudget.isPresent() || expiresAt.isPresent();
    }

    /** Returns the fields that are present, for {@link Json#write}. */
    @JsonValue
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("id", id);
        map.put("type", type.code());
        map.put("purpose", purpose.code());
        map.put("securityLevel", securityLevel.code());
        map.put("data", data);
        map.put("readOnly", readOnly);
        bounds.ifPresent(limit -> map.put("contractBounds", KeyBoundsCodec.toMap(limit)));
        disabledAt.ifPresent(at -> map.put("disabledAt", Unsigned.of(at)));
        totalBudget.ifPresent(credits -> map.put("totalBudget", Unsigned.of(credits)));
        expiresAt.ifPresent(at -> map.put("expiresAt", Unsigned.of(at)));
        return Collections.unmodifiableMap(map);
    }
}
