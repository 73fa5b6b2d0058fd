package org.evo4j.cli.input;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.name.Name;
import org.evo4j.value.Value;
import picocli.CommandLine;

/** The values of options. */
public final class Arguments {
    private Arguments() {}

    /** Parses {@code 200ms}, {@code 1.5s}, {@code 5m}, {@code 2h} or {@code 7d}. */
    public static Duration duration(String text) {
        Matcher parts = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(ms|s|m|h|d)")
                .matcher(text.equals("0") ? "0s" : text.strip());
        if (!parts.matches()) {
            throw new CommandLine.TypeConversionException(
                    "a duration is a number and a unit, such as 200ms, 60s, 5m, 2h or 7d; not '" + text + "'");
        }
        Duration unit = switch (parts.group(2)) {
            case "ms" -> Duration.ofMillis(1);
            case "s" -> Duration.ofSeconds(1);
            case "m" -> Duration.ofMinutes(1);
            case "h" -> Duration.ofHours(1);
            default -> Duration.ofDays(1);
        };
        Duration duration = Duration.ofMillis(Math.round(Double.parseDouble(parts.group(1)) * unit.toMillis()));
        if (duration.compareTo(Duration.ofDays(365)) > 0) {
            throw new CommandLine.TypeConversionException("a duration is at most 365d");
        }
        return duration;
    }

    public static Identifier identifier(String text) {
        try {
            return Identifier.parse(Lines.trim(text));
        } catch (DecodeException e) {
            throw new CommandLine.TypeConversionException("expected an id in base58; " + e.getMessage());
        }
    }

    public static Name name(String text) {
        try {
            return Name.parse(Lines.trim(text));
        } catch (IllegalArgumentException e) {
            throw new CommandLine.TypeConversionException(String.valueOf(e.getMessage()));
        }
    }

    public static Instant time(String text) {
        try {
            return Times.parse(text);
        } catch (DecodeException e) {
            throw new CommandLine.TypeConversionException(String.valueOf(e.getMessage()));
        }
    }

    /** Reads a member that holds a write's key. A whole number stands for its digits. */
    public static Optional<String> key(Value member) {
        return member.asText().or(() -> member.asInteger().map(Object::toString));
    }

    /** Reads a member of an input line that holds an id. */
    public static Identifier identifier(Value json, String member) {
        String text = json.get(member)
                .flatMap(Value::asText)
                .orElseThrow(() -> new DecodeException("the line needs " + member + ", the document's id in base58"));
        try {
            return Identifier.parse(Lines.trim(text));
        } catch (DecodeException e) {
            throw new DecodeException(member + ": " + e.getMessage(), e);
        }
    }

    /** Applies options, so that a value which the SDK refuses counts as wrong usage. */
    public static <T> T checked(Supplier<T> use) {
        try {
            return use.get();
        } catch (IllegalArgumentException | DecodeException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }
}
