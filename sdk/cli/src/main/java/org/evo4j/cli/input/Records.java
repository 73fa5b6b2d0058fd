package org.evo4j.cli.input;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.evo4j.DecodeException;
import org.jspecify.annotations.Nullable;

/** The input of {@code send} and {@code pay}, in whichever form its first lines show: JSON lines, a JSON array or CSV. */
public final class Records implements LineSource {
    private static final int MOST_TITLE_LINES = 50;
    private static final Pattern JSON_ITEMS = Pattern.compile("(?s)\\{|\\[\\s*([{\\]].*)?");

    private final Lines lines;
    private final List<Column> columns;
    private final Consumer<String> notices;
    private final Deque<Line> readAhead = new ArrayDeque<>();
    private @Nullable Supplier<@Nullable Line> form;

    /** Takes over the lines. */
    public Records(Lines lines, List<Column> columns, Consumer<String> notices) {
        this.lines = lines;
        this.columns = columns;
        this.notices = notices;
    }

    @Override
    public @Nullable Line next() {
        if (form == null) {
            form = detect();
        }
        Line line = form.get();
        if (line != null && line.cutsOff()) {
            form = () -> null;
        }
        return line;
    }

    private Supplier<@Nullable Line> detect() {
        for (Line line = lines.next(); line != null && readAhead.size() <= MOST_TITLE_LINES; line = lines.next()) {
            String text = Lines.trim(line.raw());
            Optional<Header> header = text.startsWith("{") ? Optional.empty() : Header.find(line);
            if (readAhead.isEmpty() && JSON_ITEMS.matcher(text).matches()) {
                readAhead.add(line);
                return new JsonItems(() -> readAhead.isEmpty() ? lines.nextOrBlank() : readAhead.remove())::next;
            } else if (header.isPresent()) {
                return table(header.get(), line);
            }
            readAhead.add(line);
            if (text.startsWith("{")) {
                return () -> readAhead.isEmpty() ? lines.next() : readAhead.remove();
            }
        }
        Line first = readAhead.peek();
        return () -> first == null ? null : Line.cutOff(first.number(), whyUnreadable(first));
    }

    private Supplier<@Nullable Line> table(Header header, Line line) {
        for (Line above : readAhead) {
            if (header.mayBeARow(above)) {
                return () -> Line.cutOff(
                        above.number(),
                        "this looks like a row, but the header is below it, on line " + line.number()
                                + "; move the header to the top");
            }
        }
        if (!readAhead.isEmpty()) {
            notices.accept("the header is on line " + line.number() + "; what stands above it is taken for a title");
        }
        try {
            return new CsvRows(lines::nextOrBlank, header, line.number(), columns)::next;
        } catch (DecodeException e) {
            return () -> Line.cutOff(line.number(), "the header's " + e.getMessage());
        }
    }

    private String whyUnreadable(Line first) {
        if (first.raw().startsWith("PK\u0003\u0004")
                || first.raw().contains("\u0011\ufffd\ufffd")
                || first.raw().contains("\0")) {
            return "this is a workbook or another binary file; save the sheet as CSV UTF-8";
        }
        return "expected a JSON object a line, a JSON array, or CSV whose header has key and some of "
                + columns.stream()
                        .map(column -> column.names().get(0))
                        .filter(name -> !name.equals(Column.KEY))
                        .toList();
    }

    @Override
    public void close() {
        lines.close();
    }
}
