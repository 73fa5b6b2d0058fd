package org.evo4j.cli.terminal;

/** The command line cannot be carried out as it was typed. */
public final class UsageException extends RuntimeException {
    public UsageException(String message) {
        super(message);
    }
}
