package org.evo4j.cli.option;

import org.evo4j.cli.input.Arguments;
import org.evo4j.client.WriteOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** {@code --max-contest-fund}. */
public final class ContestFundOption {
    @Option(
            names = "--max-contest-fund",
            paramLabel = "CREDITS",
            converter = Limit.class,
            description = "Pay up to this into the vote on a contested name or document.")
    @Nullable
    Long most;

    /** A limit may be 0, which an amount may not. */
    static final class Limit implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return text.matches("[+-]?\\d+") ? Long.valueOf(text) : new CreditsConverter().convert(text);
        }
    }

    public WriteOptions applyTo(WriteOptions base) {
        return Arguments.checked(() -> most == null ? base : base.withMaxContestFund(most));
    }
}
