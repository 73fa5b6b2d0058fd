package org.evo4j.name;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A name such as {@code Alice.dash}. Immutable.
 *
 * <p>The network takes labels that look alike for one name, and so does {@link #equals}: {@code Alice}, {@code alice}
 * and {@code a11ce} are equal.
 *
 * @since 0.2.0
 */
public final class Name {
    /** The domain that every name is under. */
    public static final String PARENT = "dash";

    private static final String SUFFIX = "." + PARENT;
    private static final int MIN_LENGTH = 3;
    private static final int MAX_LENGTH = 63;
    private static final Pattern CONTESTED = Pattern.compile("[a-z01-]{3,19}");

    private final String label;
    private final String normalizedLabel;

    private Name(String label) {
        this.label = label;
        this.normalizedLabel = normalize(label);
    }

    /**
     * Reads a name with or without its ending {@code .dash}.
     *
     * @throws IllegalArgumentException if it is not a name; the message says why
     */
    public static Name parse(String text) {
        return ofLabel(hasSuffix(text) ? text.substring(0, text.length() - SUFFIX.length()) : text);
    }

    /**
     * Returns the name with a bare label: 3 to 63 ASCII letters, digits and hyphens, with no hyphen at an end.
     *
     * @throws IllegalArgumentException if it is not a label; the message says why
     */
    public static Name ofLabel(String label) {
        check(flaw(label));
        return new Name(label);
    }

    /** Whether {@link #ofLabel} accepts the text. */
    public static boolean isValidLabel(String label) {
        return flaw(label).isEmpty();
    }

    /** Whether the text ends with {@code .dash}, in capitals or not. The rest need not be a valid label. */
    public static boolean hasSuffix(String text) {
        return text.length() >= SUFFIX.length()
                && text.substring(text.length() - SUFFIX.length())
                        .toLowerCase(Locale.ROOT)
                        .equals(SUFFIX);
    }

    /**
     * Normalises the beginning of a label, as a search needs it.
     *
     * @throws IllegalArgumentException if no label begins so
     */
    public static String normalizePrefix(String prefix) {
        check(prefixFlaw(prefix));
        return normalize(prefix);
    }

    /** The part before {@code .dash}, as it was typed. */
    public String label() {
        return label;
    }

    /** The label in lower case, with {@code 0} for {@code o}, and {@code 1} for {@code i} and {@code l}. */
    public String normalizedLabel() {
        return normalizedLabel;
    }

    /** Whether masternodes vote on who gets the name: it has under 20 characters, and no digit from 2 to 9. */
    public boolean isContested() {
        return CONTESTED.matcher(normalizedLabel).matches();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Name name && normalizedLabel.equals(name.normalizedLabel);
    }

    @Override
    public int hashCode() {
        return normalizedLabel.hashCode();
    }

    /** The label as it was typed, and {@code .dash}. */
    @Override
    public String toString() {
        return label + SUFFIX;
    }

    private static String normalize(String label) {
        return label.toLowerCase(Locale.ROOT)
                .replace('o', '0')
                .replace('i', '1')
                .replace('l', '1');
    }

    private static void check(Optional<String> flaw) {
        if (flaw.isPresent()) {
            throw new IllegalArgumentException(flaw.get());
        }
    }

    private static Optional<String> flaw(String label) {
        Optional<String> flaw = prefixFlaw(label);
        if (flaw.isPresent()) {
            return flaw;
        }
        if (label.length() < MIN_LENGTH) {
            return Optional.of(wrongLength(label));
        }
        return label.endsWith("-") ? Optional.of("a name cannot end with a hyphen") : Optional.empty();
    }

    private static Optional<String> prefixFlaw(String text) {
        for (int i = 0; i < text.length(); i++) {
            int c = text.codePointAt(i);
            if (c > 'z' || !(Character.isLetterOrDigit(c) || c == '-')) {
                String shown = c > ' ' && c <= '~' ? "'" + (char) c + "'" : String.format("U+%04X", c);
                return Optional.of("a name has only the letters a to z, digits and hyphens before " + SUFFIX
                        + ", but character " + (i + 1) + " is " + shown);
            }
        }
        if (text.length() > MAX_LENGTH) {
            return Optional.of(wrongLength(text));
        }
        return text.startsWith("-") ? Optional.of("a name cannot begin with a hyphen") : Optional.empty();
    }

    private static String wrongLength(String label) {
        return "a name has " + MIN_LENGTH + " to " + MAX_LENGTH + " characters before " + SUFFIX + ", not "
                + label.length();
    }
}
