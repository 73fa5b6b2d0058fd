package org.evo4j.identity;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.evo4j.DecodeException;

/**
 * Amounts of credits, which the API holds as {@code long}, to and from text. Nothing is rounded or guessed.
 *
 * @since 0.2.0
 */
public final class Credits {
    /** The credits in one DASH: 10^11. */
    public static final long PER_DASH = 100_000_000_000L;

    private static final BigDecimal ONE_DASH = BigDecimal.valueOf(PER_DASH);
    private static final int MAX_LENGTH = 100;
    private static final String EXAMPLES = "such as 150000000 or 0.25 DASH";
    private static final Pattern AMOUNT = Pattern.compile("([0-9]+|[0-9]*\\.[0-9]+) *(\\p{L}*)");
    private static final Pattern NEGATIVE = Pattern.compile("^[-\u2212] *[.0-9]");
    private static final Pattern EXPONENT = Pattern.compile("[0-9.] *[eE^][-+]?[0-9]");
    private static final Pattern SEPARATOR = Pattern.compile("[0-9][ _'\u2019][0-9]|[0-9]\\.[0-9]+\\.[0-9]");

    private Credits() {}

    /**
     * Parses whole credits ({@code 150000000} or {@code 150000000 credits}) or DASH ({@code 0.25 DASH}). The unit may be
     * in any case.
     *
     * @return credits, above zero
     * @throws DecodeException naming the fault: a fraction without a unit or of a credit, an amount that is not above
     *     zero or does not fit a {@code long}, a thousands separator, a decimal comma, an exponent or another unit
     */
    public static long parse(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new DecodeException("the text is too long for an amount, " + EXAMPLES);
        }
        String plain = text.replaceAll("\\h", " ").strip();
        Matcher amount = AMOUNT.matcher(plain);
        if (!amount.matches()) {
            throw new DecodeException(fault(plain));
        }
        BigDecimal credits = inCredits(new BigDecimal(amount.group(1)), amount.group(2));
        if (credits.signum() == 0) {
            throw new DecodeException("an amount cannot be zero");
        }
        if (credits.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
            throw new DecodeException("the amount is too large; the most is " + format(Long.MAX_VALUE));
        }
        return credits.longValueExact();
    }

    private static BigDecimal inCredits(BigDecimal number, String unit) {
        String name = unit.toLowerCase(Locale.ROOT);
        if (name.equals("dash")) {
            BigDecimal credits = number.multiply(ONE_DASH);
            if (credits.stripTrailingZeros().scale() > 0) {
                throw new DecodeException("the amount has a fraction of a credit; DASH has at most 11 decimals");
            }
            return credits;
        }
        if (!name.matches("(credits?)?")) {
            throw new DecodeException("the amount has an unknown unit; write credits or DASH");
        }
        // Also with zeros after the point: 1.0 may mean one DASH, and 1.000 a thousand.
        if (number.scale() > 0) {
            throw new DecodeException(
                    name.isEmpty()
                            ? "a fraction needs its unit, as in 0.25 DASH; a number without one is whole credits"
                            : "the amount has a fraction of a credit; write credits without a point");
        }
        return number;
    }

    private static String fault(String text) {
        if (NEGATIVE.matcher(text).find()) {
            return "an amount cannot be negative";
        } else if (text.contains(",")) {
            return "an amount has no thousands separators or decimal comma; write it plainly, " + EXAMPLES;
        } else if (SEPARATOR.matcher(text).find()) {
            return "an amount has no thousands separators; write it plainly, " + EXAMPLES;
        } else if (EXPONENT.matcher(text).find()) {
            return "an amount has no exponent; write all its digits, " + EXAMPLES;
        }
        return "expected an amount in whole credits or in DASH, " + EXAMPLES;
    }

    /** Returns the exact amount in DASH with its unit, such as {@code 0.25 DASH}, whatever the locale. */
    public static String format(long credits) {
        return BigDecimal.valueOf(credits).divide(ONE_DASH).stripTrailingZeros().toPlainString() + " DASH";
    }
}
