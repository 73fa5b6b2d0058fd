package org.evo4j.cli.name;

import java.util.concurrent.Callable;
import org.evo4j.Identifier;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code evo4j name list}. */
@Command(
        description = "Print the names that an identity holds and that point to it, proved.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j name list --network testnet ID")
final class ListCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Parameters(paramLabel = "IDENTITY", description = "Its id.")
    Identifier identity;

    ListCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        try (PlatformClient client = network.client(terminal).build()) {
            client.names().ownedBy(identity).forEach(domain -> terminal.result(domain.toMap()));
        }
        return Exit.DONE.code();
    }
}
