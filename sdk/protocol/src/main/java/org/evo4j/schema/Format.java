package org.evo4j.schema;

import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.pattern.LinearPattern;
import org.evo4j.pattern.UnicodeProperties;

/** The values of {@code format} that nodes know, each with the nodes' rule, which is often not that of its RFC. */
public enum Format {
    DATE_TIME("date-time", "a date and time with seconds and an offset, such as 2026-12-21T10:00:00Z"),
    DATE("date", "a date, such as 2026-12-21"),
    TIME(
            "time",
            "a time with an offset, such as 10:00:00Z; nodes take no leap second, and a fraction only of exactly six"
                    + " digits"),
    EMAIL("email", Format.ADDRESS),
    IDN_EMAIL("idn-email", Format.ADDRESS),
    HOSTNAME(
            "hostname",
            "a host name of letters, digits, dots and inner hyphens, with at most 63 characters between dots and 255"
                    + " in all"),
    IPV4("ipv4", "an IPv4 address without leading zeros, such as 192.0.2.1; nodes refuse one that starts with 0"),
    IPV6("ipv6", "an IPv6 address without brackets or a zone, such as 2001:db8::1"),
    URI("uri", "an absolute URL that a browser could parse, such as https://example.com/a"),
    REGEX("regex", "a regular expression in Rust's syntax, which has no look-around or back-references");

    private static final String ADDRESS =
            "an e-mail address: a name with no leading, trailing or double dot, and then an @";
    private static final int MAX_HOSTNAME = 255;
    private static final int MAX_LABEL = 63;

    private final String keyword;
    private final String description;

    Format(String keyword, String description) {
        this.keyword = keyword;
        this.description = description;
    }

    /** Returns the format that a schema names, if nodes know it. */
    public static Optional<Format> named(String keyword) {
        return Stream.of(values())
                .filter(format -> format.keyword.equals(keyword))
                .findFirst();
    }

    /** Returns the name in a schema. */
    public String keyword() {
        return keyword;
    }

    /** Returns where the nodes' rule is far from what the format's name promises, unless a pattern mends it. */
    public Optional<String> surprise(boolean besidePattern) {
        if (besidePattern && this != TIME) {
            return Optional.empty();
        }
        return Optional.ofNullable(
                switch (this) {
                    case TIME ->
                        "nodes take a fraction of a second only with exactly six digits, so they refuse 10:00:00.5Z";
                    case EMAIL, IDN_EMAIL ->
                        "nodes read no further than the @, so they take \"a b@\"; add a pattern to be stricter";
                    case HOSTNAME ->
                        "nodes take letters of any script and empty labels, as in a..b; add a pattern to be stricter";
                    case URI ->
                        "nodes take whatever a browser parses, with spaces and any scheme, javascript: too; add a"
                                + " pattern to be stricter";
                    default -> null;
                });
    }

    boolean accepts(String text) {
        return switch (this) {
            case DATE_TIME -> Times.isDateTime(text);
            case DATE -> Times.isDate(text);
            case TIME -> Times.isTime(text);
            case EMAIL, IDN_EMAIL -> isEmail(text);
            case HOSTNAME -> isHostname(text);
            case IPV4 -> IpAddresses.isV4(text) && !text.startsWith("0");
            case IPV6 -> IpAddresses.isV6(text);
            case URI -> Urls.isAbsolute(text);
            case REGEX ->
                LinearPattern.ifReadable(() -> LinearPattern.ofSchema(text)).isPresent();
        };
    }

    String description() {
        return description;
    }

    private static boolean isEmail(String text) {
        int at = text.indexOf('@', 1);
        String name = text.substring(0, Math.max(at, 0));
        return at > 0 && !name.startsWith(".") && !name.endsWith(".") && !name.contains("..");
    }

    private static boolean isHostname(String text) {
        return !text.isEmpty()
                && !text.startsWith("-")
                && !text.endsWith("-")
                && text.codePoints().count() <= MAX_HOSTNAME
                && text.codePoints().allMatch(c -> c == '-' || c == '.' || UnicodeProperties.isAlphanumeric(c))
                && Stream.of(text.split("\\.", -1))
                        .allMatch(label -> label.codePoints().count() <= MAX_LABEL);
    }
}
