package org.evo4j.bench;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.evo4j.support.Peer;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;
import org.openjdk.jmh.runner.IterationType;

/**
 * Measures the CPU time of all threads in each of JMH's rounds, and then gives each peer a round. A shared machine changes its
 * speed from one minute to the next, so only rounds that take turns can be compared. The peers end with JMH's process.
 */
public final class Turns implements InternalProfiler {
    static final String OURS = "ours";

    private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private final Operation operation;
    private final Map<String, Peer> peers = new LinkedHashMap<>();
    private final Map<String, Object> work = new HashMap<>();
    private long start;

    /** For JMH, which passes the row's name. */
    public Turns(String row) {
        operation = Operation.named(row);
    }

    @Override
    public String getDescription() {
        return "CPU time for each operation, ours and the peers'";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        if (work.isEmpty()) {
            work.putAll(operation.work().get());
            work.put("millis", iteration.getTime().convertTo(TimeUnit.MILLISECONDS));
            for (String name : operation.peers()) {
                Peer peer = Peer.start("bench-" + name + ".mjs");
                peers.put(name, peer);
                for (int warmUp = 0; warmUp < benchmark.getWarmup().getCount() / 7; warmUp++) {
                    peer.call(operation.method(), work);
                }
            }
        }
        start = system.getProcessCpuTime();
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        List<ScalarResult> results = new ArrayList<>();
        results.add(micros(
                OURS,
                (system.getProcessCpuTime() - start)
                        / 1e3
                        / result.getMetadata().getAllOps()));
        if (iteration.getType() == IterationType.MEASUREMENT) {
            peers.forEach((name, peer) ->
                    results.add(micros(name, peer.call(operation.method(), work).asDouble())));
        }
        return results;
    }

    private static ScalarResult micros(String who, double each) {
        return new ScalarResult(who, each, "us/op", AggregationPolicy.AVG);
    }
}
