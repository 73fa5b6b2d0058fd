package org.evo4j.cli.contract;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.input.ContractFile;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.plan.ContractCheck;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code evo4j contract check}. */
@Command(
        description = {
            "Report every problem of a contract by its path, offline.",
            "It exits with 1 if there is an error."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j contract check --protocol 14 shop.json")
final class CheckCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = ContractCommand.FILE_HELP)
    Path file;

    @Mixin
    ProtocolOption protocol;

    CheckCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        ProtocolVersion version = protocol.version();
        ContractCheck check = ContractCheck.of(ContractFile.read(file), version);
        check.violations().forEach(error -> terminal.say("error: " + error));
        check.warnings().forEach(warning -> terminal.say("warning: " + warning));
        terminal.result(PlanJson.verdict(version, check.violations(), check.warnings()));
        return (check.isValid() ? Exit.DONE : Exit.FAILED).code();
    }
}
