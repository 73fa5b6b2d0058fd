package org.evo4j.cli.option;

import java.nio.file.Path;
import java.util.Optional;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.input.NetworkFile;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.PlatformClient;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code --network}, and how to connect to it. */
public final class NetworkOptions {
    @Option(
            names = "--network",
            required = true,
            paramLabel = "N",
            description = "mainnet, testnet, or a file with the line that devnet prints.")
    String name;

    @Option(
            names = {"-v", "--verbose"},
            description = "Log each send, failed attempt and outcome to standard error.")
    boolean verbose;

    @Mixin
    StrictOption strict;

    public Network network() {
        if (verbose) {
            System.setProperty("org.slf4j.simpleLogger.log.org.evo4j", "debug");
        }
        return NetworkFile.resolve(name);
    }

    /** Returns what names this network from any folder. A pipe has no such name. */
    public Optional<String> lastingName() {
        return NetworkFile.isName(name)
                ? Optional.of(name)
                : Optional.of(Path.of(name).toAbsolutePath())
                        .filter(Lines::canBeReadAgain)
                        .map(Path::toString);
    }

    public ClientBuilder client(Terminal terminal) {
        return strict.client(network(), terminal);
    }

    /** Returns the version to plan a contract for. */
    public ProtocolVersion rules(PlatformClient client) {
        return strict.rules(client);
    }
}
