package org.evo4j.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinearPatternTest {
    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            b abc ac
            ^\\u00e9\\u{1F600}$ é😀 e😀
            ^[\\u0041-\\u0043]{2}$ AC AD
            ^a\\sb$ a\u2003b a_b
            ^\\p{L}{2}$ éa é1
            ^[]a]+$ ]a b
            ^[[:alpha:]-]+$ a-b a1
            ^(?:ab){2,}$ ababab ab
            """)
    void matchesAsNodesDo(String pattern, String match, String mismatch) {
        assertThat(LinearPattern.compile(pattern)).accepts(match).rejects(mismatch);
    }

    @Test
    void repeatsMoreThanAThousandTimes() {
        assertThat(LinearPattern.compile("^[a-z]{1500,2500}$"))
                .accepts("a".repeat(1500), "a".repeat(2500))
                .rejects("a".repeat(1499), "a".repeat(2501));
    }

    @Test
    void finishesWhereBacktrackingWouldNot() {
        assertThat(LinearPattern.compile("^(.*a){30}$")).rejects("a".repeat(5000) + "!");
    }

    @ParameterizedTest
    @ValueSource(strings = {"(?=a)", "(a)\\1", "(a", "a)", "[a", "a\\", "a{3,2}", "((a{1000}){1000}){1000}"})
    void refusesWhatIsMalformedOrHuge(String pattern) {
        assertThatThrownBy(() -> LinearPattern.compile(pattern)).isInstanceOf(IllegalArgumentException.class);
    }
}
