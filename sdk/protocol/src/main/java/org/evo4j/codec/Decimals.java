package org.evo4j.codec;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Stream;
import tools.jackson.core.io.NumberOutput;

/** Which decimal a double stands for, and so which decimals a {@code number} can hold. */
public final class Decimals {
    /** Why a number that does not fit is refused. */
    public static final String INEXACT =
            "cannot be stored exactly: a fraction, and any value of a number property, is a"
                    + " 64-bit float of about 15 digits; round it yourself, or use an integer or a string property";

    /** A decimal of this many digits always survives in a double. */
    private static final int SAFE_DIGITS = 15;

    private Decimals() {}

    /**
     * Returns the shortest decimal that gives this finite double, such as 19.99. A 64-bit integer keeps its own digits,
     * unless it is that short.
     */
    public static BigDecimal of(double value) {
        BigDecimal shortest = shortest(value);
        boolean longInteger = Math.abs(value) > 0x1p53
                && Math.abs(value) <= 0x1p64
                && shortest.stripTrailingZeros().precision() > SAFE_DIGITS;
        return longInteger ? new BigDecimal(value) : shortest;
    }

    /** Whether the number is read back as it was written after being stored in a double. */
    public static boolean fitsDouble(BigDecimal number) {
        double nearest = number.doubleValue();
        return Double.isFinite(nearest) && of(nearest).compareTo(number) == 0;
    }

    /** Whether a number in JSON fits a double, or is how JavaScript or this JDK prints one. */
    public static boolean isPrintedDouble(String text) {
        try {
            BigDecimal number = new BigDecimal(text);
            double nearest = number.doubleValue();
            return Double.isFinite(nearest)
                    && Stream.of(of(nearest), shortest(nearest), BigDecimal.valueOf(nearest), oneDigit(nearest))
                            .anyMatch(printed -> printed.compareTo(number) == 0);
        } catch (NumberFormatException exponentTooLarge) {
            return false;
        }
    }

    /** Java prints at least two digits, so 4.9E-324 where JavaScript has 5e-324. */
    private static BigDecimal oneDigit(double value) {
        return shortest(value).round(new MathContext(1));
    }

    /** Before JDK 19, {@code Double.toString} sometimes prints more digits: 2E23 as 1.9999999999999998E23. */
    private static BigDecimal shortest(double value) {
        return new BigDecimal(NumberOutput.toString(value, true));
    }
}
