package org.evo4j.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.evo4j.cli.option.Profile;
import org.evo4j.cli.outbox.KnownNetwork;
import org.evo4j.cli.terminal.Terminal;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Fills in the required options that a command line leaves out. */
final class Defaults {
    private Defaults() {}

    /** Returns the arguments with those that a profile or the outbox supplies. */
    static String[] complete(Terminal terminal, String[] args, MissingParameterException missing) {
        Profile profile = new Profile(terminal);
        CommandSpec command = missing.getCommandLine().getCommandSpec();
        List<String> added = new ArrayList<>();
        for (Profile.Setting setting : settingsOf(missing)) {
            profile.value(setting)
                    .or(() -> setting == Profile.Setting.NETWORK
                            ? outbox(command, profile).flatMap(KnownNetwork::of)
                            : Optional.empty())
                    .ifPresent(value -> added.add("--" + setting + "=" + value));
        }
        List<String> complete = new ArrayList<>(List.of(args));
        // They go right after the command's name, since all that follows a -- is a parameter.
        complete.addAll(complete.indexOf(command.name()) + 1, added);
        return complete.toArray(String[]::new);
    }

    static List<Profile.Setting> settingsOf(MissingParameterException missing) {
        return missing.getMissing().stream()
                // An option that is there, but lacks its value, must not get one.
                .filter(argument ->
                        !String.valueOf(missing.getMessage()).startsWith("Missing required parameter for option")
                                && argument.required()
                                && argument.originalStringValues().isEmpty())
                .flatMap(argument -> argument instanceof OptionSpec option
                        ? Profile.Setting.ofOption(option.longestName()).stream()
                        : Stream.empty())
                .toList();
    }

    private static Optional<String> outbox(CommandSpec command, Profile profile) {
        return Optional.ofNullable(command.findOption("--outbox"))
                .flatMap(option ->
                        Optional.ofNullable(option.<String>getValue()).or(() -> profile.value(Profile.Setting.OUTBOX)));
    }
}
