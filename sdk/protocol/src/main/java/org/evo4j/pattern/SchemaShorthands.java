package org.evo4j.pattern;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The replacements that the nodes' schema validator makes in a pattern's text, before anything parses it. */
final class SchemaShorthands {
    static final String SPACE_RULE = "to nodes, \\s is only ASCII white space, U+00A0, U+2003, U+2029 and U+FEFF;"
            + " \\p{White_Space} has the other spaces too";

    private static final String SPACES = " \t\n\r\u000b\f\u2003\ufeff\u2029\u00a0";
    private static final Map<String, String> CLASSES = Map.of(
            "\\d", "[0-9]",
            "\\D", "[^0-9]",
            "\\w", "[A-Za-z0-9_]",
            "\\W", "[^A-Za-z0-9_]",
            "\\s", "[" + SPACES + "]",
            "\\S", "[^" + SPACES + "]");
    private static final Pattern CONTROL = Pattern.compile("\\\\c([A-Za-z])");
    private static final Pattern ESCAPE = Pattern.compile("\\\\.", Pattern.DOTALL);

    private SchemaShorthands() {}

    static String expand(String source) {
        // Nodes replace controls first, even where the backslash is itself escaped.
        String plain = CONTROL.matcher(source)
                .replaceAll(control -> Character.toString(control.group(1).charAt(0) % 32));
        return ESCAPE.matcher(plain)
                .replaceAll(escape -> Matcher.quoteReplacement(CLASSES.getOrDefault(escape.group(), escape.group())));
    }

    static boolean hasSpaceClass(String source) {
        // Together the two match anything, whatever counts as a space.
        return ESCAPE.matcher(source.replace("[\\s\\S]", "").replace("[\\S\\s]", ""))
                .results()
                .anyMatch(
                        escape -> escape.group().equals("\\s") || escape.group().equals("\\S"));
    }
}
