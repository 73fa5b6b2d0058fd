package org.evo4j;

import java.time.Duration;
import java.time.Instant;

/** The clocks that evo4j reads and waits on. A test supplies its own to run hours of retries at once. */
public interface TimeSource {
    /** Returns the wall-clock time, which may jump. */
    Instant now();

    /** Returns a reading in nanoseconds that never falls, for deadlines. */
    long nanoTime();

    /** Blocks for the duration. */
    void sleep(Duration duration) throws InterruptedException;
}
