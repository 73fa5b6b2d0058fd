package org.evo4j.identity;

/** The algorithm of a key, and whether the identity holds the key itself or its hash. Later releases may add types. */
public enum KeyType {
    ECDSA_SECP256K1(0),
    BLS12_381(1),
    ECDSA_HASH160(2),
    BIP13_SCRIPT_HASH(3),
    EDDSA_25519_HASH160(4),
    /**
     * A type that is newer than this release. Such a key keeps its data and signs nothing. Its own number is not kept, so it is serialized and printed as 255.
     *
     * @since 0.2.0
     */
    UNKNOWN(255);

    private final int code;

    KeyType(int code) {
        this.code = code;
    }

    /** Returns its number on the wire. */
    public int code() {
        return code;
    }
}
