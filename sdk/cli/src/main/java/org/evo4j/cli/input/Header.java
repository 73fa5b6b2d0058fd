package org.evo4j.cli.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.evo4j.DecodeException;

/** The header row of a table: which column each cell of a row belongs to. */
final class Header {
    private static final String DELIMITERS = "\t;,|";

    private static final Pattern SEPARATORS = Pattern.compile("[\\h_-]");

    final char delimiter;
    private final List<String> looseTitles;
    private final List<String> titles;

    private Header(char delimiter, List<String> titles) {
        this.delimiter = delimiter;
        this.titles = titles;
        this.looseTitles = loose(titles);
    }

    /** A header is a row of two titles or more, one of them {@code key}. */
    static Optional<Header> find(Line line) {
        return DELIMITERS
                .chars()
                .mapToObj(delimiter -> new Header((char) delimiter, cells(line, (char) delimiter)))
                .filter(header -> filled(header.titles) > 1 && header.looseTitles.contains(Column.KEY))
                .findFirst();
    }

    static CSVFormat format(char delimiter) {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    /** Whether a line above the header has as many cells, as in a sheet that was sorted with its header. */
    boolean mayBeARow(Line line) {
        return filled(titles) > 2 && filled(cells(line, delimiter)) >= filled(titles);
    }

    boolean isRepeatedBy(List<String> cells) {
        return looseTitles.equals(loose(cells));
    }

    /** Whether a row has key and another title among its cells, as where two tables were joined. */
    static boolean isAnother(List<String> cells, List<Column> columns) {
        List<String> loose = loose(cells);
        return loose.contains(Column.KEY)
                && loose.stream()
                                .filter(cell -> columns.stream()
                                        .anyMatch(
                                                column -> loose(column.names()).contains(cell)))
                                .distinct()
                                .count()
                        > 1;
    }

    /** Returns each title's column. One without a title, or whose title starts with #, has none. */
    List<Optional<Column>> match(List<Column> columns) {
        List<Optional<Column>> matched = new ArrayList<>();
        for (String title : titles) {
            Optional<Column> column = title.isEmpty() || title.startsWith("#")
                    ? Optional.empty()
                    : Optional.of(named(title, matched.size(), columns));
            for (int i = 0; column.isPresent() && i < matched.size(); i++) {
                if (matched.get(i)
                        .filter(earlier -> overlap(earlier, column.get()))
                        .isPresent()) {
                    throw new DecodeException(
                            place(i) + " and " + place(matched.size()) + " give the same value; remove one");
                }
            }
            matched.add(column);
        }
        return matched;
    }

    boolean hasTitle(int index) {
        return index < titles.size() && !titles.get(index).isEmpty();
    }

    /** Names a column as a spreadsheet does, such as "column C (amount)". */
    String place(int index) {
        StringBuilder letters = new StringBuilder();
        for (int rest = index; rest >= 0; rest = rest / 26 - 1) {
            letters.insert(0, (char) ('A' + rest % 26));
        }
        return "column " + letters
                + (hasTitle(index) && titles.get(index).length() <= 64 ? " (" + titles.get(index) + ")" : "");
    }

    /** The command's own columns come first, so a property of the same name needs its other name. */
    private Column named(String title, int index, List<Column> columns) {
        List<Column> alike = columns.stream()
                .filter(column ->
                        column.names().stream().anyMatch(name -> loose(name).equals(loose(title))))
                .toList();
        if (alike.isEmpty()) {
            throw new DecodeException(place(index) + " is none of "
                    + columns.stream().map(column -> column.names().get(0)).toList()
                    + "; rename it, or start its title with # to leave it out");
        } else if (alike.size() == 1 || alike.get(0).path().size() == 1) {
            return alike.get(0);
        }
        return alike.stream()
                .filter(column -> column.names().contains(title))
                .findFirst()
                .orElseThrow(() ->
                        new DecodeException(place(index) + " fits several properties; spell it as the schema does"));
    }

    private static boolean overlap(Column one, Column other) {
        int shared = Math.min(one.path().size(), other.path().size());
        return one.path().subList(0, shared).equals(other.path().subList(0, shared));
    }

    private static List<String> loose(List<String> cells) {
        int end = cells.size();
        while (end > 0 && cells.get(end - 1).isEmpty()) {
            end--;
        }
        return cells.subList(0, end).stream().map(Header::loose).toList();
    }

    private static String loose(String title) {
        return SEPARATORS.matcher(title.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    private static long filled(List<String> cells) {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    private static List<String> cells(Line line, char delimiter) {
        try (CSVParser parser = CSVParser.parse(line.raw().replace("\uFEFF", ""), format(delimiter))) {
            return parser.stream()
                    .limit(1)
                    .flatMap(CSVRecord::stream)
                    .map(Lines::trim)
                    .toList();
        } catch (IOException | UncheckedIOException notWithThisDelimiter) {
            return List.of();
        }
    }
}
