package org.evo4j.block;

import org.evo4j.Bytes;
import org.evo4j.codec.ByteWriter;

/** Writes protobuf as Tenderdash hashes it: zero and empty fields are left out, but a nested message never is. */
final class Canonical {
    private final ByteWriter out = new ByteWriter();

    Canonical number(int field, long value) {
        if (value != 0) {
            out.u8(field << 3).leb128(value);
        }
        return this;
    }

    Canonical bytes(int field, Bytes value) {
        return value.size() == 0 ? this : sized(field, value);
    }

    Canonical nested(int field, Canonical message) {
        return sized(field, message.toBytes());
    }

    Bytes toBytes() {
        return Bytes.of(out.toArray());
    }

    private Canonical sized(int field, Bytes value) {
        out.u8(field << 3 | 2).leb128(value.size()).raw(value);
        return this;
    }
}
