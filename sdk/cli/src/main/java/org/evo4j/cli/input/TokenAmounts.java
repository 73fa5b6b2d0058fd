package org.evo4j.cli.input;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.Operator;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.TokenHistory;
import org.evo4j.token.wire.TokenSetting;

/** Amounts of one token as they are typed. One in tokens means another number of units once the decimals change. */
public final class TokenAmounts {
    private static final Pattern IN_TOKENS =
            Pattern.compile("\\h*([0-9]{0,50}\\.?[0-9]{1,50})\\h*tokens?\\h*", Pattern.CASE_INSENSITIVE);
    private static final int MOST_DECIMALS = 16;

    private final TokenType token;
    private final boolean hadOtherConventions;

    private TokenAmounts(TokenType token, boolean hadOtherConventions) {
        this.token = token;
        this.hadOtherConventions = hadOtherConventions;
    }

    /** Only a change of the conventions changes the decimals. It raises the version, and is always in the history. */
    public static TokenAmounts read(PlatformClient client, TokenType token) {
        if (token.contract().version() == 1) {
            return new TokenAmounts(token, false);
        }
        DocumentType changes = client.documentType(TokenHistory.CONTRACT, TokenOperation.CONFIG_UPDATE.historyType());
        DocumentQuery ofConventions = DocumentQuery.of(changes)
                .where("tokenId", Operator.EQUAL, token.id())
                .where(
                        "changeItemType",
                        Operator.EQUAL,
                        TokenSetting.named("conventions").tag())
                .limit(1);
        return new TokenAmounts(token, client.query(ofConventions).findAny().isPresent());
    }

    /** Whether the text may once have meant another number of units than now. */
    public boolean mayHaveChanged(String text) {
        return hadOtherConventions && IN_TOKENS.matcher(text.strip()).matches();
    }

    /** Returns every number of units that the text may have meant. */
    public LongStream everyMeaning(String text) {
        Matcher number = IN_TOKENS.matcher(text.strip());
        if (!hadOtherConventions || !number.matches()) {
            return LongStream.of(token.parse(text));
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
