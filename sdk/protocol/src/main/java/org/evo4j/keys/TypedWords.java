package org.evo4j.keys;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.evo4j.DecodeException;

/** Finds the words of a mnemonic, and their order, in text as people save it. No error quotes the text. */
final class TypedWords {
    private static final int MAX_LENGTH = 10_000;
    private static final String SOFT_HYPHEN = "\u00ad";
    private static final Pattern TOKEN = Pattern.compile("([0-9]+)|[\\p{L}\\p{M}]+");
    private static final int UNNUMBERED = -1;

    /** A word's index in the word list, negative if it has none, and the number written before it. */
    private record Word(int index, int number) {}

    private TypedWords() {}

    /** Returns each word's index in the word list. */
    static int[] indexes(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new DecodeException("the text is too long for a mnemonic; give the words and nothing else");
        }
        List<Word> words = scan(text);
        Optional<List<Word>> ordered = inOrder(words);
        int[] indexes = ordered.orElse(words).stream().mapToInt(Word::index).toArray();
        for (int i = 0; i < indexes.length; i++) {
            if (indexes[i] < 0) {
                throw new DecodeException("word " + (i + 1) + " is not in the English list of BIP-39");
            }
        }
        if (ordered.isEmpty()) {
            throw new DecodeException("the " + words.size() + " words are not numbered from 1 to " + words.size()
                    + "; look for a missing word or a wrong number");
        }
        return indexes;
    }

    private static List<Word> scan(String text) {
        // NFKD also undoes the ligatures of a PDF and the wide letters of an Asian keyboard.
        String plain = Normalizer.normalize(text, Normalizer.Form.NFKD)
                .replace(SOFT_HYPHEN, "")
                .toLowerCase(Locale.ROOT);
        List<Word> words = new ArrayList<>();
        int number = UNNUMBERED;
        for (Matcher token = TOKEN.matcher(plain); token.find(); ) {
            if (token.group(1) != null) {
                number = token.group().length() > 9 ? Integer.MAX_VALUE : Integer.parseInt(token.group());
            } else {
                words.add(new Word(WordList.indexOf(token.group()), number));
                number = UNNUMBERED;
            }
        }
        return words;
    }

    /**
     * A list in columns has its words out of order, and one wrong order in 16 passes the checksum and opens another
     * wallet. So numbers are obeyed, and nothing is returned if they leave a doubt.
     */
    private static Optional<List<Word>> inOrder(List<Word> words) {
        if (agreeWithNumbers(words)) {
            return Optional.of(words);
        }
        if (words.stream().anyMatch(word -> word.number() == UNNUMBERED)) {
            return Optional.empty();
        }
        return Optional.of(words.stream()
                        .sorted(Comparator.comparingInt(Word::number))
                        .toList())
                .filter(TypedWords::agreeWithNumbers);
    }

    private static boolean agreeWithNumbers(List<Word> words) {
        return IntStream.range(0, words.size())
                .allMatch(
                        i -> words.get(i).number() == UNNUMBERED || words.get(i).number() == i + 1);
    }
}
