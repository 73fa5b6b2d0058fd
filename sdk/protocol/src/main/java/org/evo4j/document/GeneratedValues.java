package org.evo4j.document;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.evo4j.contract.Property;
import org.evo4j.contract.PropertyType;
import org.evo4j.value.Value;
import org.jspecify.annotations.Nullable;

/** The text that nodes compute for a {@code generatedFrom} property. All functions change ASCII letters only. */
final class GeneratedValues {
    private static final String PREFIX = "sys.stringTransformations.";
    private static final Pattern WORD_BREAK =
            Pattern.compile("[\\p{ASCII}&&[^A-Za-z0-9]]+|(?<=[^A-Z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])");
    private static final Map<String, UnaryOperator<String>> FUNCTIONS = Map.of(
            PREFIX + "lowercase",
            GeneratedValues::lower,
            PREFIX + "uppercase",
            text -> shift(text, 'a', 'A'),
            PREFIX + "capitalize",
            GeneratedValues::capitalize,
            PREFIX + "camelCase",
            GeneratedValues::camelCase,
            PREFIX + "snakeCase",
            text -> String.join("_", words(text)),
            PREFIX + "homographSafeASCII",
            text -> lower(text).replace('o', '0').replace('i', '1').replace('l', '1'));

    private GeneratedValues() {}

    /** Whether the value follows from the document alone, rather than from the network's state or from chance. */
    static boolean isPredictable(Property property) {
        return function(property).isPresent();
    }

    static Optional<String> expected(Property property, Document document) {
        return function(property)
                .flatMap(function -> property.schema()
                        .get("generatedFrom")
                        .flatMap(rule -> rule.get("params"))
                        .flatMap(params -> params.asList().stream().findFirst())
                        .flatMap(Value::asText)
                        .flatMap(document::get)
                        .filter(String.class::isInstance)
                        .map(text -> function.apply((String) text)));
    }

    /** Returns the members with each absent one that can be computed added. */
    static Map<String, Object> fill(PropertyType.Struct type, Map<?, ?> members, Document document) {
        Map<String, Object> filled = new LinkedHashMap<>();
        members.forEach((name, value) -> filled.put(String.valueOf(name), value));
        for (Property member : type.members()) {
            Object value = members.get(member.name());
            if (member.type() instanceof PropertyType.Struct struct && value instanceof Map<?, ?> inner) {
                filled.put(member.name(), fill(struct, inner, document));
            } else if (value == null) {
                expected(member, document).ifPresent(text -> filled.put(member.name(), text));
            }
        }
        return filled;
    }

    /** Returns the members after an edit, with each generated one that the edit left alone computed anew. */
    static Map<String, ?> refresh(PropertyType.Struct type, Map<?, ?> before, Map<?, ?> after, Document edited) {
        Map<String, @Nullable Object> fresh = new LinkedHashMap<>();
        after.forEach((name, value) -> fresh.put(String.valueOf(name), value));
        for (Property member : type.members()) {
            Object old = before.get(member.name());
            Object value = after.get(member.name());
            if (member.type() instanceof PropertyType.Struct struct
                    && old instanceof Map<?, ?> olds
                    && value instanceof Map<?, ?> values) {
                fresh.put(member.name(), refresh(struct, olds, values, edited));
            } else if (old instanceof String && old.equals(value) && isPredictable(member)) {
                fresh.put(member.name(), expected(member, edited).orElse(null));
            }
        }
        return fresh;
    }

    private static Optional<UnaryOperator<String>> function(Property property) {
        return property.schema()
                .get("generatedFrom")
                .flatMap(rule -> rule.get("function"))
                .flatMap(Value::asText)
                .map(FUNCTIONS::get);
    }

    private static List<String> words(String text) {
        return WORD_BREAK
                .splitAsStream(text)
                .filter(word -> !word.isEmpty())
                .map(GeneratedValues::lower)
                .toList();
    }

    private static String camelCase(String text) {
        StringBuilder joined = new StringBuilder();
        words(text).forEach(word -> joined.append(joined.isEmpty() ? word : capitalize(word)));
        return joined.toString();
    }

    private static String capitalize(String text) {
        return text.isEmpty() ? text : shift(text.substring(0, 1), 'a', 'A') + lower(text.substring(1));
    }

    private static String lower(String text) {
        return shift(text, 'A', 'a');
    }

    private static String shift(String text, char from, char to) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] >= from && chars[i] < from + 26) {
                chars[i] = (char) (chars[i] - from + to);
            }
        }
        return new String(chars);
    }
}
