package org.evo4j;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import org.evo4j.codec.Base58;
import org.jspecify.annotations.Nullable;

/** The 32-byte id of an identity, contract, document or token. Its text form is base58. */
public final class Identifier implements Comparable<Identifier> {
    /** The length of every id, in bytes. */
    public static final int SIZE = 32;

    private static final int MAX_TEXT_LENGTH = 44;

    private final byte[] bytes;

    private Identifier(byte[] bytes) {
        if (bytes.length != SIZE) {
            throw new DecodeException("an identifier has 32 bytes, not " + bytes.length);
        }
        this.bytes = bytes;
    }

    /**
     * Returns the id with these bytes.
     *
     * @throws DecodeException unless there are 32
     */
    public static Identifier of(byte[] bytes) {
        return new Identifier(bytes.clone());
    }

    /**
     * Parses base58.
     *
     * @throws DecodeException if the text is not an id
     */
    @JsonCreator
    public static Identifier parse(String base58) {
        if (base58.length() > MAX_TEXT_LENGTH) {
            throw new DecodeException("an identifier has at most 44 base58 characters, not " + base58.length());
        }
        return new Identifier(Base58.decode(base58));
    }

    /**
     * The same as {@link #parse}. Spring converts path variables, parameters and properties with a method of this name.
     *
     * @since 0.2.0
     */
    public static Identifier valueOf(String base58) {
        return parse(base58);
    }

    /** Returns a copy of the bytes. */
    public byte[] toArray() {
        return bytes.clone();
    }

    /** Returns the bytes. */
    public Bytes bytes() {
        return Bytes.of(bytes);
    }

    @Override
    public int compareTo(Identifier other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Identifier that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    /** Returns base58. */
    @Override
    @JsonValue
    public String toString() {
        return Base58.encode(bytes);
    }
}
