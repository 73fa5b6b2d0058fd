package org.evo4j.cli.name;

import org.evo4j.cli.terminal.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code evo4j name}. */
@Command(
        synopsisSubcommandLabel = "COMMAND",
        description = "Check, resolve, search and register names such as alice.dash.",
        footerHeading = "%nExample:%n",
        footer = "  evo4j name resolve --network testnet alice.dash")
public final class NameCommand {
    private NameCommand() {}

    public static CommandLine with(Terminal terminal) {
        // A label that begins with a hyphen is to be judged, not taken for options.
        CommandLine check = new CommandLine(new CheckCommand(terminal))
                .setUnmatchedOptionsArePositionalParams(true)
                .setPosixClusteredShortOptionsAllowed(false);
        return new CommandLine(new NameCommand())
                .addSubcommand("check", check)
                .addSubcommand("resolve", new ResolveCommand(terminal))
                .addSubcommand("search", new SearchCommand(terminal))
                .addSubcommand("list", new ListCommand(terminal))
                .addSubcommand("available", new AvailableCommand(terminal))
                .addSubcommand("register", new RegisterCommand(terminal));
    }
}
