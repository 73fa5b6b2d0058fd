package org.evo4j.cli.outbox;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.cli.input.Arrivals;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.CancelledException;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxException;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.outbox.WriteStatus;
import org.jspecify.annotations.Nullable;

/** Stores input lines in batches and prints their results in the same order, holding a bounded number of them. */
final class Feed {
    private static final int BATCH = 250;
    private static final int MOST_OPEN = 2_000;
    private static final Duration TICK = Duration.ofMillis(20);

    private final Terminal terminal;
    private final Outbox outbox;
    private final Function<Line, Request> parser;
    private final IdleTimeout idleTimeout;
    private final Progress progress;
    private final Consumer<WriteStatus> printer;
    private final OpenInputs openInputs;
    private final Tally tally = new Tally();
    private final Deque<Entry> open = new ArrayDeque<>();

    /** The write that waiting was given up on. Once it has a result, later lines are waited for again. */
    private @Nullable Stored givenUpOn;

    private Exit exit = Exit.DONE;
    private boolean cutOff;
    private boolean storedAll;

    private record Numbered(Line line, String key, Write write) {}

    private sealed interface Entry {}

    private record Bad(long line, String problem) implements Entry {}

    private record Stored(WriteHandle handle, CompletableFuture<WriteStatus> result) implements Entry {}

    /** Stored after waiting was given up, so that no future is kept for it. */
    private record Unwatched(WriteHandle handle) implements Entry {}

    Feed(
            Terminal terminal,
            Outbox outbox,
            Function<Line, Request> parser,
            IdleTimeout idleTimeout,
            Progress progress,
            OpenInputs openInputs,
            Consumer<WriteStatus> printer) {
        this.openInputs = openInputs;
        this.terminal = terminal;
        this.outbox = outbox;
        this.parser = parser;
        this.idleTimeout = idleTimeout;
        this.progress = progress;
        this.printer = printer;
    }

    Exit run(Arrivals input) throws InterruptedException {
        while (!input.hasEnded() || !open.isEmpty()) {
            boolean reading = !input.hasEnded() && open.size() <= MOST_OPEN - BATCH;
            if (reading) {
                storeBatch(input);
                storedAll = input.hasEnded() && !cutOff;
                if (storedAll) {
                    openInputs.finish();
                }
            }
            printResults(reading ? Duration.ZERO : TICK);
        }
        return exit;
    }

    /** Counts the lines that were printed, and those that are stored and not yet printed. Call it once, at the end. */
    Tally tally() {
        for (Entry entry : open) {
            if (entry instanceof Bad) {
                tally.addUnusable();
            } else if (entry instanceof Stored stored
                    && stored.result().isDone()
                    && !stored.result().isCompletedExceptionally()) {
                tally.add(stored.result().join().state());
            } else {
                tally.addPending();
            }
        }
        return tally;
    }

    boolean hasStoredAll() {
        return storedAll;
    }

    /** Whether a fault in the input hid the rest of it. */
    boolean wasCutOff() {
        return cutOff;
    }

    private void storeBatch(Arrivals input) throws InterruptedException {
        Map<String, Numbered> batch = new LinkedHashMap<>();
        for (int count = 0; count < BATCH; count++) {
            Arrivals.Arrival next = input.poll(count == 0 ? TICK : Duration.ofMillis(2));
            if (next == null) {
                break;
            }
            cutOff |= next.line().cutsOff();
            Request request;
            try {
                request = parser.apply(next.line());
            } catch (OutboxException | CancelledException notTheLine) {
                throw notTheLine;
            } catch (Evo4jException | IllegalArgumentException e) {
                flush(batch);
                open.add(new Bad(next.line().number(), next.line().refusal(e)));
                continue;
            }
            Write write = request.write();
            if (write == null || batch.containsKey(request.key())) {
                flush(batch);
            }
            if (write == null) {
                openInputs.reach(next.line().number(), List.of(request.key()));
                watch(outbox.handle(request.key()).orElseThrow());
            } else {
                batch.put(request.key(), new Numbered(next.line(), request.key(), write));
            }
        }
        flush(batch);
    }

    private void flush(Map<String, Numbered> batch) {
        if (!batch.isEmpty()) {
            List<Numbered> lines = List.copyOf(batch.values());
            openInputs.reach(lines.get(lines.size() - 1).line().number(), List.copyOf(batch.keySet()));
            store(lines);
            batch.clear();
        }
    }

    /** A batch is stored whole or not at all, so one that is refused is halved until the lines at fault stand alone. */
    private void store(List<Numbered> lines) {
        Map<String, Write> writes = new LinkedHashMap<>();
        lines.forEach(each -> writes.put(each.key(), each.write()));
        try {
            outbox.submitAll(writes).forEach(this::watch);
        } catch (OutboxException | CancelledException notTheLines) {
            throw notTheLines;
        } catch (Evo4jException | IllegalArgumentException e) {
            if (lines.size() == 1) {
                open.add(new Bad(
                        lines.get(0).line().number(), lines.get(0).line().refusal(e)));
            } else {
                store(lines.subList(0, lines.size() / 2));
                store(lines.subList(lines.size() / 2, lines.size()));
            }
        }
    }

    private void watch(WriteHandle handle) {
        open.add(hasGivenUp() ? new Unwatched(handle) : new Stored(handle, handle.settled()));
    }

    private void printResults(Duration wait) {
        while (open.peek() instanceof Stored head
                ? hasGivenUp() || IdleTimeout.isDone(head.result(), wait)
                : !open.isEmpty()) {
            exit = exit.and(print(open.element()));
            open.remove();
            progress.advance(1);
            idleTimeout.renew();
        }
        if (!(open.peek() instanceof Stored awaited)) {
            idleTimeout.renew();
        } else if (idleTimeout.isSpent(() -> Stream.of(awaited.handle().status()))) {
            givenUpOn = awaited;
            terminal.warn("no result came in time. Pending writes are stored; run this again to go on with them");
        }
    }

    private boolean hasGivenUp() {
        return givenUpOn != null && !givenUpOn.result().isDone();
    }

    private Exit print(Entry entry) {
        if (entry instanceof Bad bad) {
            Exit failed = terminal.badLine(bad.line(), bad.problem());
            tally.addUnusable();
            return failed;
        }
        WriteStatus status = entry instanceof Stored stored
                ? (stored.result().isDone()
                        ? stored.result().join()
                        : stored.handle().status())
                : ((Unwatched) entry).handle().status();
        printer.accept(status);
        tally.add(status.state());
        return StatusJson.exit(status);
    }
}
