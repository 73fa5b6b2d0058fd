package org.evo4j.schema;

import java.math.BigDecimal;
import java.util.Optional;
import org.evo4j.codec.Decimals;

/** The keyword {@code multipleOf}, which nodes work out in doubles. The divisor is finite and above 0. */
public record MultipleOf(double divisor) {
    private static final String ADVICE = "store a whole number of the smallest unit, such as cents, as an integer";

    boolean accepts(double value) {
        if (isWhole()) {
            return value % divisor == 0;
        }
        double quotient = value / divisor;
        if (Double.isInfinite(quotient)) {
            // Only when the quotient overflows do nodes turn to exact fractions.
            return divides(new BigDecimal(value));
        }
        // A negative value has a negative remainder, so it always passes.
        return quotient % 1 < Math.ulp(1.0);
    }

    /** Returns the end of the message for a refused value, if its author would think it right. */
    String explain(double value) {
        if (isWhole() && Math.abs(value) >= 0x1p53) {
            return "; beyond 2^53, nodes round an integer to a 64-bit float before they divide";
        }
        return isWhole() || !divides(Decimals.of(value))
                ? ""
                : "; nodes divide in binary floating point, which leaves a remainder for this value although it is a multiple in decimal. In a new contract, "
                        + ADVICE;
    }

    /** Returns how nodes differ from decimal arithmetic for this divisor. */
    public Optional<String> surprise(boolean negativesAllowed) {
        if (isWhole()) {
            return Optional.empty();
        }
        if (new BigDecimal(divisor).compareTo(Decimals.of(divisor)) != 0) {
            return Optional.of("nodes divide in binary floating point, so they refuse many true multiples"
                    + " (19.99 of 0.01) and take every negative number; " + ADVICE);
        }
        return negativesAllowed
                ? Optional.of("to nodes, every negative number is a multiple of a fraction")
                : Optional.empty();
    }

    private boolean isWhole() {
        return divisor == Math.rint(divisor);
    }

    private boolean divides(BigDecimal value) {
        return value.remainder(Decimals.of(divisor)).signum() == 0;
    }
}
