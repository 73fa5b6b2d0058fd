package org.evo4j.cli.name;

import java.util.concurrent.Callable;
import org.evo4j.cli.input.Arguments;
import org.evo4j.cli.option.LimitOption;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.name.Name;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code evo4j name search}. */
@Command(
        description = "Print the names that begin with a prefix, each page proved.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j name search --network testnet --limit 10 ali")
final class SearchCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Parameters(paramLabel = "PREFIX", description = "The beginning of a label.")
    String prefix;

    @Mixin
    LimitOption limit;

    SearchCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        String beginning = Arguments.checked(() -> Name.normalizePrefix(prefix.strip()));
        long most = limit.most();
        try (PlatformClient client = network.client(terminal).build()) {
            client.names().search(beginning).limit(most).forEach(domain -> terminal.result(domain.toMap()));
        }
        return Exit.DONE.code();
    }
}
