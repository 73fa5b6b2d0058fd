package org.evo4j.nonce;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.evo4j.nonce.NonceState.Status;
import org.junit.jupiter.api.Test;

class NonceStateTest {
    @Test
    void theFirstWindowIsOneShorter() {
        assertThat(LongStream.rangeClosed(0, 30)
                        .filter(NonceState.UNUSED::accepts)
                        .boxed())
                .hasSize(23)
                .startsWith(1L)
                .endsWith(23L);
        assertThat(NonceState.UNUSED.spend(1).highestAccepted()).isEqualTo(25);
    }

    @Test
    void gapsAreTheBitsAboveTheTip() {
        assertThat(NonceState.UNUSED.spend(1).spend(4).stored()).isEqualTo(0b011L << 40 | 4);
        assertThat(new NonceState(0b011L << 40 | 4).spend(2).stored()).isEqualTo(0b001L << 40 | 4);
    }

    @Test
    void itAgreesWithAPlainSetOfSpentNonces() {
        Random random = new Random(1);
        NavigableSet<Long> spent = new TreeSet<>();
        NonceState state = NonceState.UNUSED;
        for (int step = 0; step < 5_000; step++) {
            long nonce = state.tip() + random.nextInt(51) - 25;
            if (state.accepts(nonce)) {
                NonceState next = state.spend(nonce);
                assertThat(next.isAfter(state) && !state.isAfter(next)).isTrue();
                state = next;
                spent.add(nonce);
            }
            long probe = Math.max(1, state.tip() + 2 - random.nextInt(30));
            long behind = (spent.isEmpty() ? 0 : spent.last()) - probe;
            assertThat(state.status(probe))
                    .isEqualTo(
                            behind > 24
                                    ? Status.AGED
                                    : spent.contains(probe)
                                            ? Status.USED
                                            : behind == 24 ? Status.SKIPPED : Status.OPEN);
        }
    }
}
