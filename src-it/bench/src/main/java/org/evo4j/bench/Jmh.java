package org.evo4j.bench;

import java.util.Objects;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one benchmark method in a JVM of its own. */
final class Jmh {
    private Jmh() {}

    static RunResult run(String method, boolean accelerated, int threads, Effort effort) {
        try {
            return new Runner(new OptionsBuilder()
                            .include("\\." + method + "$")
                            .jvmArgsAppend("-Devo4j.native=" + accelerated)
                            .forks(1)
                            .threads(threads)
                            .warmupIterations(effort.warmUps())
                            .warmupTime(TimeValue.milliseconds(effort.millis()))
                            .measurementIterations(effort.rounds())
                            .measurementTime(TimeValue.milliseconds(effort.millis()))
                            .addProfiler(CpuTime.class)
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .runSingle();
        } catch (RunnerException e) {
            throw new IllegalStateException("benchmark " + method + " failed", e);
        }
    }

    static double cpuMicros(String method, boolean accelerated, Effort effort) {
        RunResult result = run(method, accelerated, 1, effort);
        return Objects.requireNonNull(result.getSecondaryResults().get(CpuTime.LABEL))
                .getStatistics()
                .getPercentile(50);
    }
}
