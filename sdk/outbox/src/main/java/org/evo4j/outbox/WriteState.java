package org.evo4j.outbox;

import java.util.Locale;

/** Where a write stands in the outbox. */
public enum WriteState {
    /** It waits for room in the nonce window, for a signer, or for an earlier write to its document. */
    QUEUED,
    /** It is signed, and is being sent and watched, or waits for a pause to end. */
    IN_FLIGHT,
    /** It is no longer sent, and its nonce is being closed. It may still commit. */
    ABANDONING,
    /** It needs a person, who can retry or abandon it. Later writes to its document wait. */
    PARKED,
    /** It is proved to have taken effect, or a person has recorded that it did. */
    COMMITTED,
    /** Nodes refuse it. While its nonce is open it is still watched, and turns committed should it run after all. */
    REJECTED,
    /** It did not and will not take effect. */
    FAILED,
    /** It was given up. It cannot run any more, unless a person abandoned it again when it was parked with an open nonce. */
    ABANDONED;

    /** Whether the outbox is still working on it by itself. */
    public boolean isPending() {
        return this == QUEUED || this == IN_FLIGHT || this == ABANDONING;
    }

    /**
     * Returns its name in a status's JSON and on the command line, such as {@code in-flight}.
     *
     * @since 0.2.0
     */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
