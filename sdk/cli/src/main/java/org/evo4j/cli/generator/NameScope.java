package org.evo4j.cli.generator;

import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;

/** Keeps names distinct. The first to ask for a name gets it, so one that is appended later renames no other. */
final class NameScope {
    /** How often each name was asked for. */
    private final Map<String, Integer> claims;

    private NameScope(Comparator<String> order) {
        claims = new TreeMap<>(order);
    }

    static NameScope caseSensitive() {
        return new NameScope(Comparator.naturalOrder());
    }

    static NameScope caseInsensitive() {
        return new NameScope(String.CASE_INSENSITIVE_ORDER);
    }

    /** Returns the name, with a number after it if it is taken. */
    String claim(String name) {
        int count = claims.merge(name, 1, Integer::sum);
        return count == 1 ? name : claim(name + "_" + count);
    }
}
