package org.evo4j.token;

import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.token.wire.TokenSetting;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * A new value for one of a token's settings. Immutable.
 *
 * @since 0.2.0
 */
public final class TokenChange {
    private final Bytes bytes;
    private final String setting;
    private final Value value;

    private TokenChange(Bytes bytes) {
        ByteReader in = new ByteReader(bytes.toArray(), "token change");
        TokenSetting changed = TokenSetting.read(in);
        this.bytes = bytes;
        this.setting = changed.name();
        this.value = Value.of(changed.layout().read(in));
        in.expectEnd();
    }

    /**
     * Changes a setting, as in {@code of("maxSupply", 1000)} or {@code of("freeze", "noOne")}.
     *
     * @param setting its name. With {@code ControlGroup} added, it is who may change a value; with {@code AdminGroup}, who
     *     may change that
     * @param value as in a contract's JSON; {@code null} clears a setting that is optional
     * @throws DecodeException for a value that does not fit, or for another name, listing all names
     */
    public static TokenChange of(String setting, @Nullable Object value) {
        TokenSetting changed = TokenSetting.named(setting);
        return new TokenChange(Bytes.of(new ByteWriter()
                .uint(changed.tag())
                .raw(changed.layout().encode(Value.of(value), setting))
                .toArray()));
    }

    /**
     * Reads what {@link #bytes()} gives.
     *
     * @throws DecodeException if they are damaged
     */
    public static TokenChange fromBytes(Bytes bytes) {
        return new TokenChange(bytes);
    }

    /** Returns the setting's name. */
    public String setting() {
        return setting;
    }

    /** Returns the new value, as in a contract's JSON. */
    public Value value() {
        return value;
    }

    /** Returns the change as it stands in a transition. */
    public Bytes bytes() {
        return bytes;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TokenChange that && bytes.equals(that.bytes);
    }

    @Override
    public int hashCode() {
        return bytes.hashCode();
    }

    @Override
    public String toString() {
        return setting + " " + Json.write(value);
    }
}
