package org.evo4j.pattern;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.text.UnicodeSet;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.evo4j.pattern.Cursor.Flag;

/** Parses choices, sequences, groups and repetitions. */
final class PatternParser {
    private static final long MAX_COUNT = 0xffff_ffffL;
    private static final String BAD_COUNT = "a count is written {2}, {2,} or {2,5}; write \\{ for the character";

    /** A node with the number of levels in it. */
    private record Parsed(Node node, int depth) {}

    private final Cursor in;
    private final Set<String> groupNames = new HashSet<>();

    private PatternParser(Cursor in) {
        this.in = in;
    }

    static Node parse(Cursor in) {
        Node tree = new PatternParser(in).choice().node();
        in.require(in.peek() == Cursor.END, "a ) closes no group; write \\) for the character");
        return tree;
    }

    private Parsed choice() {
        List<Parsed> options = new ArrayList<>();
        do {
            options.add(sequence());
        } while (in.take("|"));
        return joined(options, Node.Choice::new);
    }

    private Parsed sequence() {
        List<Parsed> parts = new ArrayList<>();
        boolean repeatable = false;
        while (in.skipIgnored().peek() != Cursor.END && !in.sees("|") && !in.sees(")")) {
            if ("?*+{".indexOf(in.peek()) >= 0) {
                in.require(
                        repeatable,
                        "a %1$c has nothing to repeat; write \\%1$c for the character".formatted(in.peek()));
                parts.add(repeated(parts.remove(parts.size() - 1)));
            } else if (in.take("(")) {
                repeatable = group(parts);
            } else {
                parts.add(atom());
                repeatable = true;
            }
        }
        return joined(parts, Node.Sequence::new);
    }

    private Parsed joined(List<Parsed> parts, Function<List<Node>, Node> join) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        int depth = parts.stream().mapToInt(part -> part.depth() + 1).max().orElse(0);
        return new Parsed(join.apply(parts.stream().map(Parsed::node).toList()), in.nesting(depth));
    }

    private Parsed atom() {
        if (in.take("[")) {
            ClassParser.Parsed parsed = new ClassParser(in).bracketed();
            return new Parsed(new Node.Chars(parsed.set()), parsed.depth());
        }
        int c = in.next("a sequence");
        return new Parsed(
                switch (c) {
                    case '\\' -> new EscapeParser(in).outsideClass();
                    case '.' -> new Node.Chars(dot());
                    case '^' -> line(Boundary.TEXT_START, Boundary.LINE_START, Boundary.CRLF_LINE_START);
                    case '$' -> line(Boundary.TEXT_END, Boundary.LINE_END, Boundary.CRLF_LINE_END);
                    default -> new Node.Chars(CharSets.folded(new UnicodeSet(c, c), in));
                },
                0);
    }

    private UnicodeSet dot() {
        in.require(in.has(Flag.UNICODE), CharSets.NEEDS_UNICODE);
        String lineEnds = in.has(Flag.DOT_ALL) ? "" : in.has(Flag.CRLF) ? "\r\n" : "\n";
        return CharSets.complement(new UnicodeSet().addAll(lineEnds));
    }

    private Node line(Boundary ofText, Boundary ofLine, Boundary ofCrlfLine) {
        return new Node.Place(!in.has(Flag.MULTI_LINE) ? ofText : in.has(Flag.CRLF) ? ofCrlfLine : ofLine);
    }

    /** Adds what follows a {@code (}, and returns false if that only set flags for the rest of the enclosing group. */
    private boolean group(List<Parsed> parts) {
        in.skipIgnored();
        in.require(Stream.of("?=", "?!", "?<=", "?<!").noneMatch(in::sees), "nodes have no look-around");
        Set<Flag> outer = in.flags;
        boolean captures = true;
        if (in.take("?P<") || in.take("?<")) {
            groupName();
        } else if (in.take("?")) {
            in.require(!in.sees(")"), "(?) sets no flag");
            captures = false;
            in.flags = flags();
            if (in.next("a group") == ')') {
                parts.add(new Parsed(new Node.Sequence(List.of()), 0));
                return false;
            }
        }
        in.enter();
        Parsed content = choice();
        in.require(in.take(")"), "a ( is never closed");
        in.leave();
        in.flags = outer;
        parts.add(new Parsed(
                captures ? new Node.Capture(content.node()) : content.node(), in.nesting(content.depth() + 1)));
        return true;
    }

    private void groupName() {
        StringBuilder name = new StringBuilder();
        for (int c = in.next("a group's name"); c != '>'; c = in.next("a group's name")) {
            boolean allowed = name.isEmpty()
                    ? UCharacter.isUAlphabetic(c)
                    : UnicodeProperties.isAlphanumeric(c) || ".[]".indexOf(c) >= 0;
            in.require(allowed || c == '_', "a group's name holds letters, digits and _, and starts with no digit");
            name.appendCodePoint(c);
        }
        in.require(!name.isEmpty() && groupNames.add(name.toString()), "a group's name is empty or used twice");
    }

    private Set<Flag> flags() {
        Set<Flag> flags = EnumSet.noneOf(Flag.class);
        flags.addAll(in.flags);
        Set<Integer> seen = new HashSet<>();
        boolean endsInMinus = false;
        while (!in.sees(":") && !in.sees(")")) {
            int c = in.next("a group");
            in.require(seen.add(c), "a group names a flag twice");
            endsInMinus = c == '-';
            if (endsInMinus) {
                continue;
            }
            Flag flag = Stream.of(Flag.values())
                    .filter(known -> known.letter == c)
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "after (? nodes take only :, <name> and the flags i, m, s, x, u, U and R"));
            if (seen.contains((int) '-')) {
                flags.remove(flag);
            } else {
                flags.add(flag);
            }
        }
        in.require(!endsInMinus, "no flag follows the - of a group");
        return flags;
    }

    private Parsed repeated(Parsed content) {
        int c = in.next("a repetition");
        long least = c == '+' ? 1 : 0;
        long most = c == '?' ? 1 : Node.Repeat.UNBOUNDED;
        if (c == '{') {
            least = count();
            most = !in.take(",") ? least : in.skipIgnored().sees("}") ? Node.Repeat.UNBOUNDED : count();
            in.require(in.take("}"), BAD_COUNT);
            in.require(least <= most, "a count's minimum is above its maximum");
            in.skipIgnored();
        }
        in.take("?");
        // More than one copy of nothing adds nothing, and would cost time without adding to the size.
        long cap = content.node().hasNoWidth() ? 1 : Node.Repeat.UNBOUNDED;
        return new Parsed(
                new Node.Repeat(content.node(), Math.min(least, cap), Math.min(most, cap)),
                in.nesting(content.depth() + 1));
    }

    private long count() {
        in.skipIgnored().skipWhiteSpace();
        in.require(isDigit(in.peek()), BAD_COUNT);
        long count = 0;
        while (isDigit(in.skipIgnored().peek())) {
            count = count * 10 + in.next("a count") - '0';
            in.require(count <= MAX_COUNT, "a count is too large");
        }
        in.skipWhiteSpace();
        return count;
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }
}
