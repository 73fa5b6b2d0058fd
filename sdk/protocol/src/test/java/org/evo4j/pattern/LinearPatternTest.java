package org.evo4j.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LinearPatternTest {
    private static Predicate<String> matcher(String source) {
        return LinearPattern.ofSchema(source).matcher();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            b abc ac
            ^\\u00e9\\u{1F600}$ é😀 e😀
            ^[\\u0041-\\u0043]{2}$ AC AD
            ^a\\sb$ a\u2003b a\u3000b
            ^\\p{L}{2}$ éa é1
            ^[]a]+$ ]a b
            ^[[:alpha:]-]+$ a-b a1
            ^(?:ab){2,}$ ababab ab
            ^[\\pL&&[^a-z]]$ é a
            \\bé -é aé
            """)
    void matchesAsNodesDo(String pattern, String match, String mismatch) {
        assertThat(matcher(pattern)).accepts(match).rejects(mismatch);
    }

    @Test
    void aContestsShorthandsCoverUnicodeAndASchemasDoNot() {
        assertThat(LinearPattern.ofContest("^\\w\\d\\s$").matcher())
                .accepts("é٣\u3000")
                .rejects("-1 ");
        assertThat(matcher("^\\w\\d\\s$")).accepts("a1 ").rejects("é1 ", "a٣ ", "a1\u3000");
    }

    @Test
    void repeatsMoreThanAThousandTimes() {
        assertThat(matcher("^[a-z]{1500,2500}$"))
                .accepts("a".repeat(1500), "a".repeat(2500))
                .rejects("a".repeat(1499), "a".repeat(2501));
    }

    @Test
    void finishesWhereBacktrackingOrUnfoldingWouldNot() {
        assertThat(matcher("^(.*a){30}$")).rejects("a".repeat(5000) + "!");
        assertThat(matcher("^" + "(?:".repeat(100) + "a" + ")+".repeat(100) + "$"))
                .rejects("a".repeat(5000) + "!");
        assertThat(matcher("(?:(?:\\b{4000000000}){4000000000}){4000000000}a"))
                .accepts("a")
                .rejects("ba");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (?=a)                    | no look-around
            (a)\\1                   | no back-references
            (a                       | never closed
            a)                       | closes no group
            [a                       | write \\[
            {.+}                     | write \\{
            a\\                      | ends in the middle
            a{3,2}                   | above its maximum
            \\ud83d\\ude00           | write a pair as one
            \\p{Klingon}             | \\p{Klingon} names no
            ((a{1000}){1000}){1000}  | limit of 10 MiB
            """)
    void saysWhyNodesRefuseIt(String pattern, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LinearPattern.ofSchema(pattern))
                .withMessageContaining(reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"(", "[", "{1}", "[a&&"})
    void deepNestingIsRefusedWithoutOverflowingTheStack(String opening) {
        String pattern = "a" + opening.repeat(20_000);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LinearPattern.ofSchema(pattern))
                .withMessageContaining("250 levels");
    }

    /** Each size is the least {@code size_limit}, to 2 KB, at which regex 1.11.2 compiles the pattern on x86-64. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            ^\\p{L}{1,100}$;               4290560
            ^[\\p{L}\\p{N} ]{1,100}$;      4771840
            ^.{0,5000}$;                   5200640
            ^[a-z]{1,30000}$;              3361280
            ^[^<>]{1,4000}$;               4304640
            ^([a-z]+ ?){1,10000}$;         3201280
            ^(?:foo|bar|bazz){1,10000}$;   6401280
            ^(?:https|http|ht){1,10000}$;  7080960
            ^(?i)(?:foo|bar|k){1,5000}$;   4161280
            ^\\p{Emoji}{1,500};            3840000
            ^(?:a|b|é){9000};              1512960
            ^(a{100}){1000};               3265280
            """)
    void theSizeIsJustBelowThatOnANode(String pattern, long size) {
        assertThat(CompiledSize.of(PatternParser.parse(new Cursor(pattern))))
                .isLessThanOrEqualTo(size)
                .isCloseTo(size, withinPercentage(5));
    }

    @Test
    void aNewContractHasHalfTheRoom() {
        assertThatCode(LinearPattern.ofSchema("^\\p{L}{1,100}$")::requireFitsInContract)
                .doesNotThrowAnyException();
        assertThatIllegalArgumentException()
                .isThrownBy(LinearPattern.ofSchema("^\\p{L}{1,200}$")::requireFitsInContract)
                .withMessageContaining("5 MiB");
    }
}
