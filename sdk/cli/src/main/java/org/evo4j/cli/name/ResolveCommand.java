package org.evo4j.cli.name;

import java.util.Map;
import java.util.concurrent.Callable;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.name.Domain;
import org.evo4j.name.Name;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code evo4j name resolve}. */
@Command(
        description = "Print the identity that a name points to, proved.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j name resolve --network testnet alice.dash")
final class ResolveCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Parameters(paramLabel = "NAME", description = "With or without .dash.")
    Name name;

    ResolveCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        try (PlatformClient client = network.client(terminal).build()) {
            terminal.result(
                    client.names().domain(name).map(Domain::toMap).orElseGet(() -> Map.of("name", name.toString())));
        }
        return Exit.DONE.code();
    }
}
