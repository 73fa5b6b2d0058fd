package org.evo4j.cli.identity;

import org.evo4j.Evo4jException;
import org.evo4j.identity.Credits;
import picocli.CommandLine;

/** Reads an option's amount. */
final class Amount implements CommandLine.ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
        try {
            return Credits.parse(text);
        } catch (Evo4jException e) {
            throw new CommandLine.TypeConversionException(String.valueOf(e.getMessage()));
        }
    }
}
