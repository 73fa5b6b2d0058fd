package org.evo4j.plan;

import static org.evo4j.plan.Shape.integer;

import java.util.Map;
import org.evo4j.codec.Fields;
import org.evo4j.value.Value;

/** Checks the interval and parameters of a perpetual distribution. Whether its curve ever moves is left to nodes. */
final class DistributionCheck {
    private static final long MAX_PARAMETER = (1L << 48) - 1;
    private static final long MINUTE = 60_000;
    private static final Shape AMOUNT = integer(0, MAX_PARAMETER);
    private static final Shape NOT_ZERO = Shape.when(value -> !Schemas.same(value, Value.of(0)), "other than 0");
    private static final Shape SLOPE = integer(-32_766, 32_767).and(NOT_ZERO);
    private static final Shape EXPONENT = integer(-8, 8).and(NOT_ZERO);

    private static final Map<String, Shape> COMMON = Map.of(
            "d",
            NOT_ZERO,
            "n",
            NOT_ZERO,
            "o",
            integer(-MAX_PARAMETER, MAX_PARAMETER),
            "start_moment",
            AMOUNT,
            "start_step",
            AMOUNT,
            "max_value",
            AMOUNT);

    private static final Map<String, Map<String, Shape>> BY_FUNCTION = Map.of(
            "fixedAmount", Map.of("amount", integer(1, MAX_PARAMETER)),
            "stepDecreasingAmount",
                    Map.of(
                            "distribution_start_amount",
                            integer(1, MAX_PARAMETER),
                            "max_interval_count",
                            integer(2, 1_024),
                            "step_count",
                            NOT_ZERO,
                            "decrease_per_interval_numerator",
                            NOT_ZERO,
                            "start_decreasing_offset",
                            AMOUNT),
            "stepwise", Map.of("steps", Shape.when(steps -> steps.asMap().size() >= 2, "at least two steps")),
            "linear", Map.of("a", integer(-255, 256).and(NOT_ZERO)),
            "polynomial", Map.of("a", SLOPE, "m", EXPONENT, "n", integer(1, 32)),
            "exponential", Map.of("a", integer(1, 256), "m", EXPONENT, "n", integer(1, 32), "b", AMOUNT),
            "logarithmic", Map.of("a", SLOPE, "m", integer(1, MAX_PARAMETER), "b", AMOUNT),
            "invertedLogarithmic", Map.of("a", SLOPE, "m", NOT_ZERO, "b", AMOUNT));

    private final Value function;
    private final String path;
    private final Findings findings;

    private DistributionCheck(Value function, String path, Findings findings) {
        this.function = function;
        this.path = path;
        this.findings = findings;
    }

    static void check(Value distribution, String path, Findings findings) {
        long interval = Schemas.integer(distribution, "interval").orElseThrow();
        String kind = Schemas.text(distribution, Fields.TYPE);
        if (kind.equals("blockBasedDistribution")) {
            findings.require(interval > 0, path + "/interval", "must be at least 1");
            if (interval < 100) {
                findings.warn(path + "/interval", "mainnet needs at least 100 blocks, and testnet 5");
            }
        } else if (kind.equals("timeBasedDistribution")) {
            findings.require(
                    interval > 0 && interval % MINUTE == 0,
                    path + "/interval",
                    "must be whole minutes, in milliseconds");
            if (interval < 60 * MINUTE) {
                findings.warn(path + "/interval", "mainnet needs at least an hour, and testnet 10 minutes");
            }
        }
        new DistributionCheck(distribution.get("function").orElseThrow(), path + "/function", findings).function();
    }

    private void function() {
        String kind = Schemas.text(function, Fields.TYPE);
        findings.require(!kind.equals("random"), path, "nodes do not register a random distribution");
        Map<String, Shape> own = BY_FUNCTION.getOrDefault(kind, Map.of());
        function.asMap()
                .forEach((name, value) -> own.getOrDefault(name, COMMON.getOrDefault(name, Shape.ANY))
                        .check(value, path + "/" + name, findings));
        ordered("min_value", "max_value", true);
        ordered("min_value", "distribution_start_amount", true);
        ordered("trailing_distribution_interval_amount", "distribution_start_amount", true);
        ordered("decrease_per_interval_numerator", "decrease_per_interval_denominator", false);
        long m = Schemas.integer(function, "m").orElse(0L);
        switch (kind) {
            case "polynomial" ->
                findings.require(m != Schemas.integer(function, "n").orElse(0L), path + "/m", "must differ from n");
            case "exponential" ->
                findings.require(
                        m < 0 || Schemas.has(function, "max_value"),
                        path + "/max_value",
                        "is required when m is positive");
            case "logarithmic", "invertedLogarithmic" ->
                findings.require(
                        Schemas.integer(function, "o").orElse(0L)
                                > Schemas.integer(function, "start_moment").orElse(0L),
                        path + "/o",
                        "must exceed start_moment, or the logarithm is undefined");
            default -> {}
        }
    }

    private void ordered(String lower, String upper, boolean mayEqual) {
        Schemas.integer(function, lower)
                .ifPresent(low -> Schemas.integer(function, upper)
                        .ifPresent(high -> findings.require(
                                mayEqual ? low <= high : low < high,
                                path + "/" + lower,
                                (mayEqual ? "cannot exceed " : "must be below ") + upper)));
    }
}
