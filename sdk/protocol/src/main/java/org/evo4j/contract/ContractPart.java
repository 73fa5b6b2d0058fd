package org.evo4j.contract;

import com.fasterxml.jackson.annotation.JsonValue;
import org.evo4j.Bytes;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.Layout;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** A part of a contract with many rarely used settings, held as its exact bytes and shown as JSON. */
public abstract sealed class ContractPart permits ContractConfig, Group, Token {
    private final Bytes bytes;
    private final Value json;

    ContractPart(Layout layout, ByteReader in) {
        int start = in.position();
        json = Value.of(layout.read(in));
        bytes = in.since(start);
    }

    static ByteReader encode(Layout layout, Value json, String path) {
        return new ByteReader(layout.encode(json, path), path);
    }

    /** Returns every setting, under the names of Platform's JSON. An absent option has no key. */
    @JsonValue
    public final Value toJson() {
        return json;
    }

    /** Returns the part as it stands inside a serialized contract. */
    public final Bytes bytes() {
        return bytes;
    }

    final boolean flag(String name) {
        return json.get(name).flatMap(Value::asBoolean).orElse(false);
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof ContractPart that && bytes.equals(that.bytes);
    }

    @Override
    public final int hashCode() {
        return bytes.hashCode();
    }

    @Override
    public final String toString() {
        return Json.write(json);
    }
}
