package org.evo4j.cli.input;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Locale;
import java.util.regex.Pattern;
import org.evo4j.DecodeException;
import org.evo4j.contract.PropertyType;

/** Dates and times as people type them. Only ISO 8601 is taken, since any other order of day and month is a guess. */
public final class Times {
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

    private Times() {}

    /** Parses a time with its offset, or a date, which begins at midnight in UTC. */
    public static Instant parse(String text) {
        String time = Lines.trim(text).toUpperCase(Locale.ROOT);
        try {
            return OffsetDateTime.parse(DATE.matcher(time).matches() ? time + "T00:00Z" : time.replace(' ', 'T'))
                    .toInstant();
        } catch (DateTimeException e) {
            throw new DecodeException(
                    "a time is such as 2026-01-31 or, with its offset, 2026-01-31T12:00:00Z; not '" + text + "'", e);
        }
    }

    /** Whether the text is meant as a date, in any order. */
    public static boolean looksLikeOne(String text) {
        return text.matches("(?s)\\d{1,4}([-/.]) ?(\\d{1,2}|\\p{L}{3,9})\\1 ?\\d{1,4}([ Tt].*)?");
    }

    /** Whether a property can hold a time in milliseconds. */
    public static boolean fitIn(PropertyType type) {
        return type instanceof PropertyType.Int integer && integer.width().width() >= Long.BYTES;
    }
}
