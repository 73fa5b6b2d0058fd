package org.evo4j.cli.contract;

import java.util.concurrent.Callable;
import org.evo4j.Identifier;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.TypeOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code evo4j contract get}. */
@Command(
        description = {
            "Fetch a contract with its proof, and print it as a JSON file.",
            "The file has the id and the owner, so DataContract.fromJson loads it ready for use."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j contract get --network testnet --contract ID > shop.testnet.json")
final class GetCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Option(names = "--contract", required = true, paramLabel = "ID", description = "The contract's id.")
    Identifier id;

    GetCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        try (PlatformClient client = network.client(terminal).build()) {
            terminal.text(TypeOptions.contract(client, id).toJson());
        }
        return Exit.DONE.code();
    }
}
