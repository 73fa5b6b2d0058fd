package org.evo4j.bench;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.testkit.Devnet;
import org.opentest4j.TestAbortedException;

/** What bin/bench runs. Each of our measurements is followed at once by the peers', so they share the machine's mood. */
public final class Main {
    private static final List<String> ROWS =
            List.of("prepare", "prepare-accelerated", "decode", "verify-first", "verify-again", "deliver", "requests");
    private static final List<String> OPTIONS = List.of("--quick", "--smoke", "--scale");

    private final Effort effort;
    private final Set<String> wanted;

    private Main(Effort effort, Set<String> wanted) {
        this.effort = effort;
        this.wanted = wanted;
    }

    public static void main(String[] arguments) throws Exception {
        Set<String> given = new HashSet<>(List.of(arguments));
        if (!Stream.concat(ROWS.stream(), OPTIONS.stream()).toList().containsAll(given)) {
            System.err.println("usage: bin/bench [--quick | --smoke] [--scale | ROW...], with rows from " + ROWS);
            System.exit(2);
        }
        Effort effort =
                given.contains("--smoke") ? Effort.SMOKE : given.contains("--quick") ? Effort.QUICK : Effort.FULL;
        if (given.contains("--scale")) {
            new Scale(effort).run();
            return;
        }
        given.retainAll(ROWS);
        new Main(effort, given.isEmpty() ? Set.copyOf(ROWS) : given).compare();
    }

    private void compare() throws Exception {
        try (Peer official = Peer.start("bench-official.mjs");
                Peer rust = Peer.start("bench-native.mjs")) {
            Map<String, Peer> peers = new TreeMap<>(Map.of("official", official, "native", rust));
            row("prepare", "prepare", false, Notes.forPeer(), peers);
            row("prepare-accelerated", "prepare", true, Notes.forPeer(), peers);
            row("decode", "decode", false, Notes.forPeer(), peers);
            try {
                Map<String, Object> answer = new MainnetAnswer().forPeer();
                row("verify-first", "verifyFirst", true, answer, peers);
                row("verify-again", "verifyAgain", false, answer, peers);
            } catch (TestAbortedException noCorpus) {
                System.err.println("bench: the verify rows need the corpus; set JAVA_OPTS=-Dcorpus.dir=FOLDER");
            }
            if (wanted.contains("deliver") || wanted.contains("requests")) {
                deliver(official);
            }
        }
    }

    private void deliver(Peer official) throws IOException {
        System.err.println("bench: deliver");
        try (Devnet devnet = Load.devnet(2)) {
            Load.Result ours = Load.onSqlite(devnet, 1, effort.writes());

            official.call(
                    "connect", Map.of("devnet", Corpus.parse(devnet.toJson()), "as", 1, "message", Notes.MESSAGE));
            long before = devnet.chain().requests();
            double seconds = official.call("deliver", Map.of("writes", effort.peerWrites()))
                    .asDouble();
            double requests = (double) (devnet.chain().requests() - before) / effort.peerWrites();

            Map<String, Object> line =
                    Line.rate("deliver", "official", ours.writesPerSecond(), effort.peerWrites() / seconds, "writes/s");
            line.put("writesPerBlock", ours.writesPerBlock());
            Line.print(line);
            Line.print(Line.cost("requests", "official", ours.requestsPerWrite(), requests, "requests/write"));
        }
    }

    private void row(
            String name, String method, boolean accelerated, Map<String, Object> work, Map<String, Peer> peers) {
        if (!wanted.contains(name)) {
            return;
        }
        System.err.println("bench: " + name);
        double ours = Jmh.cpuMicros(method, accelerated, effort);
        Map<String, Object> arguments = new HashMap<>(work);
        arguments.put("effort", effort.forPeer());
        peers.forEach((peer, script) -> Line.print(
                Line.cost(name, peer, ours, script.call(method, arguments).asDouble(), "us/op")));
    }
}
