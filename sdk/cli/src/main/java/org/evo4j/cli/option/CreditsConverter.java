package org.evo4j.cli.option;

import org.evo4j.Evo4jException;
import org.evo4j.identity.Credits;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads whole credits, or an amount such as {@code 0.25 DASH}. */
public final class CreditsConverter implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
        try {
            return Credits.parse(text);
        } catch (Evo4jException e) {
            throw new TypeConversionException(String.valueOf(e.getMessage()));
        }
    }
}
