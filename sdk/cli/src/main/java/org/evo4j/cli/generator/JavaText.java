package org.evo4j.cli.generator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.palantir.javapoet.CodeBlock;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.evo4j.Evo4jException;
import org.evo4j.value.Json;

/** Puts a contract's text into source code, in ASCII, so that it can never be read as code, a tag or markup. */
final class JavaText {
    /** A constant has at most 65,535 bytes, and a character takes up to three. */
    private static final int MAX_LITERAL_LENGTH = 0xffff / 3;

    private static final int JAVADOC_WIDTH = 88;
    private static final Pattern SPACES = Pattern.compile("\\p{IsWhite_Space}+");
    private static final Pattern PLAIN_NAME = Pattern.compile("[\\w$.-]+");

    private JavaText() {}

    /** Returns a string literal. JavaPoet's own leaves non-ASCII characters as they are. */
    static CodeBlock literal(String text) {
        if (text.length() > MAX_LITERAL_LENGTH) {
            throw new Evo4jException(
                    "a name of " + text.length() + " characters is too long for Java and for Platform");
        }
        StringBuilder literal = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') {
                literal.append('\\').append(c);
            } else if (c < ' ') {
                // A Unicode escape of a line break would end the line.
                literal.append(c == '\n' ? "\\n" : "\\0" + (c >> 3) + (c & 7));
            } else {
                literal.append(ascii(c));
            }
        }
        return CodeBlock.of("$L", literal.append('"'));
    }

    /** Returns Javadoc, on one line, that shows the text. Control characters are shown as their JSON escapes. */
    static String prose(String text) {
        // UTF-8 has no half surrogates, and the javadoc tool fails on them.
        String whole = new String(text.getBytes(UTF_8), UTF_8);
        String line = Json.printable(SPACES.matcher(whole).replaceAll(" ")).strip();
        StringBuilder prose = new StringBuilder();
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            prose.append(
                    switch (c) {
                        case '&' -> "&amp;";
                        case '<' -> "&lt;";
                        case '>' -> "&gt;";
                        case '@' -> "&#64;";
                        case '\\' -> "&#92;";
                        default -> ascii(c);
                    });
        }
        return prose.toString().replace("*/", "*&#47;");
    }

    /** Returns Javadoc that shows a name or a value. */
    static String code(String name) {
        return PLAIN_NAME.matcher(name).matches() ? "{@code " + name + "}" : prose(Json.write(name));
    }

    /** Returns lines of Javadoc that are already escaped, wrapped at spaces. */
    static CodeBlock javadoc(String lines) {
        StringBuilder wrapped = new StringBuilder();
        lines.lines().forEach(line -> {
            int start = wrapped.length();
            for (String word : line.split("(?<!\\{@code) ", -1)) {
                if (wrapped.length() > start && wrapped.length() - start + word.length() >= JAVADOC_WIDTH) {
                    start = wrapped.append('\n').length();
                    wrapped.append(line.startsWith("@") ? "    " : "");
                } else if (wrapped.length() > start) {
                    wrapped.append(' ');
                }
                wrapped.append(word);
            }
            wrapped.append('\n');
        });
        return CodeBlock.of("$L", wrapped);
    }

    private static String ascii(char c) {
        return c < 0x7f ? String.valueOf(c) : "\\u" + HexFormat.of().toHexDigits(c);
    }
}
