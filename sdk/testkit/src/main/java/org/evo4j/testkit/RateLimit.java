package org.evo4j.testkit;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A gateway's count of calls in a window that opens with the first of them. A limit of 0 is none. */
final class RateLimit {
    private final int limit;
    private final Duration window;
    private long windowEnd;
    private int requestsInWindow;

    RateLimit(int limit, Duration window) {
        this.limit = limit;
        this.window = window;
    }

    /** Counts a call, and refuses it if it is over the limit. */
    void count(long nanoTime) {
        if (requestsInWindow == 0 || nanoTime - windowEnd >= 0) {
            windowEnd = nanoTime + window.toNanos();
            requestsInWindow = 0;
        }
        if (limit > 0 && ++requestsInWindow > limit) {
            throw NodeErrors.throttled(limit, TimeUnit.NANOSECONDS.toSeconds(windowEnd - nanoTime - 1) + 1);
        }
    }
}
