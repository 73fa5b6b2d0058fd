package org.evo4j.cli.option;

import java.util.OptionalInt;
import org.evo4j.cli.terminal.UsageException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --limit}. */
public final class LimitOption {
    @Option(names = "--limit", paramLabel = "N", description = "Stop after this many. Default: all.")
    @Nullable
    Integer limit;

    /** Returns the limit, if there is one. */
    public OptionalInt value() {
        if (limit != null && limit < 1) {
            throw new UsageException("--limit is 1 or more; leave it out to get every match");
        }
        return limit == null ? OptionalInt.empty() : OptionalInt.of(limit);
    }

    /** Returns the limit for a stream. */
    public long most() {
        return value().stream().asLongStream().findFirst().orElse(Long.MAX_VALUE);
    }
}
