package org.evo4j.cli.outbox;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.DecodeException;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.input.Column;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.input.Records;
import org.evo4j.cli.terminal.StopSignal;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.WriteStatus;
import org.jspecify.annotations.Nullable;

/** The input of {@code send} or {@code pay}. It is opened at once, so that a wrong path fails before the network is used. */
final class Input implements AutoCloseable {
    static final String HELP = "CSV with a header, JSON lines or a JSON array. Default: standard input.";

    static final String PIPE = "standard input";

    /** Lines are stored in order, so after this many that an outbox lacks, it has no later ones. */
    private static final int ENOUGH_MISSES = 1_000;

    private final Terminal terminal;
    private final Optional<Path> file;
    private final Lines lines;
    private @Nullable StopSignal signal;
    private boolean counted;

    Input(Terminal terminal, @Nullable Path path) {
        this.terminal = terminal;
        this.file =
                Optional.ofNullable(path).filter(given -> !given.toString().equals("-") && Lines.canBeReadAgain(given));
        this.lines = Lines.input(terminal, path);
    }

    /** From now on, Ctrl-C interrupts this thread and waits for the count. */
    void countIfStopped() {
        signal = new StopSignal();
    }

    void sayCount(String count) {
        terminal.say(count);
        counted = true;
    }

    String name() {
        return file.map(path -> path.toAbsolutePath().normalize().toString()).orElse(PIPE);
    }

    Records records(List<Column> columns) {
        return new Records(lines, columns, terminal::warn);
    }

    /** Reads a file once more to count its records. A pipe cannot be counted. */
    OptionalLong count(List<Column> columns) {
        if (file.isEmpty()) {
            return OptionalLong.empty();
        }
        long count = 0;
        try (Records records = new Records(Lines.input(terminal, file.get()), columns, said -> {})) {
            while (records.next() != null) {
                count++;
            }
        }
        return OptionalLong.of(count);
    }

    /** Adds a file's lines after those that are counted, some of which an earlier run may have stored. Returns false for a pipe. */
    boolean countRest(List<Column> columns, Outbox outbox, Tally tally) {
        if (file.isEmpty()) {
            return false;
        }
        long skip = tally.total();
        int misses = 0;
        try (Records records = new Records(Lines.input(terminal, file.get()), columns, said -> {})) {
            for (Line line = records.next(); line != null; line = records.next()) {
                if (skip-- <= 0) {
                    Optional<WriteStatus> status = misses < ENOUGH_MISSES ? statusOf(line, outbox) : Optional.empty();
                    misses = status.isPresent() ? 0 : misses + 1;
                    status.map(WriteStatus::state).ifPresentOrElse(tally::add, tally::addNotStored);
                }
            }
        }
        return true;
    }

    private static Optional<WriteStatus> statusOf(Line line, Outbox outbox) {
        try {
            return line.object()
                    .get("key")
                    .flatMap(Arguments::key)
                    .map(Outbox::checkKey)
                    .flatMap(outbox::status);
        } catch (DecodeException | IllegalArgumentException noKey) {
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        try (lines;
                StopSignal stop = signal) {
            if (stop != null && stop.hasCome() && !counted) {
                terminal.warn("stopped before any line was stored. To go on, run the same command again");
            }
        }
    }
}
