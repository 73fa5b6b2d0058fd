package org.evo4j.schema;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A schema's regular expression, matched in linear time. Nodes use Rust's engine, whose syntax is RE2's with a few
 * additions; this rewrites the common ones and bounds the compiled size, which RE2/J does not.
 */
public final class LinearPattern {
    private static final int MAX_SIZE = 100_000;
    private static final int MAX_NESTING = 250;
    private static final int MAX_RE2_REPEAT = 1_000;
    private static final String SPACES = "\\t-\\r\\p{Z}\\x{feff}";
    private static final java.util.regex.Pattern REPEAT =
            java.util.regex.Pattern.compile("\\{(\\d{1,9})(,(\\d{0,9}))?}");

    private final String source;
    private final StringBuilder out = new StringBuilder();
    private int at;

    private LinearPattern(String source) {
        this.source = source;
    }

    /**
     * Returns a test for whether the pattern occurs anywhere in a text.
     *
     * @throws IllegalArgumentException if it is malformed, too large, or needs backtracking
     */
    public static Predicate<String> compile(String source) {
        LinearPattern rewriter = new LinearPattern(source);
        rewriter.sequence(0);
        try {
            Pattern pattern = Pattern.compile(rewriter.out.toString());
            return text -> pattern.matcher(text).find();
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    e.getDescription() + "; look-around and back-references are not allowed", e);
        }
    }

    /** Returns {@link #compile}, or nothing for a pattern that only a node can judge. */
    public static Optional<Predicate<String>> tryCompile(String source) {
        try {
            return Optional.of(compile(source));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** Copies up to the end of the current group, and returns its size with every repetition unfolded. */
    private long sequence(int depth) {
        if (depth > MAX_NESTING) {
            throw new IllegalArgumentException("its groups nest deeper than " + MAX_NESTING + " levels");
        }
        long size = 0;
        while (at < source.length() && (depth == 0 || source.charAt(at) != ')')) {
            int start = out.length();
            size += repeats(start, atom(depth));
            requireSmall(size);
        }
        return size;
    }

    private long atom(int depth) {
        int c = next();
        if (c == '\\') {
            escape(false);
        } else if (c == '[') {
            characterClass();
        } else if (c == '(') {
            out.append('(');
            long size = sequence(depth + 1);
            if (at < source.length()) {
                out.appendCodePoint(next());
            }
            return size + 1;
        } else {
            out.appendCodePoint(c);
        }
        return 1;
    }

    private long repeats(int atomStart, long atomSize) {
        long size = atomSize;
        java.util.regex.Matcher repeat = REPEAT.matcher(source);
        while (repeat.region(at, source.length()).lookingAt()) {
            at = repeat.end();
            int least = Integer.parseInt(repeat.group(1));
            boolean open = "".equals(repeat.group(3));
            int most = repeat.group(2) == null || open ? least : Integer.parseInt(repeat.group(3));
            size *= Math.max(1, Math.max(least, most));
            requireSmall(size);
            String atom = out.substring(atomStart);
            for (; most > MAX_RE2_REPEAT && least <= most; most -= MAX_RE2_REPEAT) {
                int part = Math.min(least, MAX_RE2_REPEAT);
                out.append("{" + part + "," + MAX_RE2_REPEAT + "}").append(atom);
                least -= part;
                requireSmall(out.length());
            }
            out.append("{" + least + "," + (open ? "" : most) + "}");
        }
        return size;
    }

    private void characterClass() {
        out.append('[');
        int first = source.startsWith("^", at) ? at + 1 : at;
        while (at < source.length()) {
            boolean leading = at == first;
            int c = next();
            if (c == '\\') {
                escape(true);
            } else if (c == '[' && source.startsWith(":", at) && source.indexOf(":]", at) > 0) {
                int end = source.indexOf(":]", at) + 2;
                out.append('[').append(source, at, end);
                at = end;
            } else if (c == '[' || (c == '&' && source.startsWith("&", at))) {
                throw new IllegalArgumentException("nodes read [ and && inside a class as set operations; escape them");
            } else {
                out.appendCodePoint(c);
                if (c == ']' && !leading) {
                    return;
                }
            }
        }
    }

    private void escape(boolean inClass) {
        if (at == source.length()) {
            throw new IllegalArgumentException("it ends in a backslash");
        }
        int c = next();
        int close = "uxpP".indexOf(c) >= 0 && source.startsWith("{", at) ? source.indexOf('}', at) : -1;
        if (close > 0) {
            out.append('\\').appendCodePoint(c == 'u' ? 'x' : c).append(source, at, close + 1);
            at = close + 1;
        } else if (c == 'u' && at + 4 <= source.length()) {
            out.append("\\x{").append(source, at, at + 4).append('}');
            at += 4;
        } else if (c == 's') {
            out.append(inClass ? SPACES : "[" + SPACES + "]");
        } else if (c == 'S' && !inClass) {
            out.append("[^" + SPACES + "]");
        } else if (c == 'Q') {
            throw new IllegalArgumentException("nodes do not know \\Q");
        } else {
            out.append('\\').appendCodePoint(c);
        }
    }

    private int next() {
        int c = source.codePointAt(at);
        at += Character.charCount(c);
        return c;
    }

    private static void requireSmall(long size) {
        if (size > MAX_SIZE) {
            throw new IllegalArgumentException("its repetitions unfold beyond " + MAX_SIZE + " steps");
        }
    }
}
