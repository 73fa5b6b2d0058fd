package org.evo4j.plan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.evo4j.codec.Fields;
import org.evo4j.contract.DataContract;
import org.evo4j.schema.Pointers;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * One difference between two versions of a contract.
 *
 * @param path where, as a JSON Pointer
 * @param before the old value, unless it is added
 * @param after the new value, unless it is removed
 */
public record Change(String path, Optional<Value> before, Optional<Value> after) {
    private static final int MOST_SHOWN = 100;

    static List<Change> between(DataContract current, DataContract next) {
        List<Change> changes = new ArrayList<>();
        collect("", parts(current), parts(next), changes);
        return List.copyOf(changes);
    }

    /** Every section is present, so that a first group or token shows as one entry. */
    private static Value parts(DataContract contract) {
        Map<String, Object> all = contract.toMap();
        Map<String, Object> config =
                new LinkedHashMap<>(contract.config().toJson().asMap());
        config.remove(Fields.VERSION);
        config.put("sizedIntegerTypes", contract.config().sizedIntegerTypes());
        Map<String, Object> keywords = new LinkedHashMap<>();
        contract.keywords().forEach(word -> keywords.put(word.toLowerCase(Locale.ROOT), word.toLowerCase(Locale.ROOT)));
        Map<String, Object> parts = new LinkedHashMap<>(Map.of("config", config));
        List.of("schemaDefs", "documentSchemas", "groups", "tokens")
                .forEach(key -> parts.put(key, all.getOrDefault(key, Map.of())));
        parts.put("keywords", keywords);
        contract.description().ifPresent(description -> parts.put("description", description));
        return Value.of(parts);
    }

    private static void collect(String path, @Nullable Value before, @Nullable Value after, List<Change> changes) {
        if (before instanceof Value.Struct && after instanceof Value.Struct) {
            Map<String, Value> olds = before.asMap();
            Map<String, Value> news = after.asMap();
            Schemas.keys(olds, news)
                    .forEach(key -> collect(Pointers.child(path, key), olds.get(key), news.get(key), changes));
        } else if (!Json.write(before).equals(Json.write(after)) && !Schemas.same(before, after)) {
            changes.add(new Change(path, Optional.ofNullable(before), Optional.ofNullable(after)));
        }
    }

    /** Returns one line, marked {@code +}, {@code -} or {@code ~}, that is safe for a terminal. */
    @Override
    public String toString() {
        String mark = before.isEmpty() ? "+ " : after.isEmpty() ? "- " : "~ ";
        return mark + Json.printable(path) + ": "
                + Stream.concat(before.stream(), after.stream())
                        .map(Change::brief)
                        .collect(Collectors.joining(" -> "));
    }

    private static String brief(Value value) {
        Set<String> properties = Schemas.members(value, "properties").keySet();
        String text = properties.isEmpty()
                ? Json.write(value)
                : Json.printable("properties " + String.join(", ", properties));
        return text.codePointCount(0, text.length()) <= MOST_SHOWN
                ? text
                : text.substring(0, text.offsetByCodePoints(0, MOST_SHOWN)) + "...";
    }
}
