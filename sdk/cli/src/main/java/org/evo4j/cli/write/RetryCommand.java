package org.evo4j.cli.write;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.evo4j.Evo4jException;
import org.evo4j.cli.input.Lines;
import org.evo4j.cli.option.NetworkOptions;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code evo4j retry}. */
@Command(
        description = {
            "Sign rejected writes again under their nonces, and send nothing.",
            "Each line keeps its earlier versions, so at most one of them runs and wait judges them together."
        },
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = {
            "  evo4j retry --network devnet.json --identity $ID --key-file key.wif \\",
            "      signed.jsonl > retried.jsonl"
        })
public final class RetryCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(
            arity = "0..1",
            paramLabel = "INPUT",
            description = "The lines of prepare, broadcast or retry. Default: standard input.")
    @Nullable
    Path input;

    @Mixin
    NetworkOptions network;

    @Mixin
    SignOptions sign;

    public RetryCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Author author = sign.author(terminal, network::network);
        try (PlatformClient client = network.client(terminal).build();
                Lines lines = Lines.input(terminal, input)) {
            return lines.forEach(terminal, line -> {
                        Versions earlier = Versions.of(line).requireOneWrite();
                        if (!earlier.latest().ownerId().equals(author.id())) {
                            throw new Evo4jException(
                                    "it was signed by " + earlier.latest().ownerId() + "; give that --identity");
                        }
                        terminal.result(earlier.and(client.prepareRetry(earlier.latest(), author, sign.writeOptions()))
                                .toJson());
                        return Exit.DONE;
                    })
                    .code();
        }
    }
}
