package org.evo4j.cli.input;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.evo4j.token.TokenType;

/** An amount of a token as it was typed. One in tokens means another number of units once the decimals change. */
public record TokenAmount(TokenType token, String text) {
    private static final Pattern IN_TOKENS =
            Pattern.compile("\\h*([0-9]{0,50}\\.?[0-9]{1,50})\\h*tokens?\\h*", Pattern.CASE_INSENSITIVE);
    private static final int MOST_DECIMALS = 16;

    /** Returns what it means now. */
    public long units() {
        return token.parse(text);
    }

    /** Whether it may once have meant something else. A change of decimals raises the version, and leaves no other trace. */
    public boolean mayHaveChanged() {
        return token.contract().version() > 1 && IN_TOKENS.matcher(text.strip()).matches();
    }

    /** Returns all that it may have meant. */
    public LongStream everyMeaning() {
        Matcher number = IN_TOKENS.matcher(text.strip());
        if (!mayHaveChanged() || !number.matches()) {
            return LongStream.of(units());
        }
        BigDecimal tokens = new BigDecimal(number.group(1));
        return IntStream.rangeClosed(0, MOST_DECIMALS)
                .mapToObj(decimals -> tokens.movePointRight(decimals).stripTrailingZeros())
                .filter(units -> units.signum() > 0
                        && units.scale() <= 0
                        && units.compareTo(BigDecimal.valueOf(TokenType.MAX_AMOUNT)) <= 0)
                .mapToLong(BigDecimal::longValueExact);
    }
}
