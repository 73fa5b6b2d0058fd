package org.evo4j.cli.identity;

import org.evo4j.cli.option.CreditsConverter;
import picocli.CommandLine.Option;

/** {@code --credits}. */
final class CreditsOption {
    @Option(
            names = "--credits",
            required = true,
            paramLabel = "AMOUNT",
            converter = CreditsConverter.class,
            description = "How much: whole credits, or such as '0.25 DASH'. The fee comes on top.")
    long amount;
}
