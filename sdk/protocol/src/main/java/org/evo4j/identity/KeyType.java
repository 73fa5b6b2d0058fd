package org.evo4j.identity;

/** The algorithm of a key, and whether the identity holds the key itself or its hash. */
public enum KeyType {
    ECDSA_SECP256K1(0),
    BLS12_381(1),
    ECDSA_HASH160(2),
    BIP13_SCRIPT_HASH(3),
    EDDSA_25519_HASH160(4);

    private final int code;

    KeyType(int code) {
        this.code = code;
    }

    /** Returns its number on the wire. */
    public int code() {
        return code;
    }
}
