package org.evo4j.cli.token;

import org.evo4j.client.WriteOptions;
import picocli.CommandLine.Option;

/** The options of a write that moves an amount of a token. */
final class AmountOptions {
    @Option(
            names = "--amount",
            required = true,
            paramLabel = "AMOUNT",
            description = "How much: whole indivisible units, or such as '1.5 tokens'.")
    String text;

    @Option(
            names = "--accept-undecidable",
            description =
                    "Send it although the token keeps no history of it. It runs at most once, and is parked unless its block is proved.")
    boolean acceptsUndecidable;

    WriteOptions applyTo(WriteOptions options) {
        return acceptsUndecidable ? options.acceptingUndecidable() : options;
    }
}
