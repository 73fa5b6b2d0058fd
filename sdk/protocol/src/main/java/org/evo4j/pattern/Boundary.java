package org.evo4j.pattern;

import com.ibm.icu.text.UnicodeSet;
import java.util.Optional;

/** A condition on the characters before and after a place in the text. */
@FunctionalInterface
interface Boundary {
    /** Stands for the character before the first, or after the last. */
    int NONE = -1;

    Boundary TEXT_START = (before, after) -> before == NONE;
    Boundary TEXT_END = (before, after) -> after == NONE;
    Boundary LINE_START = (before, after) -> before == NONE || before == '\n';
    Boundary LINE_END = (before, after) -> after == NONE || after == '\n';
    Boundary CRLF_LINE_START = (before, after) -> LINE_START.holds(before, after) || (before == '\r' && after != '\n');
    Boundary CRLF_LINE_END = (before, after) -> after == NONE || after == '\r' || (after == '\n' && before != '\r');

    boolean holds(int before, int after);

    /** Returns {@code \b}, or with {@code wanted} false {@code \B}. */
    static Boundary word(UnicodeSet word, boolean wanted) {
        return (before, after) -> (in(word, before) != in(word, after)) == wanted;
    }

    /** Returns the word boundary that {@code \b{name}} stands for. */
    static Optional<Boundary> word(UnicodeSet word, String name) {
        return Optional.ofNullable(
                switch (name) {
                    case "start" -> (before, after) -> !in(word, before) && in(word, after);
                    case "end" -> (before, after) -> in(word, before) && !in(word, after);
                    case "start-half" -> (before, after) -> !in(word, before);
                    case "end-half" -> (before, after) -> !in(word, after);
                    default -> null;
                });
    }

    private static boolean in(UnicodeSet set, int c) {
        return c != NONE && set.contains(c);
    }
}
