package org.evo4j.cli.terminal;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds a wallet's words or passphrase among the arguments, where they were typed by mistake. It goes by their shape
 * rather than by the word list, since a phrase with slips in it is as secret as a correct one.
 */
final class WordsInArguments {
    /** Fewer than the shortest mnemonic, and more than ordinary arguments have in a row. */
    private static final int MANY = 8;

    private static final Pattern OPTION =
            Pattern.compile("(?is)(--[a-z][\\w-]*|(?:-|EVO4J_)(?:mnemonic|passphrase))(?:=(.*))?");
    private static final Pattern SECRET_OPTION = Pattern.compile("(?i).*(mnemonic|passphrase)");
    private static final Pattern FOLDER = Pattern.compile("[/\\\\]");
    private static final Pattern WORD = Pattern.compile("(?<![\\p{L}\\d])\\d{0,2}\\p{L}{3,}+\\d{0,2}(?![\\p{L}\\d])");

    private WordsInArguments() {}

    /** Returns the secret arguments, without any option's name. Those between two options are judged together. */
    static List<String> find(List<String> arguments) {
        List<String> found = new ArrayList<>();
        List<String> values = new ArrayList<>();
        String option = "";
        for (String argument : arguments) {
            Matcher next = OPTION.matcher(argument);
            if (!next.matches()) {
                values.add(argument);
                continue;
            }
            found.addAll(ifSecret(option, values));
            option = next.group(1);
            values = new ArrayList<>(next.group(2) == null ? List.of() : List.of(next.group(2)));
        }
        found.addAll(ifSecret(option, values));
        return found;
    }

    private static List<String> ifSecret(String option, List<String> values) {
        return SECRET_OPTION.matcher(option).matches() || hasManyWords(String.join(" ", values)) ? values : List.of();
    }

    /** Hides a single word only where it is quoted, since gaps in a known message would give it away. */
    static String hide(String message, List<String> arguments, String replacement) {
        String safe = message;
        for (String value : find(arguments)) {
            safe = hasManyWords(value)
                    ? safe.replace(value.strip(), replacement)
                    : safe.replace("'" + value + "'", "'" + replacement + "'")
                            .replace("=" + value + "'", "=" + replacement + "'");
        }
        return safe;
    }

    private static boolean hasManyWords(String text) {
        return FOLDER.splitAsStream(text)
                .anyMatch(part -> WORD.matcher(part).results().count() >= MANY);
    }
}
