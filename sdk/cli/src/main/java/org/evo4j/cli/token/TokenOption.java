package org.evo4j.cli.token;

import org.evo4j.Identifier;
import org.evo4j.client.PlatformClient;
import org.evo4j.token.TokenType;
import picocli.CommandLine.Option;

/** {@code --token}. */
final class TokenOption {
    @Option(names = "--token", required = true, paramLabel = "ID", description = "The token's id.")
    Identifier id;

    TokenType fetch(PlatformClient client) {
        return client.tokens().type(id);
    }
}
