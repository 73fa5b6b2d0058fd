package org.evo4j.cli.token;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.evo4j.Identifier;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.token.TokenType;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code evo4j token balance}. */
@Command(
        description = "Print an identity's balance of a token, proved.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j token balance --network testnet --token TOKEN ID")
final class BalanceCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @Mixin
    TokenOption token;

    @Parameters(paramLabel = "IDENTITY", description = "Whose.")
    Identifier identity;

    BalanceCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        try (PlatformClient client = network.client(terminal).build()) {
            TokenType type = token.fetch(client);
            long balance = client.tokens().balance(type, identity);
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("tokenId", type.id());
            json.put("identityId", identity);
            json.put("balance", balance);
            json.put("formatted", type.format(balance));
            json.put("frozen", client.tokens().isFrozen(type, identity));
            terminal.result(json);
            if (balance == 0 && client.balance(identity).isEmpty()) {
                terminal.warn("there is no identity " + identity + " on " + client.network());
            }
        }
        return Exit.DONE.code();
    }
}
