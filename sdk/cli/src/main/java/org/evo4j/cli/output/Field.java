package org.evo4j.cli.output;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** A column of output, and how to find its value in a result. */
public record Field(String title, Function<Value, Optional<Value>> finder) {
    public static List<Field> named(String... members) {
        return Stream.of(members).map(member -> at(member, List.of(member))).toList();
    }

    public static Field at(String title, List<String> path) {
        return new Field(title, result -> {
            Optional<Value> found = Optional.of(result);
            for (String name : path) {
                found = found.flatMap(value -> value.get(name));
            }
            return found;
        });
    }

    /** Returns this field with its milliseconds as a time in ISO 8601. */
    public Field asTime() {
        return new Field(
                title,
                result -> finder.apply(result)
                        .flatMap(Value::asInteger)
                        .map(millis -> new Value.Text(
                                Instant.ofEpochMilli(millis.longValue()).toString())));
    }

    boolean isNumberIn(Value result) {
        return finder.apply(result)
                .filter(value -> value instanceof Value.Int || value instanceof Value.Real)
                .isPresent();
    }

    /** Returns the value as plain text. A list or an object is JSON. */
    String textIn(Value result) {
        return finder.apply(result)
                .filter(value -> !(value instanceof Value.Null))
                .map(Field::text)
                .orElse("");
    }

    private static String text(Value value) {
        if (value instanceof Value.Real real && Double.isFinite(real.value())) {
            return BigDecimal.valueOf(real.value()).toPlainString();
        } else if (value instanceof Value.Binary binary) {
            return binary.value().toBase64();
        }
        return value instanceof Value.Array || value instanceof Value.Struct
                ? Json.write(value)
                : String.valueOf(value.toJava());
    }
}
