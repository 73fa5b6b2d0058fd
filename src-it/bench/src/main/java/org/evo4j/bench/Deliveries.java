package org.evo4j.bench;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.evo4j.support.Peer;
import org.evo4j.testkit.Devnet;

/** The rows in which many writes are under way at once, with 500 ms blocks. */
final class Deliveries {
    static final List<String> ROWS = List.of("deliver", "deliver-cpu", "requests", "deliver-many", "pay");

    /** The official SDK's best lies among these. With more under way, nodes refuse its nonces. */
    private static final List<Integer> AT_ONCE = List.of(16, 20, 23);

    /** Ours has the first. Each of the official SDK's runs has another, since a failed one leaves its nonces in disorder. */
    private static final int WRITERS = 1 + 2 * AT_ONCE.size();

    private final Effort effort;
    private final Set<String> wanted;
    private final Senders senders;

    private record Best(int atOnce, Senders.Run run) {}

    Deliveries(Effort effort, Set<String> wanted, Senders senders) {
        this.effort = effort;
        this.wanted = wanted;
        this.senders = senders;
    }

    void run() {

        if (wanted.contains("deliver-many")) {
            System.err.println("bench: deliver-many");
            senders.on(Load.devnet(Senders.MANY, 500), Senders.MANY, this::deliverMany);
        }
        if (wanted.contains("deliver") || wanted.contains("deliver-cpu") || wanted.contains("requests")) {
            System.err.println("bench: deliver");
            // One lane takes other paths than many, which the JVM must compile too.
            senders.on(
                    Load.devnet(1, 20),
                    1,
                    devnet -> Senders.run(devnet, senders.ours(), Work.creates(0, 1, 8 * effort.writes())));
            senders.on(Load.devnet(WRITERS, 500), WRITERS, this::deliver);
        }
        if (wanted.contains("pay")) {
            System.err.println("bench: pay");
            senders.on(Load.devnet(WRITERS + effort.writes(), 500), WRITERS, this::pay);
        }
    }

    private void deliver(Devnet devnet) {
        Senders.Run ours = Senders.run(devnet, senders.ours(), Work.creates(0, 1, effort.writes()));
        Best theirs = atItsBest(devnet, (writer, writes) -> Work.creates(writer, 1, writes));
        print(rate("deliver", ours, theirs));
        print(Line.cost(
                "deliver-cpu",
                "official",
                ours.cpuMillisPerWrite(),
                theirs.run().cpuMillisPerWrite(),
                "ms/write"));
        print(Line.cost(
                "requests", "official", ours.requestsPerWrite(), theirs.run().requestsPerWrite(), "requests/write"));
    }

    private void deliverMany(Devnet devnet) {
        // The official SDK goes first, since it would not know of the nonces that ours spends.
        Senders.run(
                devnet, senders.official(), Work.creates(0, Senders.MANY, Math.min(Senders.MANY, effort.peerWrites())));
        Senders.Run theirs =
                Senders.run(devnet, senders.official(), Work.creates(0, Senders.MANY, effort.peerWrites()));
        Senders.Run ours = Senders.run(devnet, senders.ours(), Work.creates(0, Senders.MANY, 20 * effort.writes()));
        print(Line.rate("deliver-many", "official", ours.writesPerSecond(), theirs.writesPerSecond(), "writes/s"));
    }

    private void pay(Devnet devnet) {
        for (int payer = 0; payer < WRITERS; payer++) {
            devnet.setTokenBalance(devnet.identity(payer).id(), devnet.token().id(), 1_000_000);
        }
        Senders.Run ours = Senders.run(devnet, senders.ours(), Work.payouts(Senders.SOLE_WRITER, effort.writes()));
        print(rate("pay", ours, atItsBest(devnet, Work::payouts)));
    }

    /** Tries each concurrency briefly, and measures the fastest that lasts a whole run. {@code work} takes the writer and the count. */
    private Best atItsBest(Devnet devnet, BiFunction<Integer, Integer, Work> work) {
        PrimitiveIterator.OfInt writers = IntStream.range(1, WRITERS).iterator();
        BiFunction<Integer, Integer, Optional<Best>> attempt = (atOnce, writes) -> {
            try {
                return Optional.of(new Best(
                        atOnce,
                        Senders.run(
                                devnet,
                                senders.official(),
                                work.apply(writers.next(), writes).atOnce(atOnce))));
            } catch (Peer.Refusal failure) {
                System.err.println(
                        "bench: the official SDK failed with " + atOnce + " at once: " + failure.getMessage());
                return Optional.empty();
            }
        };
        List<Best> trials = AT_ONCE.stream()
                .flatMap(atOnce -> attempt.apply(atOnce, Math.min(effort.peerWrites(), 3 * atOnce)).stream())
                .sorted(Comparator.comparingDouble(trial -> -trial.run().writesPerSecond()))
                .toList();
        for (Best trial : trials) {
            Optional<Best> whole = attempt.apply(trial.atOnce(), effort.peerWrites());
            if (whole.isPresent()) {
                return whole.get();
            }
        }
        throw new IllegalStateException("the official SDK failed with each of " + AT_ONCE + " at once");
    }

    private static Map<String, Object> rate(String name, Senders.Run ours, Best theirs) {
        Map<String, Object> line =
                Line.rate(name, "official", ours.writesPerSecond(), theirs.run().writesPerSecond(), "writes/s");
        line.put("writesPerBlock", ours.writesPerBlock());
        line.put("peerAtOnce", theirs.atOnce());
        return line;
    }

    private void print(Map<String, Object> line) {
        if (wanted.contains(line.get("name"))) {
            Line.print(line);
        }
    }
}
