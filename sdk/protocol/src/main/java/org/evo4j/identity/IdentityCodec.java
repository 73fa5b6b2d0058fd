package org.evo4j.identity;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.DecodeException;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.funds.KeyBoundsCodec;

/** The bytes of identities and their keys. */
final class IdentityCodec {
    private static final int MAX_SIZE = 1024 * 1024;

    private IdentityCodec() {}

    static Identity decode(byte[] bytes) {
        if (bytes.length > MAX_SIZE) {
            throw new DecodeException("an identity of " + bytes.length + " bytes exceeds the limit of " + MAX_SIZE);
        }
        ByteReader in = new ByteReader(bytes, "identity");
        in.tag("identity version", 0);
        Identity identity = new Identity(
                in.identifier(),
                List.copyOf(in.map(ByteReader::u32, IdentityCodec::readKey).values()),
                in.u64(),
                in.u64());
        in.expectEnd();
        return identity;
    }

    static IdentityKey readKey(ByteReader in) {
        boolean limited = in.tag("identity key version", 1) == 1;
        long id = in.u32();
        Purpose purpose = knownOrLast(in, Purpose.values());
        SecurityLevel level = choice(in, "security level", SecurityLevel.values());
        Optional<KeyBounds> bounds = in.optional(KeyBoundsCodec::read);
        KeyType type = knownOrLast(in, KeyType.values());
        boolean readOnly = in.bool();
        return new IdentityKey(
                id,
                purpose,
                level,
                type,
                in.bytes(),
                bounds,
                readOnly,
                in.optionalU64(),
                limited ? in.optionalU64() : OptionalLong.empty(),
                limited ? in.optionalU64() : OptionalLong.empty());
    }

    static void writeKey(ByteWriter out, IdentityKey key) {
        out.bool(key.isLimited())
                .uint(key.id())
                .uint(key.purpose().code())
                .uint(key.securityLevel().code())
                .optional(key.bounds(), KeyBoundsCodec::write)
                .uint(key.type().code())
                .bool(key.readOnly())
                .bytes(key.data())
                .optionalU64(key.disabledAt());
        if (key.isLimited()) {
            out.optionalU64(key.totalBudget()).optionalU64(key.expiresAt());
        }
    }

    private static <T> T choice(ByteReader in, String what, T[] choices) {
        return choices[in.tag(what, choices.length - 1)];
    }

    /** The last choice stands for every newer one, which leaves the layout of a key as it is. */
    private static <T> T knownOrLast(ByteReader in, T[] choices) {
        return choices[(int) Math.min(in.u32(), choices.length - 1)];
    }
}
