package org.evo4j.cli.outbox;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.cli.input.Column;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.input.Records;
import org.evo4j.cli.terminal.StopSignal;
import org.evo4j.cli.terminal.Terminal;
import org.jspecify.annotations.Nullable;

/** The input of {@code send} or {@code pay}. It is opened at once, so that a wrong path fails before the network is used. */
final class Input implements AutoCloseable {
    static final String HELP = "CSV with a header, JSON lines or a JSON array. Default: standard input.";

    private final Terminal terminal;
    private final Optional<Path> file;
    private final Lines lines;
    private @Nullable StopSignal signal;
    private boolean counted;

    Input(Terminal terminal, @Nullable Path path) {
        this.terminal = terminal;
        this.file = Optional.ofNullable(path)
                .filter(given -> !given.toString().equals("-")
                        && !given.startsWith("/dev/fd")
                        && !given.startsWith("/dev/stdin")
                        && Files.isRegularFile(given));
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
        return file.map(path -> path.toAbsolutePath().normalize().toString()).orElse("standard input");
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
