package org.evo4j.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.evo4j.DecodeException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CreditsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            150000000                 | 150000000
            150000000 Credits         | 150000000
            1 credit                  | 1
            0.25 DASH                 | 25000000000
            .25dash                   | 25000000000
            ' 2\u00a0Dash '           | 200000000000
            0.00000000001 DASH        | 1
            0.2500000000000 DASH      | 25000000000
            92233720.36854775807 DASH | 9223372036854775807
            """)
    void anAmountIsReadExactly(String text, long credits) {
        assertThat(Credits.parse(text)).isEqualTo(credits);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.25                      | needs its unit
            1.0                       | needs its unit
            1.5 credits               | fraction of a credit
            1.000 credits             | fraction of a credit
            0.000000000011 DASH       | fraction of a credit
            0                         | zero
            0.0 DASH                  | zero
            -5                        | negative
            \u22120.5 DASH            | negative
            1,000                     | thousands separators
            1 000 credits             | thousands separators
            1\u202f000                | thousands separators
            1_000                     | thousands separators
            1'000                     | thousands separators
            1.000.000                 | thousands separators
            0,25 DASH                 | decimal comma
            1e9                       | exponent
            2.5E-1 DASH               | exponent
            5 duffs                   | unknown unit
            5 mDASH                   | unknown unit
            5k                        | unknown unit
            9223372036854775808       | too large
            92233720.36854775808 DASH | too large
            ''                        | expected an amount
            DASH                      | expected an amount
            0x10                      | expected an amount
            \u0661\u0662              | expected an amount
            """)
    void whatIsWrongWithAnAmountIsNamed(String text, String reason) {
        assertThatThrownBy(() -> Credits.parse(text))
                .isInstanceOf(DecodeException.class)
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @CsvSource({"0, 0 DASH", "1, 0.00000000001 DASH", "-25000000000, -0.25 DASH", "10000000000000, 100 DASH"})
    void anAmountIsWrittenWithoutAnExponent(long credits, String text) {
        assertThat(Credits.format(credits)).isEqualTo(text);
    }

    @Property(tries = 500, seed = "1")
    void whatIsWrittenIsReadBack(@ForAll @LongRange(min = 1) long credits) {
        assertThat(Credits.parse(Credits.format(credits))).isEqualTo(credits);
        assertThat(Credits.parse(Long.toString(credits))).isEqualTo(credits);
    }
}
