package org.evo4j.cli.identity;

import org.evo4j.Evo4jException;
import org.evo4j.identity.Credits;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** {@code --credits}. */
final class CreditsOption {
    @Option(
            names = "--credits",
            required = true,
            paramLabel = "AMOUNT",
            converter = Amount.class,
            description = "How much: whole credits, or such as '0.25 DASH'. The fee comes on top.")
    long amount;

    static final class Amount implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            try {
                return Credits.parse(text);
            } catch (Evo4jException e) {
                throw new TypeConversionException(String.valueOf(e.getMessage()));
            }
        }
    }
}
