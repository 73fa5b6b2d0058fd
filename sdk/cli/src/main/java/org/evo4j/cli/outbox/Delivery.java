package org.evo4j.cli.outbox;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Arrivals;
import org.evo4j.cli.input.Column;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.CancelledException;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxException;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteStatus;

/** An open outbox, whose results are waited for as {@link DeliveryOptions} say. */
public final class Delivery implements AutoCloseable {
    private final Terminal terminal;
    private final Outbox outbox;
    private final PauseWatch pauses;
    private final IdleTimeout idleTimeout;

    Delivery(Terminal terminal, Outbox outbox, Predicate<Identifier> ours, TimeoutOption timeout) {
        this.terminal = terminal;
        this.outbox = outbox;
        this.pauses = new PauseWatch(terminal, outbox, ours);
        this.idleTimeout = new IdleTimeout(terminal, outbox, pauses, timeout);
    }

    public Outbox outbox() {
        return outbox;
    }

    public WriteStatus submit(String key, Write write) {
        return idleTimeout.await(outbox.submit(key, write));
    }

    /** Waits for the write under a key. It is made only if the key is new, since it may depend on a state that its run changes. */
    public WriteStatus once(String key, Supplier<Write> write) {
        return idleTimeout.await(outbox.handle(key).orElseGet(() -> outbox.submit(key, write.get())));
    }

    public Map<String, Object> json(WriteStatus status) {
        return StatusJson.of(status, pauses);
    }

    public Exit print(WriteStatus status) {
        terminal.result(json(status));
        return exitOf(status);
    }

    public Exit exitOf(WriteStatus status) {
        return StatusJson.exit(status);
    }

    /** Stores and awaits an input's lines, and ends with a count however it ends. */
    Exit feed(Input input, List<Column> columns, Function<Line, Request> parser, Consumer<WriteStatus> printer) {
        try (Arrivals lines = new Arrivals(input.records(columns))) {
            Progress progress =
                    new Progress(terminal, () -> input.count(columns).orElse(-1));
            OpenInputs notes = new OpenInputs(outbox, input.name());
            Feed feed = new Feed(terminal, outbox, parser, idleTimeout, progress, notes, printer);
            Exit exit;
            try (progress) {
                exit = feed.run(lines);
            } catch (InterruptedException | CancelledException stopped) {
                reportStop(feed, input, columns, notes);
                return Exit.PENDING;
            } catch (RuntimeException e) {
                reportStop(feed, input, columns, notes);
                throw e;
            }
            pauses.look();
            Tally tally = feed.tally();
            input.sayCount(
                    tally.total() == 0
                            ? "0 lines: the input is empty"
                            : tally + (feed.wasCutOff() ? ", and the rest not read" : ""));
            return exit;
        }
    }

    private void reportStop(Feed feed, Input input, List<Column> columns, OpenInputs notes) {
        Thread.interrupted();
        terminal.warn(
                "stopped before the end. To go on, run the same command with the same input; no key is written twice");
        Tally tally = feed.tally();
        boolean whole;
        try {
            whole = input.countRest(columns, outbox, tally);
            if (whole && tally.isAllStored() && !feed.wasCutOff()) {
                notes.finish();
            } else if (!feed.hasStoredAll()) {
                notes.leaveOpen();
            }
        } catch (OutboxException | UsageException | UncheckedIOException e) {
            whole = false;
        }
        input.sayCount(tally + (whole ? "" : "; this run has stored none of the lines after these"));
    }

    @Override
    public void close() {
        try (outbox) {
            pauses.look();
        } catch (CancelledException closedByCtrlC) {
            // Nothing is left to tell.
        }
    }
}
