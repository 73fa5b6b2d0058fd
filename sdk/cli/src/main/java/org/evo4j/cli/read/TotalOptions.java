package org.evo4j.cli.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.cli.output.Field;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.Groups;
import org.evo4j.client.PlatformClient;
import org.evo4j.query.Average;
import org.evo4j.query.DocumentQuery;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options by which a query gives totals in place of documents. */
final class TotalOptions {
    @Option(names = "--count", description = "Print how many documents match.")
    boolean count;

    @Option(names = "--sum", paramLabel = "PROPERTY", description = "Print what a property adds up to in them.")
    @Nullable
    String sum;

    @Option(
            names = "--average",
            paramLabel = "PROPERTY",
            description = "Print its average, with the count and the sum.")
    @Nullable
    String average;

    @Option(
            names = "--group-by",
            paramLabel = "FIELD",
            description = "Print that for each value of a field that has a range or in.")
    @Nullable
    String groupBy;

    /** Whether a total is asked for. */
    boolean isGiven() {
        long given = Stream.of(count, sum != null, average != null)
                .filter(set -> set)
                .count();
        if (given > 1 || (given == 0 && groupBy != null)) {
            throw new UsageException(
                    "give one of --count, --sum and --average; --average prints the count and the sum too");
        }
        return given == 1;
    }

    List<Field> columns() {
        List<Field> totals =
                average != null ? Field.named("count", "sum", "average") : Field.named(count ? "count" : "sum");
        return groupBy == null
                ? totals
                : Stream.concat(Field.named("group").stream(), totals.stream()).toList();
    }

    List<Map<String, Object>> read(PlatformClient client, DocumentQuery query) {
        String summed = sum;
        String averaged = average;
        if (summed != null) {
            return lines(
                    client,
                    query,
                    () -> client.sum(query, summed),
                    groups -> groups.sum(summed),
                    total -> Map.of("sum", total));
        }
        return averaged != null
                ? lines(
                        client,
                        query,
                        () -> client.average(query, averaged),
                        groups -> groups.average(averaged),
                        TotalOptions::fields)
                : lines(client, query, () -> client.count(query), Groups::count, total -> Map.of("count", total));
    }

    private <T> List<Map<String, Object>> lines(
            PlatformClient client,
            DocumentQuery query,
            Supplier<T> whole,
            Function<Groups, Map<@Nullable Object, T>> grouped,
            Function<T, Map<String, Object>> fields) {
        if (groupBy == null) {
            return List.of(fields.apply(whole.get()));
        }
        return grouped.apply(client.groupBy(query, groupBy)).entrySet().stream()
                .map(group -> {
                    Map<String, Object> line = new LinkedHashMap<>(Map.of("group", Value.of(group.getKey())));
                    line.putAll(fields.apply(group.getValue()));
                    return line;
                })
                .toList();
    }

    private static Map<String, Object> fields(Average average) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("count", average.count());
        fields.put("sum", average.sum());
        average.value().ifPresent(value -> fields.put("average", value.doubleValue()));
        return fields;
    }
}
