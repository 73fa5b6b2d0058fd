package org.evo4j.cli.identity;

import org.evo4j.cli.terminal.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code evo4j identity}. */
@Command(
        synopsisSubcommandLabel = "COMMAND",
        description = "Create, find and fund identities, change their keys, and withdraw their credits.",
        footerHeading = "%nExample:%n",
        footer = "  evo4j identity list --network testnet --mnemonic-file words.txt")
public final class IdentityCommand {
    private IdentityCommand() {}

    public static CommandLine with(Terminal terminal) {
        return new CommandLine(new IdentityCommand())
                .addSubcommand("create", new CreateCommand(terminal))
                .addSubcommand("get", new GetCommand(terminal))
                .addSubcommand("list", new ListCommand(terminal))
                .addSubcommand("top-up", new TopUpCommand(terminal))
                .addSubcommand("keys", new UpdateKeysCommand(terminal))
                .addSubcommand("withdraw", new WithdrawCommand(terminal));
    }
}
