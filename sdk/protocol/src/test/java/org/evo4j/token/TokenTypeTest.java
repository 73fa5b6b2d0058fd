package org.evo4j.token;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.evo4j.DecodeException;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Token;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokenTypeTest {
    private static TokenType withDecimals(int decimals) {
        Token token = Token.fromJson(Value.of(Map.of("conventions", Map.of("decimals", decimals))));
        return new TokenType(DataContract.builder().tokens(Map.of(0, token)).build(), 0);
    }

    @ParameterizedTest
    @CsvSource({
        "8, 150, 150",
        "8, 150 Units, 150",
        "8, 1.5 tokens, 150000000",
        "2, .07 token, 7",
        "0, 3 tokens, 3",
        "16, 0.0281474976710655 tokens, 281474976710655"
    })
    void amountsConvertExactly(int decimals, String text, long units) {
        TokenType token = withDecimals(decimals);

        assertThat(token.parse(text)).isEqualTo(units);
        assertThat(token.parse(token.format(units))).isEqualTo(units);
    }

    @ParameterizedTest
    @CsvSource({
        "1.5, needs its unit",
        "1.005 tokens, at most 2 decimals",
        "1.5 DASH, unknown unit",
        "1e3, exponent",
        "0, zero"
    })
    void nothingIsRoundedOrGuessed(String text, String fault) {
        assertThatThrownBy(() -> withDecimals(2).parse(text))
                .isInstanceOf(DecodeException.class)
                .hasMessageContaining(fault);
    }

    @Test
    void theHighestTierReachedPricesAllOfAPurchase() {
        TokenPrice price = TokenPrice.of(Map.of(5L, 30L, 10L, 20L));

        assertThat(LongStream.of(4, 9, 10, Long.MAX_VALUE).mapToObj(price::total))
                .containsExactly(
                        OptionalLong.empty(),
                        OptionalLong.of(270),
                        OptionalLong.of(200),
                        OptionalLong.of(Long.MAX_VALUE));
    }

    @Test
    void anUnknownSettingIsAnsweredWithTheKnownOnes() {
        assertThatThrownBy(() -> TokenChange.of("supply", 1))
                .isInstanceOf(DecodeException.class)
                .hasMessageContaining("maxSupplyControlGroup");
    }
}
