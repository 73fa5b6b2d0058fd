package org.evo4j.schema;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The formats for dates and times. */
final class Times {
    private static final String HOUR_AND_MINUTE = "(?:[01]\\d|2[0-3]):[0-5]\\d";
    private static final Pattern DATE = Pattern.compile("(\\d{4}-(?:0[1-9]|1[0-2]))-(\\d\\d)");

    /** Nodes also take a | for the offset's sign. */
    private static final Pattern TIME =
            Pattern.compile(HOUR_AND_MINUTE + ":[0-5]\\d(?:\\.\\d{6})?(?:[Zz]|[+|-]" + HOUR_AND_MINUTE + ")");

    /** Nodes take any one byte between the date and the time. */
    private static final Pattern DATE_TIME = Pattern.compile("(?<date>.{10})\\p{ASCII}(?<minute>"
            + HOUR_AND_MINUTE + "):(?<second>[0-5]\\d|60)(?:\\.\\d++)?(?:[Zz]|(?<sign>[+-])(?<offset>"
            + HOUR_AND_MINUTE + "))");

    private Times() {}

    static boolean isDate(String text) {
        Matcher parts = DATE.matcher(text);
        return parts.matches() && YearMonth.parse(parts.group(1)).isValidDay(Integer.parseInt(parts.group(2)));
    }

    static boolean isTime(String text) {
        return TIME.matcher(text).matches();
    }

    static boolean isDateTime(String text) {
        Matcher parts = DATE_TIME.matcher(text);
        return parts.matches()
                && isDate(parts.group("date"))
                && (!parts.group("second").equals("60") || endsMonthInUtc(parts));
    }

    /** Only the last minute of a month can have a leap second. */
    private static boolean endsMonthInUtc(Matcher parts) {
        long offset = parts.group("offset") == null
                ? 0
                : LocalTime.parse(parts.group("offset")).toSecondOfDay();
        LocalDateTime next = LocalDate.parse(parts.group("date"))
                .atTime(LocalTime.parse(parts.group("minute")))
                .plusSeconds("-".equals(parts.group("sign")) ? offset : -offset)
                .plusMinutes(1);
        return next.getDayOfMonth() == 1 && next.toLocalTime().equals(LocalTime.MIDNIGHT);
    }
}
