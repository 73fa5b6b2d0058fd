package org.evo4j.pattern;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UProperty;
import com.ibm.icu.lang.UScript;
import com.ibm.icu.text.UnicodeSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The Unicode properties that nodes know. The data is ICU's, since each JDK has another version of Unicode. */
public final class UnicodeProperties {
    /** What ICU offers as binary properties beyond those of nodes, by short name. */
    private static final Set<String> UNKNOWN_TO_NODES =
            Set.of("Comp_Ex", "CWKCF", "Sensitive", "nfcinert", "nfdinert", "nfkcinert", "nfkdinert", "segstart");

    private static final Set<Integer> WITH_VALUES = Set.of(
            UProperty.SCRIPT,
            UProperty.SCRIPT_EXTENSIONS,
            UProperty.GRAPHEME_CLUSTER_BREAK,
            UProperty.WORD_BREAK,
            UProperty.SENTENCE_BREAK);

    private static final Pattern AGE =
            Pattern.compile("v?(1\\.?1|[2-9]\\.?0|[2-6]\\.?1|[356]\\.?2|6\\.?3|1[0-6]\\.?0|1[25]\\.?1)");

    /** Holds only names that exist, in their plain form, so it cannot grow without end. */
    private static final Map<String, UnicodeSet> FOUND = new ConcurrentHashMap<>();

    private UnicodeProperties() {}

    /** Whether Rust calls a character alphanumeric: it is alphabetic, or any kind of number. */
    public static boolean isAlphanumeric(int c) {
        return c < 0x80
                ? Character.isLetterOrDigit(c)
                : UCharacter.isUAlphabetic(c) || find("N").contains(c);
    }

    /** Returns the Unicode form of {@code digit}, {@code space} or {@code word}. */
    static UnicodeSet shorthand(String name) {
        return switch (name) {
            case "digit" -> find("Nd");
            case "space" -> find("White_Space");
            default ->
                FOUND.computeIfAbsent(
                        "\\w", key -> new UnicodeSet("[[:Alphabetic:][:M:][:Nd:][:Pc:][:Join_Control:]]").freeze());
        };
    }

    /** Returns the frozen set that {@code \p{query}} names. */
    static UnicodeSet find(String query) {
        String[] parts = query.split(query.contains("!=") ? "!=" : query.contains(":") ? ":" : "=", 2);
        String name = plain(parts[0]);
        String value = parts.length == 1 ? "" : plain(parts[1]);
        return FOUND.computeIfAbsent(
                parts.length == 1 ? name : name + "=" + value,
                key -> Optional.of(key)
                        .filter(any -> (name + value).matches("[a-z0-9.]+"))
                        .flatMap(any -> parts.length == 1 ? alone(name) : withValue(name, value))
                        .map(CharSets::withoutSurrogates)
                        .filter(set -> !set.isEmpty())
                        .orElseThrow(() -> new IllegalArgumentException(
                                "\\p{" + query + "} names no general category, script or binary property of Unicode"))
                        .freeze());
    }

    /** Names are compared without case, separators, other scripts' characters and a leading "is". */
    private static String plain(String name) {
        String plain = name.replaceFirst("^[iI][sS]", "").replaceAll("[ _-]|\\P{ASCII}", "");
        // "isc" is the name of another property, and not the category C.
        return plain.equalsIgnoreCase("c") && name.regionMatches(true, 0, "is", 0, 2)
                ? "isc"
                : plain.toLowerCase(Locale.ROOT);
    }

    private static Optional<UnicodeSet> alone(String name) {
        return property(name)
                .filter(UnicodeProperties::isBinary)
                .map(property -> new UnicodeSet().applyIntPropertyValue(property, 1))
                .or(() -> category(name))
                .or(() -> valued(UProperty.SCRIPT, name));
    }

    private static Optional<UnicodeSet> withValue(String name, String value) {
        return property(name).flatMap(property -> switch (property) {
            case UProperty.GENERAL_CATEGORY -> category(value);
            case UProperty.AGE -> age(value);
            default -> WITH_VALUES.contains(property) ? valued(property, value) : Optional.empty();
        });
    }

    private static boolean isBinary(int property) {
        boolean posix = property >= UProperty.POSIX_ALNUM && property <= UProperty.POSIX_XDIGIT;
        boolean ofStrings = property >= UProperty.BASIC_EMOJI && property <= UProperty.RGI_EMOJI;
        return property < UProperty.INT_START
                && !posix
                && !ofStrings
                && !UNKNOWN_TO_NODES.contains(UCharacter.getPropertyName(property, UProperty.NameChoice.SHORT));
    }

    private static Optional<UnicodeSet> category(String name) {
        return switch (name) {
            case "any" -> Optional.of(new UnicodeSet(0, Character.MAX_CODE_POINT));
            case "ascii" -> Optional.of(CharSets.posix("ascii"));
            case "assigned" -> category("cn").map(CharSets::complement);
            default ->
                known(() -> UCharacter.getPropertyValueEnum(UProperty.GENERAL_CATEGORY_MASK, name))
                        .map(mask -> new UnicodeSet().applyIntPropertyValue(UProperty.GENERAL_CATEGORY_MASK, mask));
        };
    }

    /** Nodes have no table for a property's default value: the unknown script, or the break class "Other". */
    private static Optional<UnicodeSet> valued(int property, String name) {
        boolean script = property == UProperty.SCRIPT || property == UProperty.SCRIPT_EXTENSIONS;
        return known(() -> UCharacter.getPropertyValueEnum(script ? UProperty.SCRIPT : property, name))
                .filter(value -> value != (script ? UScript.UNKNOWN : 0))
                .map(value -> new UnicodeSet().applyIntPropertyValue(property, value));
    }

    /** A version is written 6.1 or V6_1. */
    private static Optional<UnicodeSet> age(String version) {
        if (!AGE.matcher(version).matches() || version.startsWith("v") == version.contains(".")) {
            return Optional.empty();
        }
        return Optional.of(new UnicodeSet().applyPropertyAlias("Age", version.replaceFirst("v(.+)(.)", "$1.$2")));
    }

    private static Optional<Integer> property(String name) {
        return known(() -> UCharacter.getPropertyEnum(name));
    }

    private static Optional<Integer> known(Supplier<Integer> lookUp) {
        try {
            return Optional.of(lookUp.get());
        } catch (IllegalArgumentException unknown) {
            return Optional.empty();
        }
    }
}
