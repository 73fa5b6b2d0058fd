package org.evo4j.cli.output;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --format}. */
public final class FormatOption {
    enum Format {
        JSON,
        CSV,
        TABLE
    }

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "json, csv or table. Default: json, one object a line.")
    @Nullable
    Format format;

    public boolean isGiven() {
        return format != null;
    }

    public boolean isTable() {
        return format == Format.TABLE;
    }

    /** Prints results as they come. JSON has all their members, and the other formats have these fields. */
    public void print(Terminal terminal, List<Field> fields, Stream<Map<String, Object>> results) {
        switch (Objects.requireNonNullElse(format, Format.JSON)) {
            case JSON -> results.forEach(terminal::result);
            case CSV -> CsvOutput.print(terminal, fields, results.map(Value::of));
            case TABLE ->
                TableOutput.print(terminal, fields, results.map(Value::of).iterator());
        }
    }
}
