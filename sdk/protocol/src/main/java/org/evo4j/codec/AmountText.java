package org.evo4j.codec;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.evo4j.DecodeException;

/**
 * Amounts of something that has a small and a large unit, to and from text. Nothing is rounded or guessed.
 *
 * @param small the indivisible unit, in the singular
 * @param large the unit that people count in
 * @param largePattern its spellings, in lower case
 * @param decimals one large unit is ten to this power small ones
 * @param examples for messages
 */
public record AmountText(String small, String large, String largePattern, int decimals, String examples) {
    private static final int MAX_LENGTH = 100;
    private static final Pattern AMOUNT = Pattern.compile("([0-9]+|[0-9]*\\.[0-9]+) *(\\p{L}*)");
    private static final Pattern NEGATIVE = Pattern.compile("^[-\u2212] *[.0-9]");
    private static final Pattern EXPONENT = Pattern.compile("[0-9.] *[eE^][-+]?[0-9]");
    private static final Pattern SEPARATOR = Pattern.compile("[0-9][ _'\u2019][0-9]|[0-9]\\.[0-9]+\\.[0-9]");

    /** Returns small units, above zero. A number without a unit is small ones. */
    public long parse(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new DecodeException("the text is too long for an amount, " + examples);
        }
        String plain = text.replaceAll("\\h", " ").strip();
        Matcher amount = AMOUNT.matcher(plain);
        if (!amount.matches()) {
            throw new DecodeException(fault(plain));
        }
        BigDecimal units = inSmallUnits(new BigDecimal(amount.group(1)), amount.group(2));
        if (units.signum() == 0) {
            throw new DecodeException("an amount cannot be zero");
        }
        if (units.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
            throw new DecodeException("the amount is too large; the most is " + format(Long.MAX_VALUE));
        }
        return units.longValueExact();
    }

    public String format(long units) {
        return BigDecimal.valueOf(units, decimals).stripTrailingZeros().toPlainString() + " " + large;
    }

    private BigDecimal inSmallUnits(BigDecimal number, String unit) {
        String name = unit.toLowerCase(Locale.ROOT);
        if (name.matches(largePattern)) {
            BigDecimal units = number.movePointRight(decimals);
            if (units.stripTrailingZeros().scale() > 0) {
                throw new DecodeException("the amount has a fraction of a " + small + "; in " + large
                        + " it has at most " + decimals + " decimals");
            }
            return units;
        }
        if (!name.matches("(" + small + "s?)?")) {
            throw new DecodeException("the amount has an unknown unit; write " + small + "s or " + large);
        }
        // Also with zeros after the point: 1.0 may mean one large unit, and 1.000 a thousand.
        if (number.scale() > 0) {
            throw new DecodeException(
                    name.isEmpty()
                            ? "a fraction needs its unit, as in 0.25 " + large + "; a number without one is whole "
                                    + small + "s"
                            : "the amount has a fraction of a " + small + "; write " + small + "s without a point");
        }
        return number;
    }

    private String fault(String text) {
        if (NEGATIVE.matcher(text).find()) {
            return "an amount cannot be negative";
        } else if (text.contains(",")) {
            return "an amount has no thousands separators or decimal comma; write it plainly, " + examples;
        } else if (SEPARATOR.matcher(text).find()) {
            return "an amount has no thousands separators; write it plainly, " + examples;
        } else if (EXPONENT.matcher(text).find()) {
            return "an amount has no exponent; write all its digits, " + examples;
        }
        return "expected an amount in whole " + small + "s or in " + large + ", " + examples;
    }
}
