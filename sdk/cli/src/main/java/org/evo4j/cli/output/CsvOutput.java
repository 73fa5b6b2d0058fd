package org.evo4j.cli.output;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** CSV in which no text is a formula to a spreadsheet, or an escape to a terminal. */
final class CsvOutput {
    /** A spreadsheet that expects semicolons starts a cell after each, and after each line break, whatever the quotes. */
    private static final Pattern FORMULA = Pattern.compile("(?<=^|[;\n])(?=[\\h\\p{Cf}\"]*+[-=+@－＝＋＠])");

    private CsvOutput() {}

    static void print(Terminal terminal, List<Field> fields, Stream<Value> results) {
        row(terminal, fields.stream().map(field -> asText(field.title())));
        results.forEach(result -> row(
                terminal,
                fields.stream()
                        .map(field -> field.isNumberIn(result) ? field.textIn(result) : asText(field.textIn(result)))));
    }

    private static String asText(String text) {
        String printable =
                Stream.of(text.split("\r?\n", -1)).map(Json::printable).collect(Collectors.joining("\n"));
        return FORMULA.matcher(printable).replaceAll("'");
    }

    private static void row(Terminal terminal, Stream<String> cells) {
        Stream.of(CSVFormat.DEFAULT.format(cells.toArray()).split("\n", -1)).forEach(terminal::text);
    }
}
