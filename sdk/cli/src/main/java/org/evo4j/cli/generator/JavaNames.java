package org.evo4j.cli.generator;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.lang.model.SourceVersion;

/** Makes ASCII names, by Java's conventions, out of any text. A {@link NameScope} then keeps them distinct. */
final class JavaNames {
    static final String BUILDER = "Builder";
    static final String PROPERTIES = "Properties";
    static final String INDEXES = "Indexes";

    /** Two of these make the name of a class file, which has at most 255 bytes. */
    private static final int MAX_TYPE_LENGTH = 64;

    private static final int MAX_MEMBER_LENGTH = 128;

    /** The types that generated code declares or uses, and others of java.lang that no package should hide. */
    private static final Set<String> RESERVED_TYPES = Set.of(
            BUILDER,
            PROPERTIES,
            INDEXES,
            "BigInteger",
            "Boolean",
            "Bytes",
            "Class",
            "Double",
            "Enum",
            "EnumValue",
            "Identifier",
            "Integer",
            "List",
            "Long",
            "NullMarked",
            "NullPointerException",
            "Nullable",
            "Object",
            "Objects",
            "Override",
            "PropertyName",
            "Record",
            "String",
            "System");

    /** The methods that every generated record has. */
    private static final Set<String> RESERVED_COMPONENTS = Set.of(
            "builder",
            "clone",
            "equals",
            "finalize",
            "getClass",
            "hashCode",
            "notify",
            "notifyAll",
            "toBuilder",
            "toString",
            "wait");

    private static final Pattern WINDOWS_DEVICE = Pattern.compile("(?i)con|prn|aux|nul|(com|lpt)[0-9]");
    private static final Pattern LOWER_CAMEL_CASE = Pattern.compile("[a-z][A-Za-z0-9]*");
    private static final Pattern ACCENTED_LATIN = Pattern.compile("[\\xc0-\\x{17f}]");
    private static final Pattern NOT_ASCII = Pattern.compile("\\P{ASCII}");
    private static final Pattern WORD_BREAK =
            Pattern.compile("[^A-Za-z0-9]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z0-9])(?=[A-Z][a-z])");

    private JavaNames() {}

    static boolean isKeyword(String name) {
        return SourceVersion.isKeyword(name, SourceVersion.RELEASE_17);
    }

    /** Returns a scope for types. It ignores case, as some file systems do. */
    static NameScope typeScope() {
        NameScope scope = NameScope.caseInsensitive();
        RESERVED_TYPES.forEach(scope::claim);
        return scope;
    }

    static String topLevelType(String text) {
        String name = upperCamelCase(text);
        if (RESERVED_TYPES.contains(name) || WINDOWS_DEVICE.matcher(name).matches()) {
            return name + "Document";
        }
        return cut(startsWithDigit(name) ? "Document" + name : name, MAX_TYPE_LENGTH);
    }

    /** Names a type inside {@code top} after its property, and after the nested record that has that, if any. */
    static String nestedType(String top, String outer, String property) {
        String own = upperCamelCase(property);
        String name = outer.length() + own.length() <= MAX_TYPE_LENGTH ? outer + own : own;
        boolean usable = !RESERVED_TYPES.contains(name) && !startsWithDigit(name) && !name.equalsIgnoreCase(top);
        return cut(usable ? name : top + name, MAX_TYPE_LENGTH);
    }

    static String component(String text) {
        String name = text;
        if (!LOWER_CAMEL_CASE.matcher(text).matches()) {
            String upper = upperCamelCase(text);
            name = Character.toLowerCase(upper.charAt(0)) + upper.substring(1);
        }
        return member(isKeyword(name) || RESERVED_COMPONENTS.contains(name) ? name + "_" : name);
    }

    static String constant(String text) {
        return member(String.join("_", words(text)).toUpperCase(Locale.ROOT));
    }

    private static String member(String name) {
        return cut(startsWithDigit(name) ? "_" + name : name, MAX_MEMBER_LENGTH);
    }

    private static String upperCamelCase(String text) {
        return words(text).stream()
                .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                .collect(Collectors.joining());
    }

    /** Returns at least one word, in lower case. Text of nothing but punctuation is spelled out. */
    private static List<String> words(String text) {
        // A sign is often all that tells two values apart, as in A+ and A-.
        String signed = text.replace("+", " plus ").replaceAll("^-|-\\z", " minus ");
        String unaccented = ACCENTED_LATIN
                .matcher(signed)
                .replaceAll(letter -> Normalizer.normalize(letter.group(), Normalizer.Form.NFD)
                        .substring(0, 1));
        String ascii = NOT_ASCII
                .matcher(unaccented)
                .replaceAll(other -> " u" + Integer.toHexString(other.group().codePointAt(0)) + " ");
        List<String> words = WORD_BREAK
                .splitAsStream(ascii)
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
        if (!words.isEmpty()) {
            return words;
        }
        return words(
                text.isEmpty()
                        ? "empty"
                        : text.chars().mapToObj(Character::getName).collect(Collectors.joining(" ")));
    }

    private static boolean startsWithDigit(String name) {
        return Character.isDigit(name.charAt(0));
    }

    private static String cut(String name, int length) {
        return name.substring(0, Math.min(name.length(), length));
    }
}
