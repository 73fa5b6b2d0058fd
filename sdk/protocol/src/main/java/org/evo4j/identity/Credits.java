package org.evo4j.identity;

import org.evo4j.DecodeException;
import org.evo4j.codec.AmountText;

/**
 * Amounts of credits, which the API holds as {@code long}, to and from text. Nothing is rounded or guessed.
 *
 * @since 0.2.0
 */
public final class Credits {
    /** The credits in one DASH: 10^11. */
    public static final long PER_DASH = 100_000_000_000L;

    private static final AmountText TEXT =
            new AmountText("credit", "DASH", "dash", 11, "such as 150000000 or 0.25 DASH");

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
        return TEXT.parse(text);
    }

    /** Returns the exact amount in DASH with its unit, such as {@code 0.25 DASH}, whatever the locale. */
    public static String format(long credits) {
        return TEXT.format(credits);
    }
}
