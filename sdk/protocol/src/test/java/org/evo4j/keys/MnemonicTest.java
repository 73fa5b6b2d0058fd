package org.evo4j.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.evo4j.DecodeException;
import org.evo4j.identity.Chain;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MnemonicTest {
    private static final String PHRASE =
            "pigeon surge coach vote bulb catalog spike wise august fence figure process satoshi network picture";
    private static final List<String> WORDS = List.of(PHRASE.split(" ", -1));

    private static String join(int count, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining());
    }

    private static String numbered(int i) {
        return (i + 1) + ". " + WORDS.get(i);
    }

    private static String inColumns() {
        return join(5, i -> numbered(i) + "\t" + numbered(i + 5) + "\t" + numbered(i + 10) + "\n");
    }

    private static SecureRandom giving(byte[] entropy) {
        return new SecureRandom() {
            @Override
            public void nextBytes(byte[] bytes) {
                System.arraycopy(entropy, 0, bytes, 0, bytes.length);
            }
        };
    }

    private static void refused(String text, String reason) {
        assertThatThrownBy(() -> Mnemonic.parse(text))
                .isInstanceOf(DecodeException.class)
                .hasNoCause()
                .hasMessageContaining(reason)
                .hasMessageNotContainingAny(WORDS.toArray(String[]::new));
    }

    static Stream<String> savedForms() {
        return Stream.of(
                PHRASE.toUpperCase(Locale.ROOT),
                "\ufeff  " + PHRASE.replace(" ", " \t ") + "\r\n",
                PHRASE.replace(" ", "\r\n"),
                PHRASE.replace(' ', '\u00a0'),
                PHRASE.replace(' ', '\u3000').replace('p', '\uff50'),
                PHRASE.replace(" ", " \u200b"),
                PHRASE.replace(" ", ","),
                PHRASE.replace("figure", "\ufb01gure").replace("catalog", "cata\u00adlog"),
                "[\"" + PHRASE.replace(" ", "\", \"") + "\"]",
                join(15, i -> "- " + WORDS.get(i) + "\n"),
                join(15, i -> numbered(i) + "\n"),
                join(15, i -> String.format(Locale.ROOT, "%02d)%s", i + 1, WORDS.get(i))),
                join(15, i -> (i % 5 == 0 ? numbered(i) : WORDS.get(i)) + " "),
                join(24, i -> (i < 15 ? numbered(i) : (i + 1) + ". ____") + "\n"),
                inColumns());
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void wordsAreReadAsPeopleSaveThem(String text) {
        assertThat(Mnemonic.parse(text).revealWords()).isEqualTo(PHRASE);
    }

    @Test
    void aFaultIsNamedWithoutAnyWord() {
        refused(PHRASE.replace("coach", "coachh"), "word 3 is not in the English list");
        refused(PHRASE.replace("vote", "v0te"), "word 4 ");
        refused(PHRASE.replace("vote", "vot\u00e9"), "word 4 ");
        refused(inColumns().replace("catalog", "katalog"), "word 6 ");
        refused(PHRASE.replace("coach ", ""), "words, not 14");
        refused(PHRASE + " " + PHRASE, "words, not 30");
        refused(String.join(" ", WORDS.subList(0, 9)), "words, not 9");
        refused(" \n", "words, not 0");
        refused(PHRASE.replace("surge coach", "coach surge"), "checksum");
        refused(PHRASE.repeat(200), "too long");
    }

    @Test
    void numbersThatLeaveTheOrderInDoubtAreRefused() {
        refused(inColumns().replace("7. ", ""), "not numbered from 1 to 15");
        refused(inColumns().replace("7. ", "8. "), "not numbered from 1 to 15");
        refused(inColumns().replace("7. ", "77777777777. "), "not numbered from 1 to 15");
        refused(join(15, i -> i / 3 == 1 ? "" : numbered(i) + "\n"), "not numbered from 1 to 12");
    }

    /** The phrases are test vectors of BIP-39. */
    @Test
    void newWordsSpellTheRandomBytes() {
        byte[] entropy = new byte[32];
        assertThat(Mnemonic.generate(12, giving(entropy)).revealWords()).isEqualTo("abandon ".repeat(11) + "about");
        assertThat(Mnemonic.generate(24, giving(entropy)).revealWords()).isEqualTo("abandon ".repeat(23) + "art");
        Arrays.fill(entropy, (byte) 0xff);
        assertThat(Mnemonic.generate(12, giving(entropy)).revealWords()).isEqualTo("zoo ".repeat(11) + "wrong");
        assertThat(Mnemonic.generate(24, giving(entropy)).revealWords()).isEqualTo("zoo ".repeat(23) + "vote");
        assertThatIllegalArgumentException().isThrownBy(() -> Mnemonic.generate(13, giving(entropy)));
    }

    @Property(tries = 200, seed = "1")
    void newWordsAreReadBackInAnyNumberedOrder(
            @ForAll @Size(32) byte[] entropy, @ForAll boolean many, @ForAll long seed) {
        String phrase = Mnemonic.generate(many ? 24 : 12, giving(entropy)).revealWords();
        List<String> lines = new ArrayList<>();
        for (String word : phrase.split(" ", -1)) {
            lines.add((lines.size() + 1) + ". " + word);
        }
        Collections.shuffle(lines, new Random(seed));

        assertThat(lines).hasSize(many ? 24 : 12);
        assertThat(Mnemonic.parse(phrase).revealWords()).isEqualTo(phrase);
        assertThat(Mnemonic.parse(String.join("\n", lines)).revealWords()).isEqualTo(phrase);
    }

    @Test
    void everyBitOfTheChecksumIsChecked() {
        for (int count : new int[] {12, 15, 18, 21, 24}) {
            String start = "zoo ".repeat(count - 1);
            assertThat(IntStream.range(0, 2048).filter(last -> isValid(start + WordList.word(last))))
                    .hasSize(2048 >> (count / 3));
        }
    }

    private static boolean isValid(String phrase) {
        try {
            return Mnemonic.parse(phrase).revealWords().equals(phrase);
        } catch (DecodeException e) {
            return false;
        }
    }

    @Test
    void wipedWordsGiveNothing() {
        Mnemonic mnemonic = Mnemonic.parse(PHRASE);
        mnemonic.wipe();

        assertThat(mnemonic).extracting("entropy").isEqualTo(new byte[20]);
        assertThatIllegalStateException().isThrownBy(mnemonic::revealWords);
        assertThatIllegalStateException().isThrownBy(() -> Wallet.of(mnemonic, Chain.MAINNET));
    }

    @Test
    void aChangedWordListIsRefused() {
        String list = join(2048, i -> WordList.word(i) + "\r\n");

        assertThat(WordList.checked(list)).hasSize(2048).isSorted();
        assertThatIllegalStateException().isThrownBy(() -> WordList.checked(list.replace("zoo", "zoom")));
    }
}
