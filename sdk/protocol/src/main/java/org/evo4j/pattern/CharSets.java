package org.evo4j.pattern;

import static java.util.Map.entry;

import com.ibm.icu.text.UnicodeSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.evo4j.pattern.Cursor.Flag;

/** Operations on sets of characters. Each returns a new set. */
final class CharSets {
    static final String NEEDS_UNICODE = "without the flag u, a class may match only ASCII";

    /** The first and the last character of each range. */
    private static final Map<String, String> POSIX = Map.ofEntries(
            entry("alnum", "09AZaz"),
            entry("alpha", "AZaz"),
            entry("ascii", "\0\177"),
            entry("blank", "\t\t  "),
            entry("cntrl", "\0\37\177\177"),
            entry("digit", "09"),
            entry("graph", "!~"),
            entry("lower", "az"),
            entry("print", " ~"),
            entry("punct", "!/:@[`{~"),
            entry("space", "\t\r  "),
            entry("upper", "AZ"),
            entry("word", "09AZ__az"),
            entry("xdigit", "09AFaf"));

    private CharSets() {}

    static Set<String> posixNames() {
        return POSIX.keySet();
    }

    static UnicodeSet posix(String name) {
        return new UnicodeSet(Objects.requireNonNull(POSIX.get(name)).chars().toArray());
    }

    static boolean isAscii(UnicodeSet set) {
        return set.isEmpty() || set.getRangeEnd(set.getRangeCount() - 1) < 0x80;
    }

    static boolean isSurrogate(int c) {
        return c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE;
    }

    static UnicodeSet complement(UnicodeSet set) {
        return withoutSurrogates(new UnicodeSet(set).complement());
    }

    static UnicodeSet withoutSurrogates(UnicodeSet set) {
        return new UnicodeSet(set).remove(Character.MIN_SURROGATE, Character.MAX_SURROGATE);
    }

    /** Adds the other cases of each letter, if the flags ask for it. */
    static UnicodeSet folded(UnicodeSet set, Cursor in) {
        if (!in.has(Flag.IGNORE_CASE)) {
            return new UnicodeSet(set);
        }
        return in.has(Flag.UNICODE)
                ? allCases(set)
                : allCases(posix("ascii").retainAll(set)).retain(0, 0x7f).addAll(set);
    }

    /** Applies the flags to a whole class. Cases are added before it is negated. */
    static UnicodeSet finished(UnicodeSet set, boolean negated, Cursor in) {
        in.require(in.has(Flag.UNICODE) || !negated, NEEDS_UNICODE);
        return negated ? complement(folded(set, in)) : withoutSurrogates(folded(set, in));
    }

    private static UnicodeSet allCases(UnicodeSet set) {
        return new UnicodeSet(set).closeOver(UnicodeSet.SIMPLE_CASE_INSENSITIVE);
    }
}
