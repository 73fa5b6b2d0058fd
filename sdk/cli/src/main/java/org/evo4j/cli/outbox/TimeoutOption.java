package org.evo4j.cli.outbox;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --timeout}, for the commands that deliver an outbox's writes. */
final class TimeoutOption {
    @Option(
            names = "--timeout",
            paramLabel = "5m",
            description =
                    "Stop waiting after this long without a result. Default: 5m, or 10s while the writes lack credits, tokens, a key or an upgrade.")
    @Nullable
    Duration given;

    Duration usual() {
        return Objects.requireNonNullElse(given, Duration.ofMinutes(5));
    }

    /** Long enough for a pause that an earlier run left behind to end, if its cause is gone. */
    Duration forAPerson() {
        return Objects.requireNonNullElse(given, Duration.ofSeconds(10));
    }
}
