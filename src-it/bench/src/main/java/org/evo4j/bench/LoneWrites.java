package org.evo4j.bench;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.evo4j.support.Peer;
import org.evo4j.testkit.Devnet;

/** The rows in which one create is under way at a time, with slow blocks. Each sender's first write fills its caches, and is not counted. */
final class LoneWrites {
    static final List<String> ROWS = List.of("trickle", "latency");
    private static final Work OURS = Work.creates(Senders.SOLE_WRITER, 1, 1);
    private static final Work THEIRS = Work.creates(2, 1, 1);

    private final Effort effort;
    private final Set<String> wanted;
    private final Senders senders;

    LoneWrites(Effort effort, Set<String> wanted, Senders senders) {
        this.effort = effort;
        this.wanted = wanted;
        this.senders = senders;
    }

    void run() {
        Map<String, Consumer<Devnet>> rows = Map.of("trickle", this::trickle, "latency", this::latency);
        for (String row : ROWS) {
            if (wanted.contains(row)) {
                System.err.println("bench: " + row);
                senders.on(Load.devnet(3, effort.slowBlockMillis()), 3, devnet -> {
                    together(0);
                    requireNonNull(rows.get(row)).accept(devnet);
                });
            }
        }
    }

    /** Each write follows the last one's outcome. The official SDK's count never varies, so a few of its writes do. */
    private void trickle(Devnet devnet) {
        double ours = IntStream.range(0, effort.loneWrites())
                .mapToDouble(i -> Senders.run(devnet, senders.ours(), OURS).requestsPerWrite())
                .average()
                .orElseThrow();
        double theirs =
                Senders.run(devnet, senders.official(), Work.creates(2, 1, 2)).requestsPerWrite();
        Line.print(Line.cost("trickle", "official", ours, theirs, "requests/write"));
    }

    /** Both submit at the same moments, which are spread evenly over the time between two blocks. */
    private void latency(Devnet devnet) {
        double[] seconds = new double[2];
        long executed = devnet.chain().executedCount();
        for (int i = 0; i < effort.loneWrites(); i++) {
            long lastBlock = devnet.chain().block().time().toEpochMilli();
            double[] took =
                    together(lastBlock + Math.round(effort.slowBlockMillis() * (i + 0.5) / effort.loneWrites()));
            Arrays.setAll(seconds, sender -> seconds[sender] + took[sender] / effort.loneWrites());
        }
        Load.blocks(devnet.chain(), executed, 2 * effort.loneWrites());
        Line.print(Line.cost("latency", "official", 1000 * seconds[0], 1000 * seconds[1], "ms"));
    }

    /** Returns the seconds that ours and theirs took. */
    private double[] together(long startAt) {
        CompletableFuture<Double> theirs =
                CompletableFuture.supplyAsync(() -> seconds(senders.official(), THEIRS.startingAt(startAt)));
        return new double[] {seconds(senders.ours(), OURS.startingAt(startAt)), theirs.join()};
    }

    private static double seconds(Peer sender, Work work) {
        return sender.call("send", work).path("seconds").asDouble();
    }
}
