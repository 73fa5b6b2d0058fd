package org.evo4j.cli.input;

import java.util.function.Function;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.jspecify.annotations.Nullable;

/** Input that comes a line at a time, or a row or an array's item. */
public interface LineSource extends AutoCloseable {
    /** Returns the next one, or null at the end. */
    @Nullable
    Line next();

    /** Gives each line to a step, and closes the input. A line that the step refuses is reported, and the rest go on. */
    default Exit forEach(Terminal terminal, Function<Line, Exit> step) {
        try (this) {
            Exit exit = Exit.DONE;
            for (Line line = next(); line != null; line = next()) {
                exit = exit.and(Lines.attempt(terminal, line, step));
            }
            return exit;
        }
    }

    @Override
    void close();
}
