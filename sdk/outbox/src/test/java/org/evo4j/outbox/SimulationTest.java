package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replay one schedule with {@code -Dsimulation.first=SEED -Dsimulation.seeds=1}. {@code -Dsimulation.protocol} fixes where all begin. */
@Tag("long")
class SimulationTest {

    private static final Schedule CREDITS =
            (seed, file, tally) -> PaymentSimulation.run(CreditWorkload::new, seed, file, tally);
    private static final Schedule TOKENS =
            (seed, file, tally) -> PaymentSimulation.run(TokenWorkload::new, seed, file, tally);

    private final Map<String, Integer> tally = new ConcurrentSkipListMap<>();

    private interface Schedule {
        List<Bytes> run(long seed, Path file, Map<String, Integer> tally);
    }

    @Test
    void everyScheduleKeepsTheGuarantee() {
        runSeeds(Simulation::run, 50);
    }

    @Test
    void everyPaymentIsPaidAsItsVerdictSays() {
        runSeeds(CREDITS, 8);
    }

    @Test
    void everyPayoutIsPaidAsItsVerdictSays() {
        runSeeds(TOKENS, 8);
    }

    @Test
    void everyLikeAndUnlikeKeepsItsOrder() {
        runSeeds(LikeSimulation::run, 6);
    }

    private void runSeeds(Schedule schedule, long byDefault) {
        long first = Long.getLong("simulation.first", 1);
        long seeds = Long.getLong("simulation.seeds", byDefault);
        List<AssertionError> failures = new CopyOnWriteArrayList<>();
        LongStream.range(first, first + seeds)
                .parallel()
                .filter(any -> failures.size() < Integer.getInteger("simulation.failures", 5))
                .forEach(seed -> {
                    try {
                        run(schedule, seed);
                    } catch (AssertionError | RuntimeException | IOException e) {
                        failures.add(new AssertionError(
                                "seed " + seed + ": "
                                        + String.valueOf(e.getMessage()).replaceAll("\\s+", " "),
                                e));
                    }
                });
        System.out.println(seeds + " seeds: " + tally);
        if (!failures.isEmpty()) {
            failures.subList(1, failures.size()).forEach(failures.get(0)::addSuppressed);
            throw failures.get(0);
        }
    }

    /** Rare schedules: lagging nodes lack the hash of a paid failure or give a wrong reason or refuse a newer query, a failed replace takes a nonce, or a restarted client hears only nodes that are behind. */
    @ParameterizedTest
    @ValueSource(longs = {1082, 1624, 2195, 2394, 2700, 4552, 7798, 8687, 9283, 9410, 9440})
    void aRareScheduleKeepsItToo(long seed) throws IOException {
        assertThat(run(Simulation::run, seed)).isNotEmpty();
    }

    @Test
    void aSeedReplaysExactly() throws IOException {
        for (long seed = 1; seed <= 2; seed++) {
            assertThat(run(Simulation::run, seed)).isNotEmpty().isEqualTo(run(Simulation::run, seed));
        }
        for (Schedule payments : List.of(CREDITS, TOKENS)) {
            assertThat(run(payments, 1)).isNotEmpty().isEqualTo(run(payments, 1));
        }
    }

    private List<Bytes> run(Schedule schedule, long seed) throws IOException {
        Path folder = Scratch.folder();
        try {
            return schedule.run(seed, folder.resolve("outbox.db"), tally);
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(folder);
        }
    }
}
