package org.evo4j.client.nonce;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class NonceWindowTest {
    private static final Duration HOLD = Duration.ofMinutes(1);

    @Test
    void aPreparesHoldOnANonceThatTheOutboxGaveUpLapses() {
        NonceWindow window = new NonceWindow(HOLD, false);
        Object outbox = new Object();
        long nonce = window.reserve("a prepare", 0).orElseThrow();

        window.holdExactly(outbox, List.of(), List.of(nonce), 1);
        assertThat(window.take(nonce, outbox, 1)).isFalse();

        window.holdExactly(outbox, List.of(), List.of(nonce), HOLD.toNanos());
        assertThat(window.reserve(outbox, HOLD.toNanos())).hasValue(nonce);
    }
}
