package org.evo4j.query;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Optional;

/**
 * The average of a property, as the two numbers that are proved.
 *
 * @param count how many documents there are
 * @param sum what the property adds up to in them
 * @since 0.2.0
 */
public record Average(long count, BigInteger sum) {
    /** Returns the sum divided by the count, to 34 digits. No documents have no average. */
    public Optional<BigDecimal> value() {
        return count == 0
                ? Optional.empty()
                : Optional.of(new BigDecimal(sum).divide(BigDecimal.valueOf(count), MathContext.DECIMAL128));
    }
}
