package org.evo4j.client;

import java.util.Locale;

/**
 * What remains after a write has run. Most are then complete, but a group's action needs enough signatures, and a
 * contested name needs to win its vote. Later releases may add stages.
 *
 * @since 0.2.0
 */
public enum Stage {
    /** Nothing remains. */
    COMPLETE,
    /** The signature counts, but the group's action has not run: it needs more. */
    GROUP_OPEN,
    /** The document contends in a vote that is still open. The name is not the author's unless it wins. */
    VOTE_OPEN,
    /** The vote has ended, and the author did not win it. */
    VOTE_LOST,
    /** No proof says. */
    UNKNOWN;

    /** Returns its name in JSON, such as {@code complete} or {@code vote-open}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
