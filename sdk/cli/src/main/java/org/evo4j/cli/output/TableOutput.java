package org.evo4j.cli.output;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** Columns for a person to read. The first rows set their widths, so that any number of rows can follow. */
final class TableOutput {
    private static final int MEASURED_ROWS = 200;
    private static final int WIDEST_PADDING = 64;

    private TableOutput() {}

    private record Sized(Field field, int width, boolean toTheRight) {
        String pad(String text) {
            String padding = " ".repeat(Math.max(0, width - widthOf(text)));
            return toTheRight ? padding + Json.printable(text) : Json.printable(text) + padding;
        }
    }

    static void print(Terminal terminal, List<Field> fields, Iterator<Value> results) {
        List<Value> first = new ArrayList<>();
        while (first.size() < MEASURED_ROWS && results.hasNext()) {
            first.add(results.next());
        }
        boolean allKnown = !first.isEmpty() && !results.hasNext();
        List<Sized> columns = fields.stream()
                .filter(field -> !allKnown
                        || first.stream()
                                .anyMatch(result -> !field.textIn(result).isEmpty()))
                .map(field -> sized(field, first))
                .toList();
        row(terminal, columns, Field::title);
        Consumer<Value> printer = result -> row(terminal, columns, field -> field.textIn(result));
        first.forEach(printer);
        results.forEachRemaining(printer);
    }

    private static Sized sized(Field field, List<Value> results) {
        int widest = results.stream()
                .mapToInt(result -> widthOf(field.textIn(result)))
                .max()
                .orElse(0);
        return new Sized(
                field,
                Math.max(widthOf(field.title()), Math.min(widest, WIDEST_PADDING)),
                results.stream().anyMatch(field::isNumberIn));
    }

    private static int widthOf(String text) {
        String shown = Json.printable(text);
        return shown.codePointCount(0, shown.length());
    }

    private static void row(Terminal terminal, List<Sized> columns, Function<Field, String> cell) {
        terminal.text(columns.stream()
                .map(column -> column.pad(cell.apply(column.field())))
                .collect(Collectors.joining("  "))
                .stripTrailing());
    }
}
