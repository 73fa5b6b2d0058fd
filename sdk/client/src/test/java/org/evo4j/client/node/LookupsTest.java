package org.evo4j.client.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class LookupsTest {
    private final Semaphore started = new Semaphore(0);
    private final Semaphore interrupted = new Semaphore(0);
    private final AtomicInteger asked = new AtomicInteger();
    private Lookups lookups;

    @AfterEach
    void stop() {
        lookups.close();
    }

    private String hang() {
        asked.incrementAndGet();
        started.release();
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException e) {
            interrupted.release();
        }
        throw new IllegalStateException("interrupted");
    }

    private void giveUpOn(Supplier<String> source) {
        assertThatThrownBy(() -> lookups.get("the source", "key", source, Duration.ofMillis(1)))
                .hasMessage("the source has not answered in time");
    }

    @Test
    void aSourceThatHungIsAskedAgainAndItsOldRequestsAreInterrupted() throws InterruptedException {
        lookups = new Lookups(Executors.newCachedThreadPool(), Duration.ZERO);
        for (int i = 0; i < 3; i++) {
            giveUpOn(this::hang);
            started.acquire();
        }
        interrupted.acquire();

        assertThat(lookups.get("the source", "key", () -> "answer", Duration.ofMinutes(1)))
                .isEqualTo("answer");
        interrupted.acquire(2);
    }

    @Test
    void callersShareARequestThatIsNotYetOverdue() throws InterruptedException {
        lookups = new Lookups(Executors.newCachedThreadPool(), Duration.ofMinutes(1));
        giveUpOn(this::hang);
        started.acquire();

        giveUpOn(() -> "answer");
        assertThat(asked).hasValue(1);
    }
}
