package org.evo4j.cli;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.evo4j.Evo4jException;
import org.evo4j.cli.option.Profile;
import org.evo4j.cli.option.WordsOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.cli.terminal.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Turns what a command threw into a message and an exit code. Only a bug gets a stack trace. */
final class ErrorReporter {
    private ErrorReporter() {}

    static int wrongUsage(Terminal terminal, ParameterException e) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        terminal.warn(String.valueOf(e.getMessage()));
        List<String> suggestions = Suggestions.of(e);
        if (e instanceof CommandLine.UnmatchedArgumentException && terminal.hasWordsInArguments()) {
            terminal.say("A wallet's words and passphrase are never arguments: " + WordsOptions.HOW_TO_GIVE
                    + ", and a passphrase in " + WordsOptions.PASSPHRASE_VARIABLE
                    + ". If you typed them, clear your shell's history.");
        } else if (!suggestions.isEmpty()) {
            terminal.say("Did you mean " + String.join(" or ", suggestions) + "?");
        } else if (!command.subcommands().isEmpty()) {
            terminal.say("The commands are "
                    + String.join(", ", command.subcommands().keySet()) + ".");
        }
        if (e instanceof MissingParameterException missing) {
            Defaults.settingsOf(missing).stream()
                    .limit(1)
                    .map(Profile::otherPlaces)
                    .forEach(terminal::say);
        }
        terminal.say("See '" + command.qualifiedName() + " --help'.");
        return Exit.USAGE.code();
    }

    static int failure(Terminal terminal, Throwable e) {
        if (e instanceof UsageException) {
            terminal.warn(String.valueOf(e.getMessage()));
            return Exit.USAGE.code();
        } else if (e instanceof Evo4jException || e instanceof IllegalArgumentException) {
            terminal.warn(String.valueOf(e.getMessage()));
        } else if (e instanceof UncheckedIOException io) {
            String cause = String.valueOf(requireNonNull(io.getCause()).getMessage());
            // The reader has seen enough, as head does.
            if (!cause.equals("Broken pipe")) {
                terminal.warn(io.getMessage() + ": " + cause);
            }
        } else if (e instanceof OutOfMemoryError) {
            terminal.warn("out of memory; give Java more with -Xmx");
        } else {
            terminal.warn("this is a bug in evo4j; please report it with the lines below");
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            trace.toString().replace("\t", "  ").lines().forEach(terminal::say);
        }
        return Exit.FAILED.code();
    }
}
