package org.evo4j.outbox.worker;

import org.evo4j.outbox.LanePause;
import org.jspecify.annotations.Nullable;

/** Ends the part of a step that a cause of the whole lane stands in the way of. It is routine, so it has no stack trace. */
final class LanePaused extends RuntimeException {
    final LanePause.Reason reason;

    LanePaused(LanePause.Reason reason, @Nullable String detail) {
        super(detail, null, false, false);
        this.reason = reason;
    }
}
