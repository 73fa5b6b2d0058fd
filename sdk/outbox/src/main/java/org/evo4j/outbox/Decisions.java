package org.evo4j.outbox;

import org.evo4j.outbox.store.Phase;
import org.evo4j.outbox.store.Progress;
import org.evo4j.outbox.store.Row;
import org.evo4j.value.Json;

/** What a person's retry or abandon does to a row. */
final class Decisions {
    private Decisions() {}

    static Row retry(Row row) {
        return switch (row.phase()) {
            case REFUSED, STUCK ->
                row.with(
                        Phase.RESIGN,
                        row.progress().error().map(Progress.NONE::withError).orElse(Progress.NONE));
            case PARKED, REJECTED, FAILED -> {
                if (!row.intent().isSigned()) {
                    yield row.restarted();
                }
                if (row.progress().finding().isPresent()) {
                    throw refusal(
                            row,
                            "its bytes were signed elsewhere and can never run again; submit a new write under a new key");
                }
                yield row.with(Phase.QUEUED, Progress.NONE);
            }
            default -> throw refusal(row, "only a parked, rejected or failed write can be retried");
        };
    }

    static Row abandon(Row row) {
        Progress kept = row.progress().withoutError();
        return switch (row.phase()) {
            case COMMITTED -> throw refusal(row, "it cannot be undone");
            case REJECTED, FAILED, ABANDONED, ABANDONING -> row;
            case SENDING, RESIGN, REFUSED, STUCK -> row.with(Phase.ABANDONING, kept);
            // Whoever signed the bytes may have sent them too.
            case WAITING, QUEUED, PARKED ->
                row.with(
                        row.intent().isSigned() && kept.finding().isEmpty() ? Phase.ABANDONING : Phase.ABANDONED, kept);
        };
    }

    private static IllegalStateException refusal(Row row, String reason) {
        return new IllegalStateException(
                "write '" + Json.printable(row.key()) + "' is " + row.phase().state() + ": " + reason);
    }
}
