package org.evo4j.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.evo4j.support.Peer;
import java.util.Set;
import org.opentest4j.TestAbortedException;
import java.util.TreeMap;
/** The rows that time one operation without a network, in CPU time. */
final class Operations {
    static final List<String> ROWS =
            List.of("prepare", "prepare-accelerated", "decode", "verify-first", "verify-first-java", "verify-again");

    private final Effort effort;
    private final Set<String> wanted;

    Operations(Effort effort, Set<String> wanted) {
        this.effort = effort;
        this.wanted = wanted;
    }

    void run() {
        try (Peer official = Peer.start("bench-official.mjs");
                Peer rust = Peer.start("bench-native.mjs")) {
            Map<String, Peer> peers = new TreeMap<>(Map.of("official", official, "native", rust));
            row("prepare", "prepare", false, Notes.forPeer(), peers);
            row("prepare-accelerated", "prepare", true, Notes.forPeer(), peers);
            try {
                row("decode", "decode", false, new MainnetDocument().forPeer(), peers);
                Map<String, Object> answer = new MainnetAnswer().forPeer();
                row("verify-first", "verifyFirst", true, answer, peers);
                row("verify-first-java", "verifyFirst", false, answer, peers);
                // The official SDK remembers no block, so it has no such operation.
                row("verify-again", "verifyAgain", false, answer, Map.of("native", rust));
            } catch (TestAbortedException noCorpus) {
                System.err.println("bench: decode and the verify rows need the corpus; set JAVA_OPTS=-Dcorpus.dir=FOLDER");
            }
        }
    }

    private void row(String name, String method, boolean accelerated, Map<String, Object> work, Map<String, Peer> peers) {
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
