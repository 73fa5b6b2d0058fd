package org.evo4j.cli.token;

import org.evo4j.cli.terminal.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code evo4j token}. */
@Command(
        synopsisSubcommandLabel = "COMMAND",
        description = "Read, mint, buy and manage tokens. To transfer one, use pay --token.",
        footerHeading = "%nExample:%n",
        footer = "  evo4j token balance --network testnet --token TOKEN ID")
public final class TokenCommand {
    private TokenCommand() {}

    public static CommandLine with(Terminal terminal) {
        CommandLine token = new CommandLine(new TokenCommand())
                .addSubcommand("balance", new BalanceCommand(terminal))
                .addSubcommand("info", new InfoCommand(terminal))
                .addSubcommand("history", new HistoryCommand(terminal))
                .addSubcommand("signers", new SignersCommand(terminal));
        WriteCommands.addTo(token, terminal);
        return token;
    }
}
