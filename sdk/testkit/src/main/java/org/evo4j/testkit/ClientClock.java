package org.evo4j.testkit;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;
import org.evo4j.TimeSource;

/** The network's time as a client's machine has it: the wall clock may be off. */
final class ClientClock implements TimeSource {
    private final TimeSource network;
    private final AtomicReference<Duration> offset = new AtomicReference<>(Duration.ZERO);

    ClientClock(TimeSource network) {
        this.network = network;
    }

    void jump(Duration by) {
        offset.accumulateAndGet(by, Duration::plus);
    }

    @Override
    public Instant now() {
        return network.now().plus(offset.get());
    }

    @Override
    public long nanoTime() {
        return network.nanoTime();
    }

    @Override
    public void sleep(Duration duration) throws InterruptedException {
        network.sleep(duration);
    }
}
