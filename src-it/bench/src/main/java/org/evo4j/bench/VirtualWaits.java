package org.evo4j.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.evo4j.client.Outcome;
import org.evo4j.outbox.Write;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;

/** Many virtual threads at once, each of which writes and waits for its outcome. Flight Recorder counts each time that one is pinned. */
final class VirtualWaits {
    private static final String PINNED = "jdk.VirtualThreadPinned";

    private VirtualWaits() {}

    static void run(Effort effort) throws Exception {
        if (Runtime.version().feature() < 21) {
            System.err.println("bench: waits needs Java 21 or later; point JAVA_HOME to it");
            return;
        }
        for (int waits : List.of(effort.writes() / 10, effort.writes())) {
            measure(
                    "waits-" + waits + "-client",
                    waits,
                    (application, i) ->
                            application.client().documentCreate(application.note(i), application.author(i)));
            measure(
                    "waits-" + waits + "-outbox",
                    waits,
                    (application, i) -> application
                            .outbox()
                            .submit("note-" + i, Write.create(application.note(i)))
                            .outcome());
        }
    }

    /** No block is made until every write is in a mempool, so all threads wait at once. */
    private static void measure(String name, int waits, BiFunction<Application, Integer, Outcome> write)
            throws Exception {
        ThreadMXBean platformThreads = ManagementFactory.getThreadMXBean();
        try (Devnet devnet = Load.devnet(Senders.MANY, 500);
                ScratchFolder folder = new ScratchFolder();
                Application application = new Application(
                        devnet, Senders.MANY, 1, builder -> builder.sqlite(folder.resolve("outbox.db")));
                Recording recording = new Recording()) {
            recording.enable(PINNED).withoutThreshold().withStackTrace();
            recording.start();
            platformThreads.resetPeakThreadCount();
            devnet.pauseBlocks();
            ExecutorService threads = (ExecutorService)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
            List<Future<Outcome>> outcomes = IntStream.range(0, waits)
                    .mapToObj(i -> threads.submit(() -> write.apply(application, i)))
                    .toList();
            while (devnet.chain().broadcasts().stream()
                                    .map(ChainRecord.Broadcast::bytes)
                                    .distinct()
                                    .count()
                            < waits
                    && outcomes.stream().noneMatch(Future::isDone)) {
                Thread.sleep(100);
            }
            devnet.resumeBlocks();
            for (Future<Outcome> outcome : outcomes) {
                outcome.get().orElseThrow();
            }
            threads.shutdown();
            Load.blocks(devnet.chain(), 0, waits);
            recording.dump(folder.resolve("pinned.jfr"));
            List<RecordedEvent> pinned = RecordingFile.readAllEvents(folder.resolve("pinned.jfr")).stream()
                    .filter(event -> event.getEventType().getName().equals(PINNED))
                    .toList();
            pinned.stream()
                    .map(VirtualWaits::place)
                    .distinct()
                    .forEach(place -> System.err.println("bench: pinned in " + place));
            Line.print(name + "-pinned", pinned.size(), "times");
            Line.print(
                    name + "-threads",
                    platformThreads.getPeakThreadCount(),
                    "peak platform threads, with the simulator's");
            Line.print(name + "-requests", (double) devnet.chain().requests() / waits, "requests/write");
        }
    }

    private static List<String> place(RecordedEvent event) {
        return event.getStackTrace().getFrames().stream()
                .map(frame -> frame.getMethod().getType().getName() + "."
                        + frame.getMethod().getName())
                .filter(method -> !method.startsWith("java."))
                .limit(4)
                .toList();
    }
}
