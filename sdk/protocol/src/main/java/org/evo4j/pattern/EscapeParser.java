package org.evo4j.pattern;

import com.ibm.icu.text.UnicodeSet;
import java.util.HexFormat;
import org.evo4j.pattern.Cursor.Flag;

/** Parses what follows a backslash. */
final class EscapeParser {
    private static final String ESCAPE = "an escape";
    private static final String CONTROL_LETTERS = "aftnrv";
    private static final String CONTROLS = "\u0007\f\t\n\r\u000b";

    /** One character, which may end a range, or a whole class. */
    record Member(UnicodeSet set, boolean single) {
        static Member of(int c) {
            return new Member(new UnicodeSet(c, c), true);
        }
    }

    private final Cursor in;

    EscapeParser(Cursor in) {
        this.in = in;
    }

    Node outsideClass() {
        if ("AzbB<>".indexOf(in.peek()) >= 0) {
            return new Node.Place(boundary());
        }
        Member member = member();
        return new Node.Chars(member.single() ? CharSets.folded(member.set(), in) : member.set());
    }

    Member member() {
        int c = in.next(ESCAPE);
        in.require(c < '0' || c > '9', "nodes have no back-references or octal escapes");
        return switch (c) {
            case 'x' -> Member.of(hex(2));
            case 'u' -> Member.of(hex(4));
            case 'U' -> Member.of(hex(8));
            case 'p', 'P' -> new Member(property(c == 'P'), false);
            case 'd', 'D' -> shorthand("digit", c == 'D');
            case 's', 'S' -> shorthand("space", c == 'S');
            case 'w', 'W' -> shorthand("word", c == 'W');
            default -> Member.of(literal(c));
        };
    }

    private int literal(int c) {
        int control = CONTROL_LETTERS.indexOf(c);
        in.require(
                control >= 0 || (c < 0x80 && !Character.isLetter(c) && c != '<' && c != '>'),
                "nodes know no escape \\" + Character.toString(c) + " here");
        return control >= 0 ? CONTROLS.charAt(control) : c;
    }

    private Boundary boundary() {
        int c = in.next(ESCAPE);
        return switch (c) {
            case 'A' -> Boundary.TEXT_START;
            case 'z' -> Boundary.TEXT_END;
            case '<', '>' -> {
                in.surprise("to nodes, \\< and \\> are the start and the end of a word; leave out the \\ to mean"
                        + " the character");
                yield wordBoundary(c == '<' ? "start" : "end");
            }
            default -> c == 'b' && seesBoundaryName() ? wordBoundary(braced()) : Boundary.word(named("word"), c == 'b');
        };
    }

    /** Tells {@code \b{start}} from {@code \b{2}}. */
    private boolean seesBoundaryName() {
        int start = in.position();
        int first = in.take("{") ? in.skipIgnored().peek() : Cursor.END;
        in.backTo(start);
        return first == '-' || (first < 0x80 && Character.isLetter(first));
    }

    private Boundary wordBoundary(String name) {
        return Boundary.word(named("word"), name)
                .orElseThrow(() -> new IllegalArgumentException("\\b{ } takes start, end, start-half or end-half"));
    }

    private Member shorthand(String name, boolean negated) {
        in.require(in.has(Flag.UNICODE) || !negated, CharSets.NEEDS_UNICODE);
        return new Member(negated ? CharSets.complement(named(name)) : named(name), false);
    }

    private UnicodeSet named(String name) {
        return in.has(Flag.UNICODE) ? UnicodeProperties.shorthand(name) : CharSets.posix(name);
    }

    private UnicodeSet property(boolean negated) {
        in.require(in.has(Flag.UNICODE), CharSets.NEEDS_UNICODE);
        String query = in.skipIgnored().sees("{") ? braced() : Character.toString(in.next(ESCAPE));
        if (query.contains("!=")) {
            in.surprise("nodes read != in \\p{ } as =; negate with \\P");
        }
        return CharSets.finished(UnicodeProperties.find(query), negated, in);
    }

    private int hex(int length) {
        boolean inBraces = in.skipIgnored().sees("{");
        StringBuilder digits = new StringBuilder(inBraces ? braced() : "");
        for (int i = 0; i < length && !inBraces; i++) {
            digits.appendCodePoint(in.skipIgnored().next(ESCAPE));
        }
        in.require(
                !digits.isEmpty() && digits.chars().allMatch(HexFormat::isHexDigit),
                "a code point is written \\xE9, \\u00E9 or \\u{E9}");
        int c = digits.chars()
                .map(HexFormat::fromHexDigit)
                .reduce(0, (sum, digit) -> Math.min(sum * 16 + digit, Character.MAX_CODE_POINT + 1));
        in.require(
                c <= Character.MAX_CODE_POINT && !CharSets.isSurrogate(c),
                "an escape names no character; nodes take no surrogates, so write a pair as one \\u{1F600}");
        // Without Unicode, the short form names a byte.
        in.require(in.has(Flag.UNICODE) || inBraces || length > 2 || c < 0x80, CharSets.NEEDS_UNICODE);
        return c;
    }

    private String braced() {
        in.take("{");
        StringBuilder content = new StringBuilder();
        while (!in.skipIgnored().take("}")) {
            content.appendCodePoint(in.next(ESCAPE));
        }
        return content.toString();
    }
}
