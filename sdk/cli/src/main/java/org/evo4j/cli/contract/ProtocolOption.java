package org.evo4j.cli.contract;

import org.evo4j.ProtocolVersion;
import org.evo4j.cli.terminal.UsageException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --protocol}, for commands that need no network. */
final class ProtocolOption {
    @Option(
            names = "--protocol",
            paramLabel = "V",
            description = "The protocol version whose rules apply. Default: the newest.")
    @Nullable
    Integer number;

    ProtocolVersion version() {
        if (number == null) {
            return ProtocolVersion.LATEST;
        }
        if (number < 1 || number > ProtocolVersion.LATEST.number()) {
            throw new UsageException("--protocol is from 1 to " + ProtocolVersion.LATEST + ", not " + number);
        }
        return ProtocolVersion.of(number);
    }
}
