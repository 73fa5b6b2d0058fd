package org.evo4j.client.node;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.evo4j.TimeSource;

/** The machine's own clocks. */
public enum SystemTime implements TimeSource {
    INSTANCE;

    @Override
    public Instant now() {
        return Instant.now();
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public void sleep(Duration duration) throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(duration.toNanos());
    }
}
