package org.evo4j.cli.option;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.cli.input.Line;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.input.NetworkFile;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;

/** What stands in for options that are left out: the environment, or else the profile file. */
public final class Profile {
    public static final String VARIABLE = "EVO4J_PROFILE";
    private static final String USUAL_FILE = "evo4j.conf";
    private static final Pattern SETTING = Pattern.compile("(?:--)?([A-Za-z_-]+)\\h*[=:]\\h*(.*)");

    private static final Pattern COMMENT = Pattern.compile("#|;$|\\h(;|//)");

    /** The options that a profile can give. */
    public enum Setting {
        NETWORK,
        CONTRACT,
        TYPE,
        IDENTITY,
        KEY_FILE,
        MNEMONIC_FILE,
        OUTBOX;

        /** Returns the setting of an option, such as {@code --key-file}. */
        public static Optional<Setting> ofOption(String option) {
            return Arrays.stream(values())
                    .filter(setting -> option.equals("--" + setting))
                    .findFirst();
        }

        public String variable() {
            return "EVO4J_" + name();
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private final Terminal terminal;

    public Profile(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Says where else than on the command line a setting can be given. */
    public static String otherPlaces(Setting setting) {
        return "--" + setting + " can also be set in " + setting.variable() + ", or as '" + setting + " = …' in "
                + USUAL_FILE + ".";
    }

    public Optional<String> value(Setting setting) {
        return inEnvironment(setting).or(() -> inFile(setting));
    }

    Optional<String> inEnvironment(Setting setting) {
        return terminal.variable(setting.variable()).map(value -> checked(setting, value.strip(), setting.variable()));
    }

    Optional<String> inFile(Setting setting) {
        Optional<Path> named = terminal.variable(VARIABLE).map(Path::of);
        Path file = named.orElseGet(() -> Path.of(USUAL_FILE));
        if (named.isEmpty() && !Files.exists(file)) {
            return Optional.empty();
        }
        return Optional.ofNullable(read(file).get(setting))
                .map(value -> setting == Setting.OUTBOX ? value.replaceFirst("^jdbc:sqlite:", "") : value)
                .map(value ->
                        checked(setting, isPath(setting, value) ? located(value, file) : value, "profile " + file));
    }

    /** No message quotes a line, since someone may have put a key there. */
    private static Map<Setting, String> read(Path file) {
        Map<Setting, String> settings = new EnumMap<>(Setting.class);
        try (Lines lines = Lines.open(file, "profile")) {
            for (Line line = lines.next(); line != null; line = lines.next()) {
                try {
                    add(line.text(), settings);
                } catch (DecodeException e) {
                    throw new UsageException("profile " + file + ", line " + line.number() + ": " + e.getMessage());
                }
            }
        }
        return settings;
    }

    private static void add(String line, Map<Setting, String> settings) {
        if (line.startsWith("#")) {
            return;
        }
        Matcher parts = SETTING.matcher(line);
        Setting setting = Setting.ofOption(
                        parts.matches()
                                ? "--" + parts.group(1).toLowerCase(Locale.ROOT).replace('_', '-')
                                : "")
                .orElseThrow(() -> new DecodeException("expected name = value, with one of the names "
                        + List.of(Setting.values()) + "; a key or a wallet's words go into a file of their own"));
        String given = parts.group(2);
        boolean quoted = given.startsWith("\"") || given.startsWith("'");
        if (quoted && given.indexOf(given.charAt(0), 1) != given.length() - 1) {
            throw new DecodeException("a value in quotes must end with its line; a comment needs a line of its own");
        }
        String value = quoted ? given.substring(1, given.length() - 1) : given;
        if (!quoted && COMMENT.matcher(value).find()) {
            // As part of a path, it would name another outbox.
            throw new DecodeException(
                    "a comment needs a line of its own; if this is part of the value, put the value in quotes");
        } else if (value.isEmpty()) {
            throw new DecodeException(setting + " has no value");
        } else if (settings.put(setting, value) != null) {
            throw new DecodeException(setting + " is set twice; keep one");
        }
    }

    private static boolean isPath(Setting setting, String value) {
        return switch (setting) {
            case KEY_FILE, MNEMONIC_FILE -> true;
            case NETWORK -> !NetworkFile.isName(value);
            case OUTBOX -> !value.startsWith("jdbc:") && !value.contains("://");
            default -> false;
        };
    }

    /** A path must mean the same from every folder: another outbox would write everything again. */
    private static String located(String path, Path profile) {
        return (path.startsWith("~/")
                        ? Path.of(System.getProperty("user.home"), path.substring(2))
                        : profile.resolveSibling(path))
                .toString();
    }

    private String checked(Setting setting, String value, String source) {
        terminal.hideSecretsOf(value);
        if (setting == Setting.IDENTITY || setting == Setting.CONTRACT) {
            try {
                return Identifier.parse(value).toString();
            } catch (DecodeException e) {
                throw new UsageException(source + ": " + setting + " is an id in base58; " + e.getMessage());
            }
        }
        return value;
    }
}
