package org.evo4j.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.evo4j.support.Checkout;
import org.evo4j.support.Peer;
import org.evo4j.testkit.Devnet;

/** From the start of a process to its end, after it has printed one proved document of a contract that it did not know. */
final class FirstRead {
    static final List<String> ROWS = List.of("first-read");

    private FirstRead() {}

    static void run(Effort effort) throws IOException, InterruptedException {
        System.err.println("bench: first-read");
        try (Devnet devnet = Load.devnet(1, 500);
                ScratchFolder folder = new ScratchFolder()) {
            devnet.insert(List.of(devnet.contract()
                    .documentType("note")
                    .newDocument(devnet.identity(0).id(), Map.of("message", Notes.MESSAGE))));
            String network = Files.writeString(folder.resolve("devnet.json"), devnet.toJson())
                    .toString();
            List<String> ours = List.of(
                    Checkout.root().resolve("bin/evo4j").toString(),
                    "query",
                    "--network",
                    network,
                    "--contract",
                    devnet.contract().id().toString(),
                    "--type",
                    "note");
            List<String> theirs = Peer.command("first-read.mjs", network);
            // The first run may build the command, and is not counted.
            seconds(ours);
            seconds(theirs);
            double[][] seconds = new double[2][effort.rounds()];
            for (int round = 0; round < effort.rounds(); round++) {
                seconds[0][round] = seconds(ours);
                seconds[1][round] = seconds(theirs);
            }
            Line.print(Line.cost("first-read", "official", 1000 * median(seconds[0]), 1000 * median(seconds[1]), "ms"));
        }
    }

    private static double seconds(List<String> command) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0 || !output.contains(Notes.MESSAGE)) {
            throw new IllegalStateException(command + " did not print the document: " + output);
        }
        return (System.nanoTime() - start) / 1e9;
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
