package org.evo4j.identity;

/** What a key is for. Only authentication keys sign documents and contracts. Later releases may add purposes. */
public enum Purpose {
    AUTHENTICATION(0),
    ENCRYPTION(1),
    DECRYPTION(2),
    TRANSFER(3),
    SYSTEM(4),
    VOTING(5),
    OWNER(6),
    /**
     * A purpose that is newer than this release. Its own number is not kept, so it is serialized and printed as 255.
     *
     * @since 0.2.0
     */
    UNKNOWN(255);

    private final int code;

    Purpose(int code) {
        this.code = code;
    }

    /** Returns its number on the wire. */
    public int code() {
        return code;
    }
}
