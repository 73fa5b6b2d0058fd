package org.evo4j.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.codec.Bech32m;
import org.evo4j.codec.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * An address that holds credits on Platform: 00 for a key hash or 01 for a script hash, then the HASH160. Addresses
 * are ordered by those 21 bytes, unsigned, as transitions list them.
 *
 * <p>The bytes do not say which network they are for. The text that people exchange does: see {@link #toText}.
 *
 * @since 0.2.0
 */
public final class PlatformAddress implements Comparable<PlatformAddress> {
    /** The length of every address, in bytes. */
    public static final int SIZE = 21;

    private static final byte KEY_HASH = 0;
    private static final byte SCRIPT_HASH = 1;
    private static final byte TEXT_KEY_HASH = (byte) 0xb0;
    private static final byte TEXT_SCRIPT_HASH = (byte) 0x80;
    private static final byte TEXT_SHIELDED = 0x10;

    /** No identity's id starts with these eleven bytes, since ids are hashes. */
    private static final byte[] AUTHOR_PREFIX = "evo4j:addr:".getBytes(UTF_8);

    private final Bytes bytes;

    private PlatformAddress(Bytes bytes) {
        if (bytes.size() != SIZE) {
            throw new DecodeException("a Platform address has 21 bytes, not " + bytes.size());
        }
        if (bytes.get(0) != KEY_HASH && bytes.get(0) != SCRIPT_HASH) {
            throw new DecodeException("the first byte of a Platform address is 0 or 1, not " + bytes.get(0));
        }
        this.bytes = bytes;
    }

    /**
     * Returns the address with these bytes.
     *
     * @throws DecodeException unless there are 21, and the first is 0 or 1
     */
    public static PlatformAddress of(byte[] bytes) {
        return new PlatformAddress(Bytes.of(bytes));
    }

    /**
     * Returns the address of the key with this HASH160.
     *
     * @throws DecodeException unless the hash has 20 bytes
     */
    public static PlatformAddress ofKeyHash(Bytes hash) {
        if (hash.size() != SIZE - 1) {
            throw new DecodeException("a key hash has 20 bytes, not " + hash.size());
        }
        byte[] bytes = new byte[SIZE];
        System.arraycopy(hash.toArray(), 0, bytes, 1, hash.size());
        return of(bytes);
    }

    @JsonCreator
    private static PlatformAddress fromHex(String hex) {
        return new PlatformAddress(Bytes.fromHex(hex));
    }

    /**
     * Parses {@code dash1…} for mainnet or {@code tdash1…} for testnet, in lower or upper case.
     *
     * @throws DecodeException if the text is mistyped, for the other chain, or another kind of address or id. The
     *     message says which, and never quotes the text
     */
    public static PlatformAddress parse(String text, Chain chain) {
        AddressForm.PLATFORM.require(text, "starts with " + prefix(chain) + "1 on " + chain.label());
        Chain found = Character.toLowerCase(text.charAt(0)) == 't' ? Chain.TESTNET : Chain.MAINNET;
        byte[] bytes = Bech32m.decode(prefix(found), text);
        if (found != chain) {
            throw AddressForm.PLATFORM.wrongChain(found, chain);
        }
        if (bytes.length > 0) {
            bytes[0] = switch (bytes[0]) {
                case TEXT_KEY_HASH -> KEY_HASH;
                case TEXT_SCRIPT_HASH -> SCRIPT_HASH;
                case TEXT_SHIELDED -> throw new DecodeException("this is a shielded address, which evo4j cannot use");
                default -> throw new DecodeException("the address is of an unknown type, " + (bytes[0] & 0xff));
            };
        }
        return of(bytes);
    }

    private static String prefix(Chain chain) {
        return switch (chain) {
            case MAINNET -> "dash";
            case TESTNET -> "tdash";
        };
    }

    /** Returns the 21 bytes. */
    public Bytes bytes() {
        return bytes;
    }

    /** Returns the HASH160 of its key or script. */
    public Bytes hash() {
        return Bytes.of(bytes.toArray(), 1, SIZE - 1);
    }

    /** Whether one key spends from this address, rather than a script. */
    public boolean isKeyHash() {
        return bytes.get(0) == KEY_HASH;
    }

    /** Returns the text to show to people and wallets, in bech32m. */
    public String toText(Chain chain) {
        byte[] payload = bytes.toArray();
        payload[0] = isKeyHash() ? TEXT_KEY_HASH : TEXT_SCRIPT_HASH;
        return Bech32m.encode(prefix(chain), payload);
    }

    /**
     * Returns the id under which this address is the author of a write, wherever evo4j asks for an identity's. The network
     * does not know that id.
     */
    public Identifier authorId() {
        return Identifier.of(new ByteWriter().raw(AUTHOR_PREFIX).raw(bytes).toArray());
    }

    /** Returns the address that an {@link #authorId()} stands for, and nothing for an identity's id. */
    public static Optional<PlatformAddress> ofAuthor(Identifier id) {
        byte[] all = id.toArray();
        int start = AUTHOR_PREFIX.length;
        return Arrays.equals(all, 0, start, AUTHOR_PREFIX, 0, start)
                        && (all[start] == KEY_HASH || all[start] == SCRIPT_HASH)
                ? Optional.of(new PlatformAddress(Bytes.of(all, start, SIZE)))
                : Optional.empty();
    }

    @Override
    public int compareTo(PlatformAddress other) {
        return bytes.compareTo(other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PlatformAddress that && bytes.equals(that.bytes);
    }

    @Override
    public int hashCode() {
        return bytes.hashCode();
    }

    /** Returns the 21 bytes in hex, which is also the JSON form. Wallets take {@link #toText} instead. */
    @Override
    @JsonValue
    public String toString() {
        return bytes.toHex();
    }
}
