package org.evo4j.cli.input;

import java.io.Reader;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.evo4j.DecodeException;
import org.jspecify.annotations.Nullable;

/** Hands lines to a parser one at a time, so that it never reads beyond the record that it is on. */
final class LineReader extends Reader {
    private static final Pattern FILE_MARKS = Pattern.compile("^\uFEFF|\u001a$");
    private final Supplier<@Nullable Line> lines;
    private String rest = "";
    private int at;
    private long number;
    private long sinceMark;
    private @Nullable String damage;

    LineReader(Supplier<@Nullable Line> lines) {
        this.lines = lines;
    }

    /** The number of the line that is being read. */
    long number() {
        return number;
    }

    /** Ends a record, and tells whether a line of it was damaged. */
    Optional<String> endRecord() {
        Optional<String> found = Optional.ofNullable(damage);
        damage = at < rest.length() - 1 ? damage : null;
        sinceMark = 0;
        return found;
    }

    @Override
    public int read(char[] buffer, int offset, int length) {
        if (at == rest.length()) {
            Line line = lines.get();
            if (line == null) {
                return -1;
            }
            number = line.number();
            line.problem().ifPresent(problem -> damage = problem);
            // Of a line that is too long nothing is kept, so its quotes are unknown.
            if (line.problem().isPresent() && line.raw().isEmpty()) {
                throw new DecodeException(line.problem().get());
            } else if (sinceMark > Lines.MAX_BYTES) {
                throw new DecodeException(
                        "it is longer than " + (Lines.MAX_BYTES >> 20) + " MiB; a closing quote may be missing");
            }
            rest = FILE_MARKS.matcher(line.raw()).replaceAll("") + "\n";
            at = 0;
            sinceMark += rest.length();
        }
        int count = Math.min(length, rest.length() - at);
        rest.getChars(at, at + count, buffer, offset);
        at += count;
        return count;
    }

    @Override
    public void close() {}
}
