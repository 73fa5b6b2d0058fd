package org.evo4j.cli.outbox;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxStats;
import org.evo4j.outbox.WriteState;
import org.evo4j.outbox.WriteStatus;

/** Waits until an outbox has no unfinished writes, and prints what is left. */
final class Resuming {
    private Resuming() {}

    static Exit run(Terminal terminal, Outbox outbox, IdleTimeout idleTimeout) throws InterruptedException {
        // A lane that can make progress has writes in flight, so the long queues need not be read.
        Supplier<Stream<WriteStatus>> underWay = () -> outbox.list(WriteState.IN_FLIGHT, WriteState.ABANDONING);
        long total = unfinished(outbox.stats());
        try (Progress progress = new Progress(terminal, () -> total)) {
            for (long left = total; left > 0 && !idleTimeout.isSpent(underWay); ) {
                Thread.sleep(250);
                long now = unfinished(outbox.stats());
                if (now != left) {
                    progress.advance(Math.max(0, left - now));
                    idleTimeout.renew();
                }
                left = now;
            }
        }
        OutboxStats stats = outbox.stats();
        Map<String, Object> json = new TreeMap<>(Map.of(
                "queued",
                stats.queued(),
                "inFlight",
                stats.inFlight(),
                "parked",
                stats.parked(),
                "pauses",
                outbox.pauses().stream().map(LanePause::toMap).toList()));
        List<OpenInputs.Open> inputs = OpenInputs.list(outbox);
        if (!inputs.isEmpty()) {
            json.put(
                    "unfinishedInputs",
                    inputs.stream().map(OpenInputs.Open::toMap).toList());
        }
        terminal.result(json);
        inputs.forEach(input -> terminal.warn(input
                + ". Give it to the same send or pay again, or drop the rest with outbox resume --forget-inputs"));
        terminal.say(total + " writes were pending; now " + unfinished(stats) + " are, and " + stats.parked()
                + " are parked");
        return unfinished(stats) + stats.parked() + inputs.size() > 0 ? Exit.PENDING : Exit.DONE;
    }

    private static long unfinished(OutboxStats stats) {
        return stats.queued() + stats.inFlight();
    }
}
