package org.evo4j.cli.identity;

import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code evo4j identity get}. */
@Command(
        description = "Print an identity with its keys and its balance, proved.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j identity get --network testnet ID")
final class GetCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Parameters(paramLabel = "ID", description = "The identity.")
    Identifier id;

    GetCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        try (PlatformClient client = network.client(terminal).build()) {
            terminal.result(client.identity(id)
                    .orElseThrow(() -> new Evo4jException("there is no identity " + id + " on " + client.network()))
                    .toMap());
        }
        return Exit.DONE.code();
    }
}
