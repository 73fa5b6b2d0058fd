package org.evo4j.testkit;

/** The health of the source of quorum keys: the quorum service on ports, or its stand-in in process. */
public enum KeySource {
    /** It knows every quorum. */
    CURRENT,
    /** It knows only the quorums that it knew when it fell behind. */
    LATE,
    /** Every request fails. */
    DOWN
}
