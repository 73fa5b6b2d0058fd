package org.evo4j.cli.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** The rows below a table's header, each as the line of JSON that it stands for. */
final class CsvRows {
    private final LineReader reader;
    private final Iterator<CSVRecord> records;
    private final Header header;
    private final List<Optional<Column>> columns;
    private final List<Column> known;
    private long row;

    CsvRows(Supplier<@Nullable Line> lines, Header header, long headerLine, List<Column> known) {
        this.header = header;
        this.known = known;
        this.columns = header.match(known);
        this.reader = new LineReader(lines);
        this.row = headerLine;
        try {
            this.records =
                    CSVParser.parse(reader, Header.format(header.delimiter)).iterator();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the input", e);
        }
    }

    @Nullable
    Line next() {
        while (true) {
            long number = Math.max(reader.number(), row) + 1;
            row++;
            List<String> cells;
            try {
                if (!records.hasNext()) {
                    return null;
                }
                cells = records.next().stream().map(Lines::trim).toList();
            } catch (DecodeException e) {
                return cutOff(number, String.valueOf(e.getMessage()));
            } catch (UncheckedIOException e) {
                if (!(e.getCause() instanceof CSVException)) {
                    throw e;
                }
                return cutOff(
                        number,
                        "a quoted cell is not closed, or text follows its closing quote; inside quotes, a quote is written twice");
            }
            Optional<String> damage = reader.endRecord();
            if (cells.stream().allMatch(String::isEmpty) || header.isRepeatedBy(cells)) {
                continue;
            }
            if (Header.isAnother(cells, known)) {
                return cutOff(
                        number,
                        "this looks like a second header, with other columns; give each table a file of its own");
            }
            return damage.map(problem -> new Line(number, "", "row " + row + ": " + problem))
                    .orElseGet(() -> convert(number, cells));
        }
    }

    /** After a wrong quote, a cell's text could pass for rows. */
    private Line cutOff(long number, String problem) {
        return Line.cutOff(number, "row " + row + ": " + problem + ". Nothing after it was read");
    }

    private Line convert(long number, List<String> cells) {
        Map<List<String>, Value> values = new LinkedHashMap<>();
        for (int i = 0; i < cells.size(); i++) {
            if (cells.get(i).isEmpty()) {
                continue;
            }
            try {
                if (!header.hasTitle(i)) {
                    throw new DecodeException(
                            "it has a value and no title; a cell that holds the separator needs quotes");
                }
                Cell cell = new Cell(cells.get(i), header.delimiter == ',');
                columns.get(i)
                        .ifPresent(column ->
                                values.put(column.path(), column.reader().apply(cell)));
            } catch (Evo4jException | IllegalArgumentException e) {
                return new Line(number, "", "row " + row + ", " + header.place(i) + ": " + e.getMessage());
            }
        }
        return new Line(number, Json.write(nested(values)), null).at("row " + row);
    }

    private static Value nested(Map<List<String>, Value> values) {
        Map<String, Map<List<String>, Value>> byFirstName = new LinkedHashMap<>();
        values.forEach((path, value) -> byFirstName
                .computeIfAbsent(path.get(0), any -> new LinkedHashMap<>())
                .put(path.subList(1, path.size()), value));
        Map<String, Value> members = new LinkedHashMap<>();
        byFirstName.forEach((name, below) -> members.put(
                name, Optional.ofNullable(below.get(List.<String>of())).orElseGet(() -> nested(below))));
        return Value.of(members);
    }
}
