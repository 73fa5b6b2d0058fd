package org.evo4j.cli.token;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.evo4j.Identifier;
import org.evo4j.cli.option.LimitOption;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code evo4j token history}. */
@Command(
        description =
                "Print what an identity did with a token, and what was done to its balance, oldest first and proved.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j token history --network testnet --token TOKEN --since 2026-01-01T00:00:00Z ID")
final class HistoryCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Mixin
    TokenOption token;

    @Parameters(paramLabel = "IDENTITY", description = "Whose.")
    Identifier identity;

    @Option(
            names = "--since",
            paramLabel = "TIME",
            description = "The earliest, as a date in UTC, or such as 2026-01-31T12:00:00Z.")
    Instant since = Instant.EPOCH;

    @Mixin
    LimitOption limit;

    HistoryCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        long most = limit.most();
        try (PlatformClient client = network.client(terminal).build()) {
            TokenType type = token.fetch(client);
            if (!type.keepsHistory(TokenOperation.TRANSFER)) {
                terminal.warn(type + " keeps no history of its transfers, so they are missing here");
            }
            client.tokens().history(type, identity, since).limit(most).forEach(event -> {
                Map<String, Object> json = new LinkedHashMap<>(event.toMap());
                json.put("change", event.changeFor(identity));
                terminal.result(json);
            });
        }
        return Exit.DONE.code();
    }
}
