package org.evo4j.bench;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.openjdk.jmh.results.RunResult;
import org.opentest4j.TestAbortedException;

/**
 * A row that times one operation without a network, in CPU time.
 *
 * @param method the benchmark, and the peers' function that does the same
 * @param accelerated whether {@code evo4j-native} is used
 * @param work what that function is given
 */
record Operation(
        String name, String method, boolean accelerated, Supplier<Map<String, Object>> work, List<String> peers) {
    private static final List<String> BOTH = List.of("native", "official");

    static final List<Operation> ALL = List.of(
            new Operation("prepare", "prepare", false, Notes::forPeer, BOTH),
            new Operation("prepare-accelerated", "prepare", true, Notes::forPeer, BOTH),
            new Operation("decode", "decode", false, () -> new MainnetDocument().forPeer(), BOTH),
            new Operation("verify-first", "verifyFirst", true, () -> new MainnetAnswer().forPeer(), BOTH),
            new Operation("verify-first-java", "verifyFirst", false, () -> new MainnetAnswer().forPeer(), BOTH),
            // The official SDK remembers no block, so it has no such operation.
            new Operation(
                    "verify-again", "verifyAgain", false, () -> new MainnetAnswer().forPeer(), List.of("native")));

    static final List<String> ROWS = ALL.stream().map(Operation::name).toList();

    static Operation named(String name) {
        return ALL.get(ROWS.indexOf(name));
    }

    void run(Effort effort) {
        try {
            var unused = work.get();
        } catch (TestAbortedException noCorpus) {
            System.err.println("bench: " + name + " needs the corpus; set JAVA_OPTS=-Dcorpus.dir=FOLDER");
            return;
        }
        System.err.println("bench: " + name);
        RunResult result = Jmh.run(Jmh.options(method, accelerated, effort).addProfiler(Turns.class, name));
        for (String peer : peers) {
            Line.print(Line.cost(name, peer, micros(result, Turns.OURS), micros(result, peer), "us/op"));
        }
    }

    private static double micros(RunResult result, String who) {
        return requireNonNull(result.getSecondaryResults().get(who)).getScore();
    }
}
