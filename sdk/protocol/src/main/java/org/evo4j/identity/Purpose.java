package org.evo4j.identity;

/** What a key is for. Only authentication keys sign documents and contracts. */
public enum Purpose {
    AUTHENTICATION(0),
    ENCRYPTION(1),
    DECRYPTION(2),
    TRANSFER(3),
    SYSTEM(4),
    VOTING(5),
    OWNER(6);

    private final int code;

    Purpose(int code) {
        this.code = code;
    }

    /** Returns its number on the wire. */
    public int code() {
        return code;
    }
}
