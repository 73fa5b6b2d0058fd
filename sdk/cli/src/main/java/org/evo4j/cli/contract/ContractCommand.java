package org.evo4j.cli.contract;

import org.evo4j.cli.terminal.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code evo4j contract}. */
@Command(
        synopsisSubcommandLabel = "COMMAND",
        description = {
            "Check, price, publish, update and fetch a data contract, or generate Java for it.",
            "A FILE holds a whole contract, or just its document schemas by name."
        },
        footerHeading = "%nExample:%n",
        footer = "  evo4j contract plan shop.json")
public final class ContractCommand {
    static final String FILE_HELP = "JSON, hex or base64: a whole contract, or just its document schemas.";

    private ContractCommand() {}

    public static CommandLine with(Terminal terminal) {
        return new CommandLine(new ContractCommand())
                .addSubcommand("check", new CheckCommand(terminal))
                .addSubcommand("plan", new PlanCommand(terminal))
                .addSubcommand("publish", new PublishCommand(terminal))
                .addSubcommand("update", new UpdateCommand(terminal))
                .addSubcommand("get", new GetCommand(terminal))
                .addSubcommand("java", new JavaCommand(terminal));
    }
}
