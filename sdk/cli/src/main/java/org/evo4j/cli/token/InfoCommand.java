package org.evo4j.cli.token;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.Identifier;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.Tokens;
import org.evo4j.contract.DataContract;
import org.evo4j.token.TokenType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code evo4j token info}. */
@Command(
        description = "Print a token's decimals, supply, price and state, proved.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  evo4j token info --network testnet --token TOKEN")
final class InfoCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    NetworkOptions network;

    @ArgGroup(multiplicity = "1")
    Which which;

    static final class Which {
        @Option(names = "--token", paramLabel = "ID", description = "The token's id.")
        @Nullable
        Identifier token;

        @Option(names = "--contract", paramLabel = "ID", description = "Or a contract, for all its tokens.")
        @Nullable
        Identifier contract;
    }

    InfoCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {

        try (PlatformClient client = network.client(terminal).build()) {
            types(client).forEach(type -> terminal.result(describe(client.tokens(), type)));
        }
        return Exit.DONE.code();
    }

    private List<TokenType> types(PlatformClient client) {
        if (which.token != null) {
            return List.of(client.tokens().type(which.token));
        }
        DataContract contract = client.contract(Objects.requireNonNull(which.contract));
        if (contract.tokens().isEmpty()) {
            throw new Evo4jException("contract " + contract.id() + " has no tokens");
        }
        return contract.tokens().keySet().stream()
                .map(position -> new TokenType(contract, position))
                .toList();
    }

    private static Map<String, Object> describe(Tokens tokens, TokenType type) {
        long supply = tokens.supply(type);
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("tokenId", type.id());
        json.put("contractId", type.contract().id());
        json.put("position", type.position());
        json.put("decimals", type.decimals());
        json.put("supply", supply);
        json.put("formatted", type.format(supply));
        json.put("paused", tokens.isPaused(type));
        tokens.price(type).ifPresent(price -> json.putAll(price.toMap()));
        json.put("config", type.config().toJson());
        return json;
    }
}
