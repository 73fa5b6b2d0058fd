package org.evo4j.cli;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import picocli.CommandLine.UnmatchedArgumentException;

/** Finds the command that a mistyped word stands for. The parser's own measure misses swapped letters. */
final class Suggestions {
    private Suggestions() {}

    static List<String> of(UnmatchedArgumentException e) {
        String typed = e.getUnmatched().stream().findFirst().orElse("").toLowerCase(Locale.ROOT);
        List<String> close = e.getCommandLine().getSubcommands().keySet().stream()
                .filter(name -> !Collections.disjoint(withOneLetterLess(name), withOneLetterLess(typed)))
                .toList();
        return close.isEmpty() ? e.getSuggestions() : close;
    }

    /** Two words share one of these if they differ by a letter that is missing, wrong or moved. */
    private static List<String> withOneLetterLess(String word) {
        return IntStream.rangeClosed(0, word.length())
                .mapToObj(i -> word.substring(0, i) + word.substring(Math.min(i + 1, word.length())))
                .toList();
    }
}
