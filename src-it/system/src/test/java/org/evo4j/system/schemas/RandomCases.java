package org.evo4j.system.schemas;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The schema of one property, with values to try against it. */
record RandomCases(Dice dice) {
    private static final List<Long> INTEGERS = List.of(
            0L,
            1L,
            2L,
            3L,
            7L,
            100L,
            -1L,
            -6L,
            1L << 53,
            (1L << 53) + 1,
            (1L << 53) + 2,
            -(1L << 53) - 1,
            Long.MAX_VALUE - 1,
            Long.MAX_VALUE);
    private static final List<Double> FRACTIONS =
            List.of(0.01, 0.01, 0.1, 0.3, 0.25, 0.5, 1.5, 2.0, 0.001, 1e-8, 1e-17, -0.0, -2.5, 0x1p53, 0x1p63, 1e300);

    record Case(Map<String, Object> schema, List<Object> values) {}

    Case pattern(int values) {
        RandomPatterns patterns = new RandomPatterns(dice);
        return of(text("pattern", patterns.pattern()), values, patterns::text);
    }

    Case format(String format, int values) {
        return of(text("format", format), values, () -> new RandomFormats(dice).text(format));
    }

    Case number(int values) {
        boolean integer = dice.oneIn(3);
        Map<String, Object> schema = new LinkedHashMap<>(Map.of("type", integer ? "integer" : "number"));
        String keyword = dice.word(
                "multipleOf multipleOf multipleOf minimum maximum exclusiveMinimum exclusiveMaximum const enum");
        Number argument = argument();
        schema.put(keyword, keyword.equals("enum") ? List.of(argument, argument(), -7) : argument);
        return of(
                schema,
                values,
                () -> integer ? (Object) integerNear(argument) : (Object) doubleNear(argument.doubleValue()));
    }

    private Number argument() {
        return dice.oneIn(2) ? (Number) dice.pick(INTEGERS) : (Number) dice.pick(FRACTIONS);
    }

    private long integerNear(Number argument) {
        return dice.oneIn(3)
                ? dice.pick(INTEGERS)
                : argument.longValue() + dice.random().nextInt(-1, 2);
    }

    private double doubleNear(double argument) {
        return switch (dice.random().nextInt(8)) {
            case 0 -> argument;
            case 1 -> Math.nextUp(argument);
            case 2 -> Math.nextDown(argument);
            case 3 -> Double.parseDouble(dice.random().nextInt(1, 180) + "e306");
            case 4 -> dice.pick(FRACTIONS);
            default ->
                new BigDecimal(Double.toString(argument))
                        .multiply(BigDecimal.valueOf(dice.random().nextInt(-300, 3_000)))
                        .doubleValue();
        };
    }

    private static Map<String, Object> text(String keyword, String argument) {
        Map<String, Object> schema = new LinkedHashMap<>(Map.of("type", "string"));
        schema.put("maxLength", 1_000);
        schema.put(keyword, argument);
        return schema;
    }

    private static Case of(Map<String, Object> schema, int count, Supplier<Object> values) {
        return new Case(schema, Stream.generate(values).limit(count).distinct().toList());
    }
}
