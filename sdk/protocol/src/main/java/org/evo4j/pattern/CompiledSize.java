package org.evo4j.pattern;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.UnicodeSet;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Estimates the memory that a 64-bit node counts against its limit when it compiles a pattern. A node builds two
 * automata over UTF-8 bytes, one for each direction, with a copy of a part for each count of its repetition.
 */
final class CompiledSize {
    private static final long STATE = 32;
    private static final long RANGE = 8;
    private static final long BRANCH = 4;
    private static final long FORK = STATE + 2 * BRANCH;

    /** Above every limit, so counting stops here. */
    private static final long CEILING = 16 << 20;

    private static final int[] LAST_OF_EACH_UTF8_LENGTH = {0x7f, 0x7ff, 0xffff};

    private final boolean backward;

    private CompiledSize(boolean backward) {
        this.backward = backward;
    }

    static long of(Node tree) {
        return Math.max(new CompiledSize(false).size(tree), new CompiledSize(true).size(tree));
    }

    private long size(Node node) {
        long size = STATE;
        if (node instanceof Node.Chars chars) {
            size = chars(chars.set());
        } else if (node instanceof Node.Sequence sequence) {
            size = Math.max(STATE, sum(sequence.parts()));
        } else if (node instanceof Node.Choice choice) {
            size = choice(choice.options());
        } else if (node instanceof Node.Capture capture) {
            size = size(capture.content()) + (backward ? 0 : 2 * STATE);
        } else if (node instanceof Node.Repeat repeat && repeat.most() > 0) {
            size = repeat(size(repeat.content()), repeat.least(), repeat.most());
        }
        return Math.min(size, CEILING);
    }

    private long sum(List<Node> nodes) {
        long sum = 0;
        for (int i = 0; i < nodes.size() && sum < CEILING; i++) {
            sum += size(nodes.get(i));
        }
        return sum;
    }

    private long choice(List<Node> options) {
        if (options.stream().allMatch(Node.Chars.class::isInstance)) {
            UnicodeSet merged = new UnicodeSet();
            options.forEach(option -> merged.addAll(((Node.Chars) option).set()));
            return chars(merged);
        }
        List<String> words =
                options.stream().flatMap(option -> word(option).stream()).toList();
        return words.size() == options.size() ? words(words) : 2 * STATE + options.size() * BRANCH + sum(options);
    }

    /** A choice of plain words becomes a tree, with two states for each beginning that a word goes on from. */
    private long words(List<String> words) {
        List<String> sorted = words.stream()
                .map(word -> new StringBuilder(new String(word.getBytes(UTF_8), ISO_8859_1)))
                .map(bytes -> (backward ? bytes.reverse() : bytes).toString())
                .sorted()
                .toList();
        long beginnings = 1;
        char[] previous = {};
        for (String word : sorted) {
            char[] beginning = word.substring(0, word.length() - 1).toCharArray();
            int shared = Arrays.mismatch(previous, beginning);
            beginnings += shared < 0 ? 0 : beginning.length - shared;
            previous = beginning;
        }
        return STATE + beginnings * (2 * STATE + BRANCH);
    }

    /** Returns the text of a node that is one or more plain characters. */
    private static Optional<String> word(Node node) {
        StringBuilder word = new StringBuilder();
        for (Node part : node instanceof Node.Sequence sequence ? sequence.parts() : List.of(node)) {
            if (!(part instanceof Node.Chars chars) || chars.set().size() != 1) {
                return Optional.empty();
            }
            word.appendCodePoint(chars.set().charAt(0));
        }
        return Optional.of(word.toString()).filter(text -> !text.isEmpty());
    }

    private static long repeat(long content, long least, long most) {
        if (most == Node.Repeat.UNBOUNDED) {
            return Math.max(least, 1) * content + FORK;
        }
        return most * content + (most - least) * FORK + (most > least ? STATE : 0);
    }

    private long chars(UnicodeSet set) {
        if (set.size() == 1) {
            return utf8(set.charAt(0)).length * STATE;
        }
        if (!backward || CharSets.isAscii(set)) {
            return 2 * STATE + set.getRangeCount() * RANGE;
        }
        // Backward, each run of byte ranges is a branch, and runs share the states of their common beginning.
        Set<String> beginnings = new HashSet<>();
        long runs = 0;
        for (int i = 0; i < set.getRangeCount(); i++) {
            runs += addRuns(set.getRangeStart(i), set.getRangeEnd(i), beginnings);
        }
        return (2 + beginnings.size()) * STATE + runs * BRANCH;
    }

    /** Splits a range of characters until each byte of their encodings is a range of its own, and counts the parts. */
    private static int addRuns(int first, int last, Set<String> beginnings) {
        int split = splitAfter(first, last);
        if (split < last) {
            return addRuns(first, split, beginnings) + addRuns(split + 1, last, beginnings);
        }
        byte[] low = utf8(first);
        byte[] high = utf8(last);
        StringBuilder run = new StringBuilder();
        for (int i = 0; i < low.length; i++) {
            beginnings.add(run.append((char) low[i]).append((char) high[i]).toString());
        }
        return 1;
    }

    private static int splitAfter(int first, int last) {
        for (int end : LAST_OF_EACH_UTF8_LENGTH) {
            if (first <= end && end < last) {
                return end;
            }
        }
        for (int bits = 6; bits <= 18 && last > 0x7f; bits += 6) {
            int tail = (1 << bits) - 1;
            if (first >> bits != last >> bits && (first & tail) != 0) {
                return first | tail;
            } else if (first >> bits != last >> bits && (last & tail) != tail) {
                return (last & ~tail) - 1;
            }
        }
        return last;
    }

    private static byte[] utf8(int c) {
        return Character.toString(c).getBytes(UTF_8);
    }
}
