package org.evo4j.cli.terminal;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps keys, words and passwords out of messages, which often quote what was typed. */
final class Secrets {
    private static final String HIDDEN = "***";

    private final List<String> typed = new ArrayList<>();

    /** Compiled only once there is a message to print. */
    private static final class Patterns {
        static final Pattern WIF = Pattern.compile("(?<![A-Za-z0-9])[X7c9][1-9A-HJ-NP-Za-km-z]{50,51}(?![A-Za-z0-9])");
        static final Pattern HEX_KEY = Pattern.compile("(?<![0-9a-fA-F])[0-9a-fA-F]{64}(?![0-9a-fA-F])");
        static final Pattern PASSWORD = Pattern.compile("(?i)password=([^&]+)|://[^/:@]*:(.+)@");
    }

    void learn(String... arguments) {
        typed.addAll(List.of(arguments));
    }

    boolean includeWords() {
        return !WordsInArguments.find(typed).isEmpty();
    }

    String hide(String message) {
        String safe = WordsInArguments.hide(message, typed, HIDDEN);
        for (String argument : typed) {
            for (Matcher found = Patterns.PASSWORD.matcher(argument); found.find(); ) {
                safe = found.group(1) != null
                        ? safe.replace("=" + found.group(1), "=" + HIDDEN)
                        : safe.replace(":" + found.group(2) + "@", ":" + HIDDEN + "@");
            }
            for (Matcher found = Patterns.HEX_KEY.matcher(argument); found.find(); ) {
                safe = safe.replace(found.group(), HIDDEN);
            }
        }
        return Patterns.WIF.matcher(safe).replaceAll(HIDDEN);
    }
}
