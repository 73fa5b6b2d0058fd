package org.evo4j.schema;

import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.evo4j.pattern.LinearPattern;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** The keywords that hold no further schema, judged as nodes judge them. One whose argument has the wrong type asserts nothing. */
final class ValueRules {
    private ValueRules() {}

    static Rule of(String keyword, Value argument) {
        return switch (keyword) {
            case "type" -> type(argument);
            case "const" -> constant(argument);
            case "enum" -> enumeration(argument);
            case "minimum" -> bound(keyword, argument, order -> order >= 0, "a minimum");
            case "maximum" -> bound(keyword, argument, order -> order <= 0, "a maximum");
            case "exclusiveMinimum" -> bound(keyword, argument, order -> order > 0, "an exclusive minimum");
            case "exclusiveMaximum" -> bound(keyword, argument, order -> order < 0, "an exclusive maximum");
            case "multipleOf" -> multipleOf(argument);
            case "pattern" -> argument.asText().map(ValueRules::pattern).orElse(Rule.NONE);
            case "format" ->
                argument.asText()
                        .flatMap(Format::named)
                        .map(format -> on(String.class, keyword, format::accepts, "must be " + format.description()))
                        .orElse(Rule.NONE);
            case "minLength", "maxLength" -> size(keyword, argument, "string", "must be %s characters long");
            case "minItems", "maxItems" -> size(keyword, argument, "array", "must have %s items");
            case "minProperties", "maxProperties" -> size(keyword, argument, "object", "must have %s properties");
            case "uniqueItems" ->
                argument.equals(new Value.Bool(true))
                        ? Rule.of(
                                keyword,
                                value -> !(value instanceof List<?> items) || areUnique(items),
                                "must not repeat an item")
                        : Rule.NONE;
            default -> Rule.NONE;
        };
    }

    /** A node accepted the pattern, so one that we cannot read is left to the node. */
    static Predicate<String> matcher(String source) {
        return LinearPattern.ifReadable(() -> LinearPattern.ofSchema(source))
                .map(LinearPattern::matcher)
                .orElse(text -> true);
    }

    private static Rule type(Value argument) {
        List<String> names = (argument instanceof Value.Array ? argument.asList() : List.of(argument))
                .stream()
                        .flatMap(name -> name.asText().stream())
                        .map(name -> SchemaCompiler.BYTE_TYPES.contains(name) ? "array" : name)
                        .toList();
        return (value, path, failures) -> {
            String found = PlainValues.typeOf(value);
            if (!names.contains(found) && !(found.equals("integer") && names.contains("number"))) {
                failures.add(path, "type", "must be of type " + String.join(" or ", names) + ", not " + found);
            }
        };
    }

    /** Unlike {@code enum}, nodes compare a numeric constant in doubles, and with a tolerance. */
    private static Rule constant(Value argument) {
        Object expected = PlainValues.of(argument.toJava());
        Object comparable = PlainValues.comparable(expected);
        return Rule.of(
                "const",
                value -> (expected instanceof Number one && value instanceof Number other)
                        ? Math.abs(one.doubleValue() - other.doubleValue()) < Math.ulp(1.0)
                        : comparable.equals(PlainValues.comparable(value)),
                "must be the constant value '" + argument.asText().orElseGet(() -> Json.write(argument)) + "'");
    }

    private static Rule enumeration(Value argument) {
        Set<Object> choices = argument.asList().stream()
                .map(choice -> PlainValues.comparable(choice.toJava()))
                .collect(Collectors.toSet());
        return Rule.of(
                "enum",
                value -> choices.contains(PlainValues.comparable(value)),
                "does not have a value in the enumeration "
                        + argument.asList().stream().map(Json::write).toList());
    }

    private static Rule bound(String keyword, Value argument, IntPredicate allows, String name) {
        if (!(PlainValues.of(argument.toJava()) instanceof Number limit)) {
            return Rule.NONE;
        }
        BigDecimal exactLimit = PlainValues.exact(limit);
        return on(
                Number.class,
                keyword,
                value -> allows.test(PlainValues.exact(value).compareTo(exactLimit)),
                "must have " + name + " value of " + limit);
    }

    private static Rule multipleOf(Value argument) {
        if (!(PlainValues.of(argument.toJava()) instanceof Number divisor) || divisor.doubleValue() <= 0) {
            return Rule.NONE;
        }
        MultipleOf rule = new MultipleOf(divisor.doubleValue());
        return (value, path, failures) -> {
            if (value instanceof Number number && !rule.accepts(number.doubleValue())) {
                failures.add(path, "multipleOf", "must be multiple of " + divisor + rule.explain(number.doubleValue()));
            }
        };
    }

    private static Rule pattern(String source) {
        return LinearPattern.ifReadable(() -> LinearPattern.ofSchema(source))
                .map(pattern -> on(
                        String.class,
                        "pattern",
                        pattern.matcher(),
                        pattern.surprises().stream()
                                .reduce(
                                        "does not match the regex pattern " + source,
                                        (message, surprise) -> message + "; " + surprise)))
                .orElse(Rule.NONE);
    }

    private static Rule size(String keyword, Value argument, String type, String problem) {
        if (!(argument.toJava() instanceof Number limit)) {
            return Rule.NONE;
        }
        boolean least = keyword.startsWith("min");
        return (value, path, failures) -> {
            if (PlainValues.typeOf(value).equals(type)) {
                int size = PlainValues.sizeOf(value);
                if (least ? size < limit.doubleValue() : size > limit.doubleValue()) {
                    failures.add(
                            path,
                            keyword,
                            problem.formatted((least ? "at least " : "at most ") + limit) + ", not " + size);
                }
            }
        };
    }

    private static boolean areUnique(List<?> items) {
        return items.stream().map(PlainValues::comparable).distinct().count() == items.size();
    }

    /** A rule that values of other types pass. */
    private static <T> Rule on(Class<T> type, String keyword, Predicate<T> test, String problem) {
        return Rule.of(keyword, value -> !type.isInstance(value) || test.test(type.cast(value)), problem);
    }
}
