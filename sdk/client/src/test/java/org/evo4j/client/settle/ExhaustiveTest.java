package org.evo4j.client.settle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;
import org.evo4j.ProtocolVersion;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Settles every small case under every interleaving of blocks with reads and questions, and checks each verdict against
 * the model's chain. With {@code -Dmodel.share=1} it runs all cases of three writes rather than a share of them.
 */
@Tag("long")
class ExhaustiveTest {
    private static final int SHARE = Integer.getInteger("model.share", 250);

    /** Protocol 12 has the rules of 13, and 14 those of 15 without block proofs, which the model lacks. */
    @ParameterizedTest
    @ValueSource(ints = {11, 13, 15})
    void everyVerdictIsTrue(int protocol) {
        Map<String, LongAdder> outcomes = new ConcurrentSkipListMap<>();
        List<Runnable> explorations = new ArrayList<>();
        Random sample = new Random(protocol);
        for (ModelCase setting : ModelCase.all(ProtocolVersion.of(protocol))) {
            for (ModelRun.Odd odd : ModelRun.Odd.values()) {
                for (ModelRun.Memory memory : ModelRun.Memory.values()) {
                    if (setting.others().size() < 2 || sample.nextInt(SHARE) == 0) {
                        explorations.add(() -> Choices.explore(choices -> {
                            int start = odd == ModelRun.Odd.HONEST ? 0 : choices.below(3);
                            String outcome = new ModelRun(setting, odd, memory, choices)
                                    .startingAt(start)
                                    .run();
                            outcomes.computeIfAbsent(outcome, any -> new LongAdder())
                                    .increment();
                        }));
                    }
                }
            }
        }

        explorations.parallelStream().forEach(Runnable::run);

        assertThat(outcomes).containsKeys("committed", "failed", "rejected", "undecidable");
        System.out.println("protocol " + protocol + ", runs by outcome: " + outcomes);
    }
}
