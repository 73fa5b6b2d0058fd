package org.evo4j.name;

import java.util.Locale;

/**
 * Whether a name can be registered, and if not, why.
 *
 * @since 0.2.0
 */
public enum Availability {
    /** Nobody has it or asks for it. If it is {@linkplain Name#isContested() contested}, registering starts a vote. */
    AVAILABLE,
    /** Others ask for it, and there is still time to join the vote. */
    JOINABLE,
    /** Others ask for it, and the vote takes no more contenders. */
    TOO_LATE,
    /** It is registered. */
    TAKEN,
    /** The masternodes have decided that nobody gets it. */
    LOCKED,
    /** Its holder has retired it for good, which is possible from protocol 15. */
    RETIRED;

    /** Whether the network takes a registration now. */
    public boolean canRegister() {
        return this == AVAILABLE || this == JOINABLE;
    }

    /** Returns its name in JSON, such as {@code available} or {@code too-late}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
