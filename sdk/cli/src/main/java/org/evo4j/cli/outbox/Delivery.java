package org.evo4j.cli.outbox;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Arrivals;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteStatus;
import org.jspecify.annotations.Nullable;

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

    Exit feed(Arrivals lines, @Nullable Path input, Function<Line, Request> parser, Consumer<WriteStatus> printer)
            throws InterruptedException {
        try (Progress progress = new Progress(terminal, () -> countLines(input))) {
            return new Feed(terminal, outbox, parser, idleTimeout, progress, printer).run(lines);
        }
    }

    private long countLines(@Nullable Path input) {
        if (input == null || !Files.isRegularFile(input)) {
            return -1;
        }
        long count = 0;
        try (Lines lines = Lines.input(terminal, input)) {
            while (lines.next() != null) {
                count++;
            }
        }
        return count;
    }

    @Override
    public void close() {
        try (outbox) {
            pauses.look();
        }
    }
}
