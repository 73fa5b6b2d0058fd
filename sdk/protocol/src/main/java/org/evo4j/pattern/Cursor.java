package org.evo4j.pattern;

import com.ibm.icu.lang.UCharacter;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.Set;

/** The place in a pattern's text that the parsers have reached, and the flags in force there. */
final class Cursor {
    static final int END = -1;
    private static final int MAX_NESTING = 250;

    enum Flag {
        IGNORE_CASE('i'),
        MULTI_LINE('m'),
        DOT_ALL('s'),
        UNGREEDY('U'),
        UNICODE('u'),
        CRLF('R'),
        VERBOSE('x');

        final char letter;

        Flag(char letter) {
            this.letter = letter;
        }
    }

    private final String text;
    private final Set<String> surprises = new LinkedHashSet<>();
    private int at;
    private int open;
    Set<Flag> flags = EnumSet.of(Flag.UNICODE);

    Cursor(String text) {
        this.text = text;
    }

    boolean has(Flag flag) {
        return flags.contains(flag);
    }

    int position() {
        return at;
    }

    void backTo(int position) {
        at = position;
    }

    int peek() {
        return at < text.length() ? text.codePointAt(at) : END;
    }

    boolean sees(String prefix) {
        return text.startsWith(prefix, at);
    }

    boolean take(String prefix) {
        boolean there = sees(prefix);
        at += there ? prefix.length() : 0;
        return there;
    }

    /** Takes one character; {@code unfinished} names what the pattern must not end in. */
    int next(String unfinished) {
        int c = peek();
        require(c != END, "it ends in the middle of " + unfinished);
        at += Character.charCount(c);
        return c;
    }

    void skipWhiteSpace() {
        while (peek() != END && UCharacter.isUWhiteSpace(peek())) {
            at++;
        }
    }

    /** Skips the white space and comments that the flag {@code x} allows. */
    Cursor skipIgnored() {
        while (has(Flag.VERBOSE)) {
            skipWhiteSpace();
            if (!sees("#")) {
                break;
            }
            int lineEnd = text.indexOf('\n', at);
            at = lineEnd < 0 ? text.length() : lineEnd + 1;
        }
        return this;
    }

    /** Counts an open group or class, so that the parsers' recursion is bounded. */
    void enter() {
        nesting(++open);
    }

    void leave() {
        open--;
    }

    /** Returns a depth that nodes allow. Every group, class, repetition, sequence and choice is a level to them. */
    int nesting(int depth) {
        require(depth <= MAX_NESTING, "it nests deeper than " + MAX_NESTING + " levels");
        return depth;
    }

    void require(boolean holds, String problem) {
        if (!holds) {
            throw new IllegalArgumentException(problem);
        }
    }

    void surprise(String rule) {
        surprises.add(rule);
    }

    Set<String> surprises() {
        return surprises;
    }
}
