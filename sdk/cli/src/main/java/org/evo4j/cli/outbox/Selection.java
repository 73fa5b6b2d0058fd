package org.evo4j.cli.outbox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.evo4j.Identifier;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.outbox.WriteFilter;
import org.evo4j.outbox.WriteState;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that pick writes out of an outbox. */
final class Selection {
    @Option(
            names = "--state",
            paramLabel = "STATE",
            split = ",",
            description =
                    "List, retry or abandon the writes in these states: queued, in-flight, abandoning, parked, committed, rejected, failed, abandoned.")
    List<String> labels = new ArrayList<>();

    @Option(
            names = "--of-identity",
            paramLabel = "ID",
            description = "Only the writes or pauses of this identity. It needs no key.")
    @Nullable
    Identifier identity;

    @Option(
            names = "--include-undecided",
            description = "With retry --state, also retry the writes that may have run. They may then run twice.")
    boolean includesUndecided;

    List<WriteState> states() {
        return labels.stream().map(Selection::state).toList();
    }

    boolean includes(Identifier id) {
        return identity == null || identity.equals(id);
    }

    WriteFilter filter() {
        WriteFilter filter = WriteFilter.of(states().toArray(WriteState[]::new));
        filter = identity == null ? filter : filter.withIdentity(identity);
        return includesUndecided ? filter.includingUndecided() : filter;
    }

    static String names(List<WriteState> states) {
        return states.stream().map(WriteState::label).collect(Collectors.joining(", "));
    }

    private static WriteState state(String label) {
        return Arrays.stream(WriteState.values())
                .filter(state -> state.label().equalsIgnoreCase(label.strip()))
                .findFirst()
                .orElseThrow(() -> new UsageException(
                        "there is no state " + label + "; the states are " + names(List.of(WriteState.values()))));
    }
}
