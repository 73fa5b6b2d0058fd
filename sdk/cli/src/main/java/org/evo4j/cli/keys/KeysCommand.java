package org.evo4j.cli.keys;

import org.evo4j.cli.terminal.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code evo4j keys}. */
@Command(
        synopsisSubcommandLabel = "COMMAND",
        description = "Make the words of a wallet, or derive keys and addresses from them. Uses no network.",
        footerHeading = "%nExample:%n",
        footer = "  evo4j keys new --out words.txt --chain testnet")
public final class KeysCommand {
    private KeysCommand() {}

    public static CommandLine with(Terminal terminal) {
        return new CommandLine(new KeysCommand())
                .addSubcommand("new", new NewCommand(terminal))
                .addSubcommand("derive", new DeriveCommand(terminal));
    }
}
