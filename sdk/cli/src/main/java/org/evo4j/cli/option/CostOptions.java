package org.evo4j.cli.option;

import org.evo4j.cli.input.Arguments;
import org.evo4j.client.WriteOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Consent to what a document type charges beyond the ordinary fee. */
public final class CostOptions {
    @Option(names = "--max-token-cost", paramLabel = "TOKENS", description = "Pay up to this many tokens a write.")
    @Nullable
    Long tokens;

    @Mixin
    ContestFundOption contestFund;

    @Option(
            names = "--max-action-fee",
            paramLabel = "CREDITS",
            description = "Pay up to this of the type's action fee.")
    @Nullable
    Long actionFee;

    public WriteOptions applyTo(WriteOptions base) {
        return Arguments.checked(() -> {
            WriteOptions options = tokens == null ? base : base.withMaxTokenCost(tokens);
            options = contestFund.applyTo(options);
            return actionFee == null ? options : options.withMaxActionFee(actionFee);
        });
    }
}
