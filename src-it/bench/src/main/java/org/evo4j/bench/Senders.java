package org.evo4j.bench;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.testkit.Devnet;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Our sender and the official SDK, each in a process of its own beside this one, which has the simulator. */
record Senders(Peer ours, Peer official) implements AutoCloseable {
    /** The number of the identity that our sender declares itself the sole writer of. */
    static final int SOLE_WRITER = 0;

    static final int MANY = 100;

    /** What a run took, and what the chain saw of it. */
    record Run(int writes, double seconds, double cpuSeconds, long blocks, long requests) {
        double writesPerSecond() {
            return writes / seconds;
        }

        double writesPerBlock() {
            return (double) writes / blocks;
        }

        double requestsPerWrite() {
            return (double) requests / writes;
        }

        double cpuMillisPerWrite() {
            return 1000 * cpuSeconds / writes;
        }
    }

    /** Starts both, and lets the JVM compile our sender and the simulator. */
    static Senders start(Effort effort) {
        List<String> java = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        java.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        java.addAll(List.of("-cp", System.getProperty("java.class.path"), Sender.class.getName()));
        Senders senders = new Senders(Peer.start(java), Peer.start("bench-official.mjs"));
        System.err.println("bench: warming up");
        for (int round = 0; round <= effort.warmUps() / 16; round++) {
            senders.on(
                    Load.devnet(MANY, 100),
                    MANY,
                    devnet -> run(devnet, senders.ours, Work.creates(0, MANY, 10 * effort.writes())));
        }
        return senders;
    }

    /** Connects both to a devnet as its first identities, does the work, and closes the devnet. */
    void on(Devnet devnet, int writers, Consumer<Devnet> work) {
        try (devnet) {
            ObjectNode line = (ObjectNode) Corpus.parse(devnet.toJson());
            line.put("tokenContractId", devnet.token().contract().id().toString());
            Map<String, Object> arguments = Map.of("devnet", line, "writers", writers, "message", Notes.MESSAGE);
            ours.call("connect", arguments);
            try {
                official.call("connect", arguments);
                work.accept(devnet);
            } finally {
                ours.call("close", Map.of());
            }
        }
    }

    /** Has one sender do some work, and checks that each write ran exactly once. */
    static Run run(Devnet devnet, Peer sender, Work work) {
        long requests = devnet.chain().requests();
        long executed = devnet.chain().executedCount();
        JsonNode took = sender.call("send", work);
        return new Run(
                work.writes(),
                took.path("seconds").asDouble(),
                took.path("cpuSeconds").asDouble(),
                Load.blocks(devnet.chain(), executed, work.writes()),
                devnet.chain().requests() - requests);
    }

    @Override
    public void close() {
        try (ours) {
            official.close();
        }
    }
}
