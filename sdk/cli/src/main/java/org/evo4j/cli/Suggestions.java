package org.evo4j.cli;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Finds the command that a mistyped word stands for. The parser's own measure misses swapped letters. */
final class Suggestions {
    private Suggestions() {}

    static List<String> of(ParameterException e) {
        if (e instanceof UnmatchedArgumentException unmatched) {
            List<String> close = close(
                    unmatched.getUnmatched().stream().findFirst().orElse(""),
                    e.getCommandLine().getSubcommands().keySet().stream());
            return close.isEmpty() ? unmatched.getSuggestions() : close;
        }
        return e.getArgSpec() != null
                        && e.getValue() != null
                        && e.getArgSpec().type().isEnum()
                ? close(
                        e.getValue(),
                        Stream.of(e.getArgSpec().type().getEnumConstants())
                                .map(value -> value.toString().toLowerCase(Locale.ROOT)))
                : List.of();
    }

    private static List<String> close(String typed, Stream<String> names) {
        List<String> shorter = withOneLetterLess(typed.toLowerCase(Locale.ROOT));
        return names.filter(name -> !Collections.disjoint(withOneLetterLess(name), shorter))
                .toList();
    }

    /** Two words share one of these if they differ by a letter that is missing, wrong or moved. */
    private static List<String> withOneLetterLess(String word) {
        return IntStream.rangeClosed(0, word.length())
                .mapToObj(i -> word.substring(0, i) + word.substring(Math.min(i + 1, word.length())))
                .toList();
    }
}
