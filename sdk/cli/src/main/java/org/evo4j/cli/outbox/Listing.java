package org.evo4j.cli.outbox;

import java.util.List;
import java.util.stream.Stream;
import org.evo4j.Evo4jException;
import org.evo4j.cli.output.Field;
import org.evo4j.cli.output.FormatOption;
import org.evo4j.cli.terminal.Exit;
import org.evo4j.cli.terminal.Terminal;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.LanePause;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.WriteStatus;

/** Prints what an outbox holds, in the format that was asked for. */
record Listing(Terminal terminal, Outbox outbox, Selection selection, FormatOption format, PauseWatch pauses) {
    private static final List<Field> PAUSE_COLUMNS =
            Field.named("identityId", "address", "contractId", "reason", "since", "detail");

    /** Prints the writes with these keys, or without keys all that are selected. */
    Exit writes(List<String> keys) {
        return print(
                keys.isEmpty()
                        ? outbox.list(selection.filter())
                        : keys.stream()
                                .map(key -> outbox.status(key)
                                        .orElseThrow(() -> new Evo4jException("the outbox has no key " + key))));
    }

    Exit resultsAfter(long position) {
        return print(outbox.resultsAfter(position).filter(status -> selection.includes(status.identityId())));
    }

    Exit pausedLanes() {
        format.print(
                terminal,
                PAUSE_COLUMNS,
                outbox.pauses().stream()
                        .filter(pause -> selection.includes(pause.identityId()))
                        .map(LanePause::toMap));
        return Exit.DONE;
    }

    LaneReport lanes(PlatformClient client) {
        return new LaneReport(
                terminal,
                client,
                format,
                () -> outbox.lanes().stream().filter(lane -> selection.includes(lane.identityId())));
    }

    private Exit print(Stream<WriteStatus> writes) {
        format.print(
                terminal,
                format.isTable() ? StatusJson.FEW_COLUMNS : StatusJson.COLUMNS,
                writes.map(status -> StatusJson.listed(status, pauses)));
        return Exit.DONE;
    }
}
