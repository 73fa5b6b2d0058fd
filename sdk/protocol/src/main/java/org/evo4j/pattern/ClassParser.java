package org.evo4j.pattern;

import com.ibm.icu.text.UnicodeSet;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.pattern.Cursor.Flag;
import org.evo4j.pattern.EscapeParser.Member;

/** Parses a character class, with its nested classes and set operations. */
final class ClassParser {
    private static final String CLASS = "a [ class; write \\[ for the character";

    /** A set with the number of levels in it. */
    record Parsed(UnicodeSet set, int depth) {}

    private final Cursor in;

    ClassParser(Cursor in) {
        this.in = in;
    }

    /** Parses what follows a {@code [}. Operators have equal rank, below that of plain listing. */
    Parsed bracketed() {
        in.enter();
        boolean negated = in.skipIgnored().take("^");
        Parsed left = union(true);
        for (Optional<String> operator = operator(); operator.isPresent(); operator = operator()) {
            in.take(operator.get());
            in.surprise("to nodes, " + operator.get() + " inside [ ] is an operation on sets; escape it with \\");
            Parsed right = union(false);
            UnicodeSet one = CharSets.folded(left.set(), in);
            UnicodeSet other = CharSets.folded(right.set(), in);
            left = new Parsed(
                    switch (operator.get()) {
                        case "&&" -> one.retainAll(other);
                        case "--" -> one.removeAll(other);
                        default -> one.complementAll(other);
                    },
                    in.nesting(Math.max(left.depth(), right.depth()) + 1));
        }
        in.next(CLASS);
        in.leave();
        return new Parsed(CharSets.finished(left.set(), negated, in), in.nesting(left.depth() + 1));
    }

    private Optional<String> operator() {
        return Stream.of("&&", "--", "~~").filter(in::sees).findFirst();
    }

    private Parsed union(boolean opensClass) {
        UnicodeSet set = new UnicodeSet();
        int count = 0;
        int depth = 0;
        // At the start of a class, a ] or any number of - stand for themselves.
        for (; opensClass && in.skipIgnored().take("-"); count++) {
            set.add('-');
        }
        if (opensClass && count == 0 && in.take("]")) {
            in.surprise("to nodes, a ] straight after [ or [^ is a character, and does not close the class");
            set.add(']');
            count++;
        }
        for (; !in.skipIgnored().sees("]") && operator().isEmpty(); count++) {
            Parsed item = in.take("[") ? nested() : new Parsed(range(), 0);
            set.addAll(item.set());
            depth = Math.max(depth, item.depth());
        }
        return new Parsed(set, count > 1 ? depth + 1 : depth);
    }

    private Parsed nested() {
        for (String name : CharSets.posixNames()) {
            boolean negated = in.take(":^" + name + ":]");
            if (negated || in.take(":" + name + ":]")) {
                return new Parsed(CharSets.finished(CharSets.posix(name), negated, in), 0);
            }
        }
        return bracketed();
    }

    private UnicodeSet range() {
        Member first = member();
        int dash = in.skipIgnored().position();
        if (!in.take("-") || in.skipIgnored().sees("]") || in.sees("-")) {
            in.backTo(dash);
            return first.set();
        }
        Member last = member();
        in.require(first.single() && last.single(), "a range ends in a class; write \\- for the character");
        int from = first.set().charAt(0);
        int to = last.set().charAt(0);
        in.require(from <= to, "a range runs backwards; write \\- for the character");
        return new UnicodeSet(from, to);
    }

    private Member member() {
        int c = in.next(CLASS);
        Member member = c == '\\' ? new EscapeParser(in).member() : Member.of(c);
        in.require(in.has(Flag.UNICODE) || CharSets.isAscii(member.set()), CharSets.NEEDS_UNICODE);
        return member;
    }
}
