package org.evo4j.identity;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.codec.Base58Check;
import org.jspecify.annotations.Nullable;

/**
 * An address on Dash's Core chain, where a withdrawal pays out: a key hash (P2PKH) or a script hash (P2SH). Unlike a
 * {@link PlatformAddress}, its bytes say which chain it is for.
 *
 * @since 0.2.0
 */
public final class CoreAddress {
    private static final int HASH_SIZE = 20;

    /** The first byte under the base58 text. */
    private enum Version {
        MAINNET_KEY(0x4c, Chain.MAINNET, true),
        MAINNET_SCRIPT(0x10, Chain.MAINNET, false),
        TESTNET_KEY(0x8c, Chain.TESTNET, true),
        TESTNET_SCRIPT(0x13, Chain.TESTNET, false);

        final byte value;
        final Chain chain;
        final boolean keyHash;

        Version(int value, Chain chain, boolean keyHash) {
            this.value = (byte) value;
            this.chain = chain;
            this.keyHash = keyHash;
        }
    }

    private final Version version;
    private final Bytes hash;

    private CoreAddress(Version version, Bytes hash) {
        if (hash.size() != HASH_SIZE) {
            throw new DecodeException("the hash in a Core address has 20 bytes, not " + hash.size());
        }
        this.version = version;
        this.hash = hash;
    }

    /**
     * Returns the address of the key with this HASH160.
     *
     * @throws DecodeException unless the hash has 20 bytes
     */
    public static CoreAddress ofKeyHash(Bytes hash, Chain chain) {
        return switch (chain) {
            case MAINNET -> new CoreAddress(Version.MAINNET_KEY, hash);
            case TESTNET -> new CoreAddress(Version.TESTNET_KEY, hash);
        };
    }

    /** Returns the address whose {@link #script()} this is, if there is one. */
    public static Optional<CoreAddress> ofScript(Bytes script, Chain chain) {
        // The hash is followed by two operations for a key, and by one for a script.
        return Stream.of(Version.values())
                .filter(version -> version.chain == chain && script.size() > HASH_SIZE + 2)
                .map(version -> new CoreAddress(
                        version,
                        Bytes.of(script.toArray(), script.size() - HASH_SIZE - (version.keyHash ? 2 : 1), HASH_SIZE)))
                .filter(address -> address.script().equals(script))
                .findFirst();
    }

    /**
     * Parses {@code X…} or {@code 7…} for mainnet, and {@code y…}, {@code 8…} or {@code 9…} for testnet.
     *
     * @throws DecodeException if the text is mistyped, for the other chain or another coin, or another kind of address
     *     or id. The message says which, and never quotes the text
     */
    public static CoreAddress parse(String text, Chain chain) {
        CoreAddress address = parseForEitherChain(text);
        if (address.chain() != chain) {
            throw AddressForm.CORE.wrongChain(address.chain(), chain);
        }
        return address;
    }

    @JsonCreator
    private static CoreAddress parseForEitherChain(String text) {
        AddressForm.CORE.require(text, "is 34 letters and digits without 0, O, I or l");
        byte[] bytes = Base58Check.decode(text)
                .orElseThrow(() -> new DecodeException(
                        "the checksum of the address is wrong; look for a mistyped or missing character"));
        for (Version version : Version.values()) {
            if (version.value == bytes[0]) {
                return new CoreAddress(version, Bytes.of(bytes, 1, bytes.length - 1));
            }
        }
        throw new DecodeException("this is an address of another coin, not of Dash");
    }

    /** Returns the chain that this address is for. */
    public Chain chain() {
        return version.chain;
    }

    /** Whether one key spends from this address, rather than a script. */
    public boolean isKeyHash() {
        return version.keyHash;
    }

    /** Returns the output script that pays to this address, as a withdrawal holds it. */
    public Bytes script() {
        // DUP HASH160 <hash> EQUALVERIFY CHECKSIG, or HASH160 <hash> EQUAL.
        return Bytes.fromHex(isKeyHash() ? "76a914" + hash.toHex() + "88ac" : "a914" + hash.toHex() + "87");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CoreAddress that && version == that.version && hash.equals(that.hash);
    }

    @Override
    public int hashCode() {
        return 31 * hash.hashCode() + version.value;
    }

    /** Returns the text to show to people and wallets, which is also the JSON form. */
    @Override
    @JsonValue
    public String toString() {
        byte[] payload = new byte[1 + HASH_SIZE];
        payload[0] = version.value;
        System.arraycopy(hash.toArray(), 0, payload, 1, HASH_SIZE);
        return Base58Check.encode(payload);
    }
}
