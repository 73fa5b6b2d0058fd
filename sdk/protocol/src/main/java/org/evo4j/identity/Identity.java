package org.evo4j.identity;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Unsigned;
import org.evo4j.value.Json;

/**
 * An account on Platform.
 *
 * @param id its id
 * @param publicKeys its keys, disabled ones too, by ascending id
 * @param balance its credits
 * @param revision how often it was updated
 */
public record Identity(Identifier id, List<IdentityKey> publicKeys, long balance, long revision) {
    /** Copies and sorts the keys. */
    public Identity {
        publicKeys = publicKeys.stream()
                .sorted(Comparator.comparingLong(IdentityKey::id))
                .toList();
    }

    /** Decodes a serialized identity of up to 1 MiB. */
    public static Identity fromBytes(byte[] bytes) {
        return IdentityCodec.decode(bytes);
    }

    /** Serializes the identity. */
    public byte[] toBytes() {
        return new ByteWriter()
                .uint(0)
                .identifier(id)
                .list(publicKeys, (out, key) -> IdentityCodec.writeKey(out.uint(key.id()), key))
                .uint(balance)
                .uint(revision)
                .toArray();
    }

    /** Returns the key with this id. */
    public Optional<IdentityKey> key(long keyId) {
        return publicKeys.stream().filter(key -> key.id() == keyId).findFirst();
    }

    /** Returns the fields, for {@link Json#write}. */
    @JsonValue
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("id", id);
        map.put("balance", Unsigned.of(balance));
        map.put("revision", Unsigned.of(revision));
        map.put("publicKeys", publicKeys.stream().map(IdentityKey::toMap).toList());
        return Collections.unmodifiableMap(map);
    }
}
