package org.evo4j.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.evo4j.client.Outcome;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;

/** Writes through outboxes to a devnet on loopback ports, with proofs on. */
final class Load {
    /** How many writes an application submits in one transaction. */
    private static final int BATCH = 2_300;

    private Load() {}

    /** At protocol 13, the newest that the official SDK speaks. */
    static Devnet devnet(int identities, int blockMillis) {
        return Devnet.builder()
                .protocol(13)
                .port(0)
                .blockTime(Duration.ofMillis(blockMillis))
                .identities(identities)
                .start();
    }

    /** Submits writes, and returns once each is proved to be committed. */
    static void deliver(Outbox outbox, int writes, IntFunction<String> key, IntFunction<Write> write) {
        List<CompletableFuture<Outcome>> outcomes = new ArrayList<>();
        for (int from = 0; from < writes; from += BATCH) {
            Map<String, Write> batch = new LinkedHashMap<>();
            IntStream.range(from, Math.min(writes, from + BATCH)).forEach(i -> batch.put(key.apply(i), write.apply(i)));
            outbox.submitAll(batch).forEach(handle -> outcomes.add(handle.future()));
        }
        outcomes.forEach(outcome -> outcome.join().orElseThrow());
    }

    /** The blocks from the first write's to the last one's, after checking that each write ran exactly once. */
    static long blocks(ChainRecord chain, long executedBefore, int writes) {
        List<ChainRecord.Executed> ran =
                chain.executed().stream().skip(executedBefore).toList();
        if (ran.size() != writes || !ran.stream().allMatch(ChainRecord.Executed::succeeded)) {
            throw new IllegalStateException(ran.size() + " transitions ran for " + writes + " writes, or one failed");
        }
        return ran.get(writes - 1).height() - ran.get(0).height() + 1;
    }
}
