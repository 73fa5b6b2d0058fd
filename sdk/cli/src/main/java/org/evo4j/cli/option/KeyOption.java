package org.evo4j.cli.option;

import picocli.CommandLine.Option;

/** {@code --key}. */
public final class KeyOption {
    @Option(
            names = "--key",
            required = true,
            paramLabel = "KEY",
            description =
                    "Names this write and no other. The same key gives its earlier result, and never a second write.")
    String name;

    public String name() {
        return name;
    }
}
