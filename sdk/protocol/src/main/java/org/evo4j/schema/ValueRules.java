package org.evo4j.schema;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.evo4j.pattern.LinearPattern;
import tools.jackson.databind.JsonNode;

/** The keywords that nodes judge otherwise than the JSON Schema library would. */
final class ValueRules {
    /** One keyword with its argument. */
    @FunctionalInterface
    interface Rule {
        Rule NONE = value -> Optional.empty();

        Optional<String> problem(JsonNode value);
    }

    static final Map<String, Function<JsonNode, Rule>> BY_KEYWORD = Map.of(
            "minimum", limit -> bound(limit, order -> order >= 0, "a minimum"),
            "maximum", limit -> bound(limit, order -> order <= 0, "a maximum"),
            "exclusiveMinimum", limit -> bound(limit, order -> order > 0, "an exclusive minimum"),
            "exclusiveMaximum", limit -> bound(limit, order -> order < 0, "an exclusive maximum"),
            "multipleOf", ValueRules::multipleOf,
            "const", ValueRules::constant,
            "enum", ValueRules::enumeration,
            "pattern", ValueRules::pattern,
            "format", ValueRules::format);

    private ValueRules() {}

    /** A node accepted the pattern, so one that we cannot read is left to the node. */
    static Predicate<String> matcher(String source) {
        return LinearPattern.ifReadable(() -> LinearPattern.ofSchema(source))
                .map(LinearPattern::matcher)
                .orElse(text -> true);
    }

    private static Rule bound(JsonNode limit, IntPredicate allows, String name) {
        if (!limit.isNumber()) {
            return Rule.NONE;
        }
        BigDecimal exactLimit = exact(limit);
        return rule(
                value -> !value.isNumber() || allows.test(exact(value).compareTo(exactLimit)),
                "must have " + name + " value of " + limit);
    }

    private static Rule multipleOf(JsonNode divisor) {
        if (!divisor.isNumber() || !(divisor.doubleValue() > 0)) {
            return Rule.NONE;
        }
        MultipleOf rule = new MultipleOf(divisor.doubleValue());
        return value -> value.isNumber() && !rule.accepts(value.doubleValue())
                ? Optional.of("must be multiple of " + divisor + rule.explain(value.doubleValue()))
                : Optional.empty();
    }

    /** Unlike {@code enum}, nodes compare a numeric constant in doubles, and with a tolerance. */
    private static Rule constant(JsonNode expected) {
        return rule(
                value -> (expected.isNumber() && value.isNumber())
                        ? Math.abs(expected.doubleValue() - value.doubleValue()) < Math.ulp(1.0)
                        : same(expected, value),
                "must be the constant value '" + (expected.isString() ? expected.asString() : expected) + "'");
    }

    private static Rule enumeration(JsonNode choices) {
        return rule(
                value -> choices.valueStream().anyMatch(choice -> same(choice, value)),
                "does not have a value in the enumeration "
                        + choices.valueStream().toList());
    }

    private static Rule pattern(JsonNode source) {
        if (!source.isString()) {
            return Rule.NONE;
        }
        return LinearPattern.ifReadable(() -> LinearPattern.ofSchema(source.asString()))
                .map(pattern -> onText(
                        pattern.matcher(),
                        pattern.surprises().stream()
                                .reduce(
                                        "does not match the regex pattern " + source.asString(),
                                        (message, surprise) -> message + "; " + surprise)))
                .orElse(Rule.NONE);
    }

    private static Rule format(JsonNode name) {
        return Format.named(name.isString() ? name.asString() : "")
                .map(format -> onText(format::accepts, "must be " + format.description()))
                .orElse(Rule.NONE);
    }

    private static Rule onText(Predicate<String> test, String problem) {
        return rule(value -> !value.isString() || test.test(value.asString()), problem);
    }

    private static Rule rule(Predicate<JsonNode> test, String problem) {
        return value -> test.test(value) ? Optional.empty() : Optional.of(problem);
    }

    private static boolean same(JsonNode expected, JsonNode value) {
        return expected.equals(
                (one, other) -> one.isNumber() && other.isNumber()
                        ? exact(one).compareTo(exact(other))
                        : one.equals(other) ? 0 : 1,
                value);
    }

    /** Nodes compare integers with doubles without rounding either. */
    private static BigDecimal exact(JsonNode number) {
        return number.isIntegralNumber()
                ? new BigDecimal(number.bigIntegerValue())
                : new BigDecimal(number.doubleValue());
    }
}
