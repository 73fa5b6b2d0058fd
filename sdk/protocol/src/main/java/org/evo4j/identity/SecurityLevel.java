package org.evo4j.identity;

/** How well a key is meant to be guarded, strongest first. */
public enum SecurityLevel {
    MASTER(0),
    CRITICAL(1),
    HIGH(2),
    MEDIUM(3);

    private final int code;

    SecurityLevel(int code) {
        this.code = code;
    }

    /** Returns its number on the wire. */
    public int code() {
        return code;
    }
}
